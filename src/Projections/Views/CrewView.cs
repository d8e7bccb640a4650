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
            ? Of(state, crew, withWay: true) with { KnownSkills = SkillsIn(state) }
            : null;

    internal static CrewView Of(RecoveryState state, Crew crew, bool withWay)
    {
        var orders = WithSafety(Of(state, crew), state, crew);
        var view = crew.DeviceTask switch
        {
            null => orders,
            { IsPatrol: true } task => OnPatrol(state, orders, task, withLine: withWay),
            { IsGuard: true } task => OnGuard(state, orders, task),
            var task => AtSwitch(state, orders, task),
        };

        // A patrol or a guard reports no arrival, so its drive is over when it should be.
        if (crew.DeviceTask is { Open: null, IsAccepted: true } sent && sent.ArrivesAt <= state.Now)
        {
            return view;
        }

        if (view.Component is not { } component || Drive.Of(state, crew, component, view.Place) is not { } drive)
        {
            return view;
        }

        return view with
        {
            DriveKm = drive.Km,
            DriveMinutes = drive.Minutes,
            Way = withWay && view.Place?.Lat is not null && drive.Way is { } way ? LineString.Of(way) : null,
        };
    }

    private static string Without(string text, string start) =>
        text.StartsWith(start, StringComparison.Ordinal) ? text[start.Length..] : text;

    private static List<string> SkillsIn(RecoveryState state) =>
        [
            .. state
                .Crews.Values.SelectMany(crew => crew.Skills)
                .Union(state.Settings.Skills.Values)
                .Order(StringComparer.Ordinal),
        ];

    private static CrewView OnPatrol(RecoveryState state, CrewView view, DeviceTask task, bool withLine) =>
        view with
        {
            Component = task.Component,
            Reason = state.Plan?.Assignments.FirstOrDefault(row => row.Crew == view.Crew)?.Reason ?? view.Reason,
            Place = task.To,
            Accepted = task.IsAccepted,
            SinceEpoch = task.SinceEpoch,
            Task = PatrolWork.Task,
            Patrol = withLine ? PatrolView.Of(state, task.Component) : null,
        };

    /// <summary>It has the wire's dangers and its address, and nothing of the repair.</summary>
    private static CrewView OnGuard(RecoveryState state, CrewView view, DeviceTask task)
    {
        var job = state.Jobs[task.Component];
        var orders = GuardWork.AssignmentOf(state, state.Crews[view.Crew], job);
        return view with
        {
            Component = job.Id,
            Reason = orders.Reason,
            Place = job.Place,
            Accepted = task.IsAccepted,
            SinceEpoch = task.SinceEpoch,
            Task = orders.Task,
            Urgent = job.Urgent,
            WireDown = job.Details.WireDown,
            Address = job.Details.Address,
            Note = job.Details.Note,
            Hazard = job.Details.Hazard,
        };
    }

    private static CrewView AtSwitch(RecoveryState state, CrewView view, DeviceTask task)
    {
        var step = StepFitting.Current(state)?.FirstOrDefault(step => task.Is(step.Component, step.Open));
        return view with
        {
            Component = task.Component,
            Reason = step is null
                ? "Do not move this switch. The next plan is being made."
                : LineAlerts.In(state).WithWarning(view.Crew, SwitchingWork.OrdersFor(step)),
            Place = task.To,
            Accepted = task.IsAccepted,
            SinceEpoch = task.SinceEpoch,
            Open = task.Open,
            Step = step?.Step,
        };
    }

    private static CrewView Of(RecoveryState state, Crew crew)
    {
        var id = crew.Id;
        var plan = state.Plan;
        var reason = crew.Holding is null
            ? plan?.StandingBy.FirstOrDefault(row => row.Crew == id)?.Reason
            : plan
                ?.Assignments.FirstOrDefault(row => row.Crew == id && row.Component == crew.Holding.Component)
                ?.Reason;
        bool IsWaiting(ComponentId job) =>
            state.Jobs.GetValueOrDefault(job) is { IsOnHold: false }
            && !state.Crews.Values.Any(other => other.Holding?.Component == job);

        var details = crew.Holding is null ? JobDetails.None : state.Jobs[crew.Holding.Component].Details;
        List<Crew> others = crew.Holding is null
            ? []
            : [.. state.CrewsOn(crew.Holding.Component).Where(other => other.Id != id)];
        return new CrewView(
            id,
            state.Epoch,
            state.StatusOf(crew),
            crew.Holding?.Component,
            reason ?? "The next plan is being made.",
            crew.Holding is null ? null : state.Jobs[crew.Holding.Component].Place,
            crew.Holding?.IsAccepted ?? false,
            crew.Holding?.IsPinned ?? false,
            [.. (state.Estimates?.Next.GetValueOrDefault(id, []) ?? []).Where(next => IsWaiting(next.Component))]
        )
        {
            SinceEpoch = crew.Holding?.SinceEpoch,
            Route =
            [
                .. (plan?.Routes?.FirstOrDefault(route => route.Crew == id)?.Jobs ?? []).Where(state.Jobs.ContainsKey),
            ],
            Available = crew.IsAvailable,
            At = state.PlaceOf(crew),
            Urgent = crew.Holding is not null && state.Jobs[crew.Holding.Component].Urgent,
            Clock = state.Settings.Clock,
            Name = crew.Name?.Value,
            Address = details.Address,
            Note = details.Note,
            Hazard = details.Hazard,
            With = others.ConvertAll(other => other.Id),
            Team = others.ConvertAll(other => new Teammate(other.Id, other.Name?.Value, state.StatusOf(other))),
            TimeZone = state.Settings.IanaTimeZone,
            ShiftChange = ShiftChanges.NextOf(state, crew),
            AvailableFrom = crew.Stay?.From,
            AvailableUntil = crew.Stay?.Until,
            Company = crew.Company,
            HourlyCost = crew.HourlyCost,
            Record = RecordView.Of(details.Record),
            Estimate = crew.Holding is null ? null : state.Jobs[crew.Holding.Component].Estimate,
        };
    }

    private static CrewView WithSafety(CrewView view, RecoveryState state, Crew crew)
    {
        var alerts = LineAlerts.In(state);
        var onLine = CrewsOnLine.JobsOf(state, crew.Id);
        view = view with
        {
            NotClear = alerts.Of(crew.Id).FirstOrDefault(alert => alert.Kind == AlertKind.CrewNotClear),
            MayBeLive = alerts.WarningFor(crew.Id),
            ClearNeeded = alerts.Of(crew.Id).FirstOrDefault(alert => alert.Kind == AlertKind.ClearNeeded),
            OnLine = onLine,
            Tags = [.. state.SwitchesState.TaggedBy(crew.Id)],
            HasSwitches = state.Case.Network.HasZones,
        };
        if (crew.Holding is not { Component: var job })
        {
            return view;
        }

        var isolation = JobIsolation.In(state);
        var isOfPower = state.Case.Network.IsOfPower(job);
        return view with
        {
            IsClear = isOfPower && CrewsOnLine.DueAt(state, crew) <= state.Now && !onLine.Contains(job),
            WireDown = state.Jobs[job].Details.WireDown,
            Line = JobSites.Of(state, job).Select(site => site.Component ?? site.At).FirstOrDefault(id => id != null),
            Network = state.Case.Network.NameBesidePower(job),
            Protects = isolation.Protects(job),
            IsolationPoints = isolation.IsolationPoints(job),
            CrewsBehind = isolation.CrewsBehind(job),
            CrewsAtRisk = isolation.CrewsAtRisk(job).FindAll(other => other != crew.Id),
        };
    }
}

internal sealed record Teammate(CrewId Crew, string? Name, CrewStatus Status);
