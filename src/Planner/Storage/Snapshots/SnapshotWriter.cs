using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>A recovery's state as a snapshot of the latest format.</summary>
internal static class SnapshotWriter
{
    public static byte[] Write(RecoveryState state) =>
        JsonSerializer.SerializeToUtf8Bytes(SnapshotOf(state), Json.Options);

    private static SnapshotV2 SnapshotOf(RecoveryState state) =>
        new()
        {
            Id = state.Id,
            Case = state.Case,
            Position = state.Position,
            Epoch = state.Epoch,
            NewsEpoch = state.UnexpectedChangeEpoch,
            Now = state.Now,
            Start = state.Start,
            IsClockSet = state.IsClockSet,
            IsClosed = state.IsClosed,
            CustomerHoursSoFar = state.CustomerHoursSoFar,
            Crews = Map(state.Crews, CrewOf),
            Facts = Map(state.Facts, FactsOf),
            Spells = Map(state.WorkPeriods, periods => periods.Select(PeriodOf).ToList()),
            Switches = Map(state.Switches, isOpen => FactOf(isOpen)!),
            Receipts = Map(state.Receipts, ids =>
                Map(ids, receipt => new StoredReceipt(receipt.Fingerprint, receipt.Time))
            ),
            Plan = state.Plan,
            Estimates = state.Estimates,
            CrewClaims = Map(state.CrewClaims, ClaimsOf),
            JobClaims = Map(state.Facts.Where(job => job.Value.Claims is not null), facts =>
                Map(facts.Claims!, ClaimsOf)
            ),
            LastBlocks = Map(state.Facts.Where(job => job.Value.LastBlock is not null), facts =>
                StampOf(facts.LastBlock!.Value)
            ),
            UnmatchedByHolder = Map(state.UnmatchedByHolder, ids => ids.ToList()),
        };

    private static StoredCrew CrewOf(Crew crew) =>
        new(
            ShiftOf(crew.Shift),
            crew.Holding is { } held
                ? new(held.Component, held.SinceEpoch, held.IsAccepted, held.IsStarted, held.IsPinned)
                : null,
            FactOf(crew.Availability),
            FactOf(crew.KnownSkills, skills => skills.ToList()),
            FactOf(crew.KnownPlace),
            crew.Trip is { } trip ? new(trip.From, trip.LeftAt, trip.WorkFrom) : null,
            [.. crew.Declined],
            crew.LastSeenAt
        );

    private static StoredFacts FactsOf(RepairFacts facts) =>
        new(
            FactOf(facts.Damage, DamageOf),
            FactOf(facts.Ticket, TicketOf),
            facts.CompletedAt,
            facts.EndedAt,
            FactOf(facts.Start),
            FactOf(facts.RemainingHours),
            FactOf(facts.Block)
        );

    private static StoredDamage DamageOf(Damage damage) =>
        new(damage.State, damage.RepairHours, damage.Skill, damage.Urgent);

    private static StoredTicket TicketOf(Ticket ticket) =>
        new(ticket.Customers, ticket.Priority, ticket.Place, ticket.RepairHours, ticket.Skill, ticket.Urgent);

    private static StoredCrewClaims ClaimsOf(CrewClaims claims) =>
        new(FactOf(claims.Latest), StampOf(claims.Elsewhere), StampOf(claims.DropOut), StampOf(claims.Unpin));

    private static StoredJobClaims ClaimsOf(JobClaims claims) =>
        new(StampOf(claims.Pin), StampOf(claims.Start), StampOf(claims.Refusal));

    private static StoredWorkPeriod PeriodOf(WorkPeriod period) => new(period.From, period.To, ShiftOf(period.Shift));

    private static StoredShift? ShiftOf(Shift? shift) => shift is null ? null : new(shift.Start, shift.Hours);

    private static StoredStamp StampOf(Stamp stamp) => new(stamp.Time, new StoredKey(stamp.Key.Source, stamp.Key.Id));

    private static StoredStamp? StampOf(Stamp? stamp) => stamp is { } known ? StampOf(known) : null;

    private static StoredFact<T>? FactOf<T>(Stamped<T>? fact) => FactOf(fact, value => value);

    private static StoredFact<TStored>? FactOf<T, TStored>(Stamped<T>? fact, Func<T, TStored> convert) =>
        fact is null ? null : new(StampOf(fact.Stamp), convert(fact.Value));

    private static Dictionary<TKey, TStored> Map<TKey, T, TStored>(
        IEnumerable<KeyValuePair<TKey, T>> entries,
        Func<T, TStored> convert
    )
        where TKey : notnull => entries.ToDictionary(entry => entry.Key, entry => convert(entry.Value));
}
