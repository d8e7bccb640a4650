using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>Who goes where, and why. Journals hold it as JSON, so a new member must be optional.</summary>
public sealed record Plan
{
    /// <summary>The epoch of the state that the policy saw.</summary>
    public required long Epoch { get; init; }

    /// <summary>The policy whose order this is.</summary>
    public required string Policy { get; init; }

    /// <summary>Simulated futures, each run to its horizon. Zero where no search ran.</summary>
    public required long Rollouts { get; init; }

    public required double ElapsedMs { get; init; }

    /// <summary>A row for each crew that holds a job, or is sent to a switch or on patrol.</summary>
    public required ImmutableArray<Assignment> Assignments { get; init; }

    /// <summary>The head of the queue, in order.</summary>
    public required ImmutableArray<WaitingJob> Waiting { get; init; }

    /// <summary>How many jobs wait in all, which may be more than <see cref="Waiting"/> lists.</summary>
    public required int WaitingTotal { get; init; }

    /// <summary>A row for each other crew.</summary>
    public required ImmutableArray<IdleCrew> StandingBy { get; init; }

    /// <summary>The steps that are proposed, in order. Null where the network has no switch.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<SwitchingStep>? Switching { get; init; }

    /// <summary>The closings that would pay, but must wait. Null where <see cref="Switching"/> is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<HeldClosing>? SwitchingHeld { get; init; }

    /// <summary>A row for each crew with likely next jobs. Null from a policy that seeks no routes.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<CrewRoute>? Routes { get; init; }

    public required Forecast Forecast { get; init; }

    public required Basis Basis { get; init; }

    /// <summary>What a reader should know of how the plan was made, such as that no search stands behind it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Note { get; init; }

    /// <summary>
    /// Why the policy that was asked for gave way to the <c>ratio</c> rule, or to crews holding their jobs.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Fallback { get; init; }

    /// <summary>
    /// The crews whose orders differ from those of <paramref name="previous"/>; all of them for a first plan.
    /// </summary>
    public IEnumerable<AssignmentChange> ChangesSince(Plan? previous)
    {
        static object OrdersIn(Assignment row) =>
            (row.Crew, row.Component, row.SinceEpoch, row.Open, row.Step, row.Task);

        var held = (previous?.Assignments ?? []).Select(OrdersIn).ToHashSet();
        var idle = (previous?.StandingBy ?? []).Select(row => row.Crew).ToHashSet();
        return Assignments
            .Where(row => !held.Contains(OrdersIn(row)))
            .Select(row => new AssignmentChange(row.Crew, row.Component, Epoch, row.Reason, row.Place)
            {
                Open = row.Open,
                Step = row.Step,
                Task = row.Task,
                DriveKm = row.DriveKm,
                DriveMinutes = row.DriveMinutes,
            })
            .Concat(
                StandingBy
                    .Where(row => !idle.Contains(row.Crew))
                    .Select(row => new AssignmentChange(row.Crew, null, Epoch, row.Reason, null))
            );
    }
}

/// <param name="SinceEpoch">The epoch in which the crew got this job.</param>
public sealed record Assignment(
    CrewId Crew,
    ComponentId Component,
    string Reason,
    long SinceEpoch,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Place? Place = null
)
{
    /// <summary>
    /// Set if the crew is to move this switch and not to repair it: true to open it, false to close it.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Open { get; init; }

    /// <summary>Which of the plan's steps that is. Only step 1 is due.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Step { get; init; }

    /// <summary><c>patrol</c> if the crew is to look over this device's zone; otherwise null.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Task { get; init; }

    /// <summary>The whole drive there. Null where drives take no time, or a place is not known.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DriveKm { get; init; }

    /// <inheritdoc cref="DriveKm"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DriveMinutes { get; init; }

    internal bool IsRepair => Open is null && Task is null;
}

public sealed record WaitingJob(ComponentId Component, string Reason);

public sealed record IdleCrew(CrewId Crew, string Reason);

/// <summary>New orders for one crew.</summary>
/// <param name="Component">Null means stand by.</param>
public sealed record AssignmentChange(CrewId Crew, ComponentId? Component, long Epoch, string Reason, Place? Place)
{
    /// <inheritdoc cref="Assignment.Open"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Open { get; init; }

    /// <inheritdoc cref="Assignment.Step"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Step { get; init; }

    /// <inheritdoc cref="Assignment.Task"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Task { get; init; }

    /// <inheritdoc cref="Assignment.DriveKm"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DriveKm { get; init; }

    /// <inheritdoc cref="Assignment.DriveKm"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DriveMinutes { get; init; }
}

/// <summary>
/// What is expected from the plan's time on, for the customers whom the crews can reach. Null where no crew is
/// available.
/// </summary>
public sealed record Forecast(double? CustomerHours);

/// <summary>All that is needed, beside the journal, to make a plan again.</summary>
/// <param name="Position">The last journal entry that the policy saw.</param>
/// <param name="Rounds">The rounds of search that were completed.</param>
/// <param name="Options">The options of the policy that was asked for, by their command-line names.</param>
public sealed record Basis(
    long Position,
    DateTimeOffset Time,
    long Seed,
    int Rounds,
    string Engine,
    ImmutableSortedDictionary<string, string> Options
);
