using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// A snapshot of format 1. Open jobs and the tickets' sums were stored too, and are not read: they follow from
/// <see cref="Facts"/>.
/// </summary>
internal sealed record SnapshotV1 : SnapshotBase
{
    /// <summary>The latest of each kind of event about a job.</summary>
    public required Dictionary<ComponentId, StoredFacts> Facts { get; init; }

    /// <summary>
    /// The migration. Each fact becomes the event that gave it, and the rest did not exist in this format.
    /// </summary>
    public SnapshotV2 ToV2() =>
        new(this)
        {
            Format = (int)EntryFormat.One,
            HasFirstSettings = true,
            HasShifts = Case.Crews.Any(crew => crew.Shift is not null),
            Jobs = Facts.ToDictionary(job => job.Key, job => new StoredJob([.. EventsOf(job.Key, job.Value).Order()])),
        };

    private static IEnumerable<JobEvent> EventsOf(ComponentId id, StoredFacts facts)
    {
        JobEvent? Report<T>(StoredFact<T>? fact, Func<T, RecoveryEvent> report) =>
            fact is null
                ? null
                : new JobEvent(fact.Stamp.ToStamp(), FirstFormat.Meaning(report(fact.Value))) { KeepsEstimate = true };
        JobEvent? Other<T>(StoredFact<T>? fact, Func<T, RecoveryEvent> happened) =>
            fact is null ? null : new JobEvent(fact.Stamp.ToStamp(), happened(fact.Value));

        // Of an ending only the time was kept. One that is no completion was an assessment that found no damage.
        StoredFact<bool>? At(DateTimeOffset? time) =>
            time is { } known ? new(new StoredStamp(known, new StoredKey("", "")), true) : null;
        JobEvent?[] events =
        [
            Report(facts.Damage, damage => new DamageReported(
                new Damage(id, damage.State, damage.RepairHours, damage.Skill, damage.Urgent)
            )),
            Report(facts.Ticket, ticket => new OutageReported(TicketOf(id, ticket))),
            Other(At(facts.CompletedAt), _ => new RepairCompleted(id)),
            Report(At(facts.EndedAt == facts.CompletedAt ? null : facts.EndedAt), _ => new DamageReported(
                new Damage(id, DamageState.None)
            )),
            Other(facts.Start, crew => new RepairStarted(id, crew)),
            Other(facts.RemainingHours, hours => new RepairEstimated(id, hours)),
            Other(facts.Block, reason => reason is null ? new RepairUnblocked(id) : new RepairBlocked(id, reason)),
        ];
        return events.OfType<JobEvent>();
    }

    private static Ticket TicketOf(ComponentId id, StoredTicket ticket) =>
        new(id, ticket.Customers)
        {
            Priority = ticket.Priority,
            Place = ticket.Place,
            RepairHours = ticket.RepairHours,
            Skill = ticket.Skill,
            Urgent = ticket.Urgent,
        };
}
