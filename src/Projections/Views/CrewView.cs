using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>One crew's orders.</summary>
/// <param name="Component">Null while the crew stands by.</param>
/// <param name="Next">The jobs that it is most likely to get next, by the latest estimates.</param>
public sealed record CrewView(
    CrewId Crew,
    long Epoch,
    CrewStatus Status,
    ComponentId? Component,
    string Reason,
    Place? Place,
    bool Accepted,
    bool Pinned,
    IReadOnlyList<LikelyJob> Next
)
{
    /// <summary>The epoch in which the crew got its job, which tells a second visit from the first.</summary>
    public long? SinceEpoch { get; init; }

    /// <summary>False once the crew has gone off duty; true while it only rests between shifts.</summary>
    public bool Available { get; init; }

    /// <summary>Where the crew should be by now.</summary>
    public Place? At { get; init; }

    public bool Urgent { get; init; }

    /// <summary>On event time a report takes its time from the recovery, not from a phone.</summary>
    public Clock Clock { get; init; }

    public string? Name { get; init; }

    public string? Address { get; init; }

    public string? Note { get; init; }

    public string? Hazard { get; init; }

    /// <summary>The other crews on its job.</summary>
    public IReadOnlyList<CrewId> With { get; init; } = [];

    /// <summary>
    /// A job on whose line it may be has ended by somebody else's report. It stays until this crew is clear.
    /// </summary>
    public Alert? NotClear { get; init; }

    /// <summary>
    /// That alert, or the graver one that power has been put on its line. It comes before any orders.
    /// </summary>
    public Alert? MayBeLive { get; init; }

    /// <summary>A closing waits for it to get clear.</summary>
    public Alert? ClearNeeded { get; init; }

    /// <summary>The jobs at which it may be on the line.</summary>
    public IReadOnlyList<ComponentId> OnLine { get; init; } = [];

    /// <summary>It holds its job, but has said that it is clear of it. A new start puts it back on the line.</summary>
    public bool IsClear { get; init; }

    public bool WireDown { get; init; }

    /// <inheritdoc cref="JobView.Protects"/>
    public IReadOnlyList<ComponentId> Protects { get; init; } = [];

    /// <inheritdoc cref="JobView.IsolationPoints"/>
    public IReadOnlyList<ComponentId> IsolationPoints { get; init; } = [];

    /// <inheritdoc cref="JobView.CrewsBehind"/>
    public IReadOnlyList<CrewId> CrewsBehind { get; init; } = [];

    /// <inheritdoc cref="Assignment.Open"/>
    public bool? Open { get; init; }

    /// <summary>Which of the plan's steps that is. Only step 1 is due. Null while a new plan may withdraw it.</summary>
    public int? Step { get; init; }

    /// <inheritdoc cref="Assignment.Task"/>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal string? Task { get; init; }

    /// <summary>Null but on patrol, and in a list of all crews.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal PatrolView? Patrol { get; init; }

    /// <summary>The jobs that the plan foresees for it after this one, in order. They are no orders yet.</summary>
    public IReadOnlyList<ComponentId> Route { get; init; } = [];

    /// <inheritdoc cref="Assignment.DriveKm"/>
    public double? DriveKm { get; init; }

    /// <inheritdoc cref="Assignment.DriveKm"/>
    public double? DriveMinutes { get; init; }

    /// <summary>
    /// That drive, for a map. Null once it is over, where it is not on the globe, and in a list of all crews.
    /// </summary>
    public LineString? Way { get; init; }

    /// <summary>The zone in which the crew's page shows times; null for UTC.</summary>
    [JsonInclude]
    internal string? TimeZone { get; init; }

    /// <inheritdoc cref="CrewRow.ShiftChange"/>
    [JsonInclude]
    internal DateTimeOffset? ShiftChange { get; init; }

    /// <summary>When it arrives; null once it has.</summary>
    [JsonInclude]
    internal DateTimeOffset? AvailableFrom { get; init; }

    [JsonInclude]
    internal DateTimeOffset? AvailableUntil { get; init; }

    [JsonInclude]
    internal string? Company { get; init; }

    /// <summary>For the office only.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal double? HourlyCost { get; init; }

    /// <summary>That of its job.</summary>
    [JsonInclude]
    internal RecordView? Record { get; init; }

    /// <summary>The crews of <see cref="With"/>, and how far each has come.</summary>
    [JsonInclude]
    internal IReadOnlyList<Teammate> Team { get; init; } = [];

    /// <summary>The switches on which it has a tag.</summary>
    [JsonInclude]
    internal IReadOnlyList<ComponentId> Tags { get; init; } = [];

    /// <summary>Has the network any switch or protective device?</summary>
    [JsonInclude]
    internal bool HasSwitches { get; init; }

    /// <summary>That of its job; null for power.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal string? Network { get; init; }

    /// <summary>The kinds of crew that it can ask for when it finds damage. Empty in a list of all crews.</summary>
    [JsonInclude]
    internal IReadOnlyList<string> KnownSkills { get; init; } = [];

    /// <summary>The component that its job is, or that its ticket is at.</summary>
    [JsonInclude]
    internal ComponentId? Line { get; init; }

    /// <summary>The latest word from the field on the work that is left.</summary>
    [JsonInclude]
    internal Estimate? Estimate { get; init; }

    /// <summary>The other crews that must be clear before its job is done.</summary>
    [JsonInclude]
    internal IReadOnlyList<CrewId> CrewsAtRisk { get; init; } = [];

    /// <summary><see cref="Reason"/> without the warning and the dangers, which have members of their own.</summary>
    [JsonInclude]
    internal string BareReason =>
        Without(Without(Reason, $"{MayBeLive?.Text} "), Fitting.DangersText(WireDown, Hazard));

    /// <summary>Null for a crew that the recovery does not know.</summary>
    public static CrewView? Of(RecoveryState state, CrewId id) =>
        state.Crews.TryGetValue(id, out var crew)
            ? CrewViewBuilder.Of(state, crew, withWay: true) with { KnownSkills = SkillsIn(state) }
            : null;

    private static string Without(string text, string start) =>
        text.StartsWith(start, StringComparison.Ordinal) ? text[start.Length..] : text;

    private static List<string> SkillsIn(RecoveryState state) =>
        [
            .. state
                .Crews.Values.SelectMany(crew => crew.Skills)
                .Union(state.Settings.Skills.Values)
                .Order(StringComparer.Ordinal),
        ];
}

internal sealed record Teammate(CrewId Crew, string? Name, CrewStatus Status);
