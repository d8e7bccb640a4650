using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

internal enum Ending
{
    /// <summary>Repaired, or assessed as undamaged.</summary>
    Completed,
    Cancelled,
    Merged,
}

/// <summary>
/// What is known of one component or ticket, after its events in the order of their times. An id can have one outage
/// after another, and this describes the latest.
/// </summary>
internal sealed record WorkOrder
{
    public static WorkOrder None { get; } = new();

    public JobFields Fields { get; init; } = JobFields.None;

    /// <summary>What amendments have said since the job ended. A new outage begins with these alone.</summary>
    public JobFields FieldsSinceEnd { get; init; } = JobFields.None;

    /// <summary>Was this id ever reported out or damaged?</summary>
    public bool IsReported { get; init; }

    public bool IsTicket { get; init; }

    /// <summary>The time of the report that began the outage; null if there has been none.</summary>
    public DateTimeOffset? OpenedAt { get; init; }

    /// <summary>The latest report or amendment.</summary>
    public DateTimeOffset? ChangedAt { get; init; }

    /// <summary>How the job ended; null while it is open.</summary>
    public Ending? Ending { get; init; }

    /// <summary>The latest ending. What was said before it was about an earlier job.</summary>
    public DateTimeOffset? EndedAt { get; init; }

    /// <summary>The latest ending, even one that was taken back. Its crews left then.</summary>
    public DateTimeOffset? ReleasedAt { get; init; }

    /// <summary>The events that <c>job.reopened</c> can take back, the latest last.</summary>
    public ImmutableList<JobEvent> Endings { get; init; } = [];

    /// <summary>The completion that came before this outage, if one did.</summary>
    public DateTimeOffset? CompletedBefore { get; init; }

    public Merger? Merger { get; init; }

    /// <summary>When <c>after</c> was last given. Of the links in a circle, the latest is ignored.</summary>
    public DateTimeOffset? AfterGivenAt { get; init; }

    /// <summary>The same for <c>parent</c> and <c>at</c>.</summary>
    public DateTimeOffset? NestingGivenAt { get; init; }

    public DateTimeOffset? PlaceGivenAt { get; init; }

    public Stamped<CrewId?>? Start { get; init; }

    public Estimate? Estimate { get; init; }

    /// <summary>The reason, or null once unblocked.</summary>
    public Stamped<string?>? Block { get; init; }

    /// <summary>The blocks that make up <see cref="Block"/>; null unless one of them has an end.</summary>
    public ValueList<TimedBlock>? BlockEnds { get; init; }

    [JsonIgnore]
    public bool IsOpen => OpenedAt is not null && Ending is null;

    /// <summary>Not so for a false alarm, a duplicate, or damage that a second look did not find.</summary>
    [JsonIgnore]
    public bool IsRepaired => Ending == Domain.Ending.Completed && Endings is [{ Event: RepairCompleted }, ..];

    /// <summary>The job of which this one is a duplicate; null if it is none.</summary>
    [JsonIgnore]
    public ComponentId? MergedInto => Ending == Domain.Ending.Merged ? Merger!.Into : null;

    /// <summary>The customers that the ticket adds to all that there are.</summary>
    [JsonIgnore]
    public double CustomersOfItsOwn =>
        IsTicket && !Fields.Details.IsNested && Ending is null or Domain.Ending.Completed ? Fields.Customers ?? 0 : 0;

    /// <summary>The open job, or null when there is nothing to repair.</summary>
    /// <param name="now">Waits that end by then are over.</param>
    public Job? OpenJob(ComponentId id, Case opening, DateTimeOffset now = default)
    {
        if (!IsOpen)
        {
            return null;
        }

        var job = (IsTicket ? TicketJob(id, opening) : DamageJob(id, opening)) with
        {
            Urgent = Fields.Urgent || Fields.Details.WireDown,
            Details = Fields.Details,
            StartedAt = IsCurrent(Start?.Stamp.Time) ? Start!.Stamp.Time : null,
            Estimate = IsCurrent(Estimate?.At) ? Estimate : null,
            BlockedBy = IsCurrent(Block?.Stamp.Time) ? Block!.Value : null,
        };
        var mayWait = BlockEnds is not null || Fields.Details.NotBefore is not null;
        return mayWait ? Waits.Applied(job, BlockEnds, opening.Settings.TimeZone, now) : job;
    }

    /// <summary>Equality, but with lists compared by their items.</summary>
    public bool IsSameAs(WorkOrder other) =>
        this with { Endings = other.Endings } == other && Endings.SequenceEqual(other.Endings);

    private bool IsCurrent(DateTimeOffset? time) => time is not null && !(EndedAt >= time);

    private Job TicketJob(ComponentId id, Case opening) =>
        new(id, Fields.RepairHours ?? opening.Settings.RepairHours.TicketHours)
        {
            Ticket = Fields.ToTicket(id),
            Skill = Fields.Skill ?? opening.Settings.Skills.GetValueOrDefault(Kinds.Ticket),
            Place = Fields.Place ?? (Fields.Details.At is { } at ? opening.Network.Find(at)?.Place : null),
        };

    private Job DamageJob(ComponentId id, Case opening)
    {
        var component = opening.Network.Components[opening.Network.IndexOf(id)];
        var state = Fields.State!.Value;
        return new Job(id, Fields.RepairHours ?? opening.Settings.RepairHours.Hours(component.Kind, state))
        {
            State = state,
            Skill = Fields.Skill ?? opening.Settings.Skills.GetValueOrDefault(component.Kind),
            Place = Fields.Place ?? component.Place,
        };
    }
}

/// <summary>The latest <c>job.merged</c> of a job. It waits while its target has not been reported.</summary>
internal sealed record Merger(ComponentId Into, DateTimeOffset Time)
{
    /// <summary>It is ignored, since the target is itself a duplicate of this job.</summary>
    public bool IsCircular { get; init; }

    /// <summary>Which of the target's outages this job duplicates, by its <see cref="WorkOrder.OpenedAt"/>.</summary>
    public DateTimeOffset? TargetOpenedAt { get; init; }
}
