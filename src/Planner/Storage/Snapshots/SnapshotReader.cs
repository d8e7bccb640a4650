using System.Collections.Immutable;
using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// A recovery's state from a snapshot of any format. One that lacks a member is refused, never filled with defaults.
/// </summary>
internal static class SnapshotReader
{
    /// <exception cref="JsonException">It is no such snapshot.</exception>
    public static RecoveryState ReadV1(byte[] bytes) => StateOf(new SnapshotV2(Parse<SnapshotV1>(bytes)));

    /// <exception cref="JsonException">It is no such snapshot.</exception>
    public static RecoveryState ReadV2(byte[] bytes) => StateOf(Parse<SnapshotV2>(bytes));

    private static T Parse<T>(byte[] bytes) =>
        JsonSerializer.Deserialize<T>(bytes, Json.Options) ?? throw new JsonException("The snapshot is empty.");

    private static RecoveryState StateOf(SnapshotV2 stored)
    {
        var state = new RecoveryState(stored.Id, stored.Case)
        {
            Position = stored.Position,
            Epoch = stored.Epoch,
            UnexpectedChangeEpoch = stored.NewsEpoch,
            Now = stored.Now,
            Start = stored.Start,
            IsClockSet = stored.IsClockSet,
            IsClosed = stored.IsClosed,
            CustomerHoursSoFar = stored.CustomerHoursSoFar,
            Crews = stored.Crews.ToImmutableSortedDictionary(crew => crew.Key, crew => CrewOf(crew.Key, crew.Value)),
            WorkPeriods = Map(stored.Spells, periods => periods.Select(PeriodOf).ToImmutableList()),
            Switches = Map(stored.Switches, isOpen => FactOf(isOpen)!),
            Receipts = Map(stored.Receipts, ids => Map(ids, receipt => new Receipt(receipt.Fingerprint, receipt.Time))),
            Plan = stored.Plan,
            Estimates = stored.Estimates,
            CrewClaims = Map(stored.CrewClaims, ClaimsOf),
            UnmatchedByHolder = Map(stored.UnmatchedByHolder, ids => ids.ToImmutableArray()),
        };
        return state.WithAllFacts(
            stored.Facts.ToImmutableDictionary(job => job.Key, job => FactsOf(job.Key, job.Value, stored))
        );
    }

    private static Crew CrewOf(CrewId id, StoredCrew crew) =>
        new(id)
        {
            Shift = ShiftOf(crew.Shift),
            Holding = crew.Holding is null ? null : HoldingOf(crew.Holding),
            Availability = FactOf(crew.Availability),
            KnownSkills = FactOf(crew.KnownSkills, skills => skills.ToImmutableArray()),
            KnownPlace = FactOf(crew.KnownPlace),
            Trip = crew.Trip is { } trip ? new Trip(trip.From, trip.LeftAt, trip.WorkFrom) : null,
            Declined = [.. crew.Declined],
            LastSeenAt = crew.LastSeenAt,
        };

    private static Holding HoldingOf(StoredHolding held) =>
        new(held.Component, held.SinceEpoch)
        {
            IsAccepted = held.IsAccepted,
            IsStarted = held.IsStarted,
            IsPinned = held.IsPinned,
        };

    private static RepairFacts FactsOf(ComponentId id, StoredFacts facts, SnapshotV2 stored) =>
        new()
        {
            Damage = FactOf(facts.Damage, damage => DamageOf(id, damage)),
            Ticket = FactOf(facts.Ticket, ticket => TicketOf(id, ticket)),
            CompletedAt = facts.CompletedAt,
            EndedAt = facts.EndedAt,
            Start = FactOf(facts.Start),
            RemainingHours = FactOf(facts.RemainingHours),
            Block = FactOf(facts.Block),
            LastBlock = stored.LastBlocks.TryGetValue(id, out var block) ? StampOf(block) : null,
            Claims = stored
                .JobClaims.GetValueOrDefault(id)
                ?.ToImmutableSortedDictionary(crew => crew.Key, crew => ClaimsOf(crew.Value)),
        };

    private static Damage DamageOf(ComponentId id, StoredDamage damage) =>
        new(id, damage.State, damage.RepairHours, damage.Skill, damage.Urgent);

    private static Ticket TicketOf(ComponentId id, StoredTicket ticket) =>
        new(id, ticket.Customers)
        {
            Priority = ticket.Priority,
            Place = ticket.Place,
            RepairHours = ticket.RepairHours,
            Skill = ticket.Skill,
            Urgent = ticket.Urgent,
        };

    private static CrewClaims ClaimsOf(StoredCrewClaims claims) =>
        new()
        {
            Latest = FactOf(claims.Latest),
            Elsewhere = StampOf(claims.Elsewhere),
            DropOut = StampOf(claims.DropOut),
            Unpin = StampOf(claims.Unpin),
        };

    private static JobClaims ClaimsOf(StoredJobClaims claims) =>
        new()
        {
            Pin = StampOf(claims.Pin),
            Start = StampOf(claims.Start),
            Refusal = StampOf(claims.Refusal),
        };

    private static WorkPeriod PeriodOf(StoredWorkPeriod period) => new(period.From, period.To, ShiftOf(period.Shift));

    private static Shift? ShiftOf(StoredShift? shift) => shift is null ? null : new(shift.Start, shift.Hours);

    private static Stamp StampOf(StoredStamp stamp) => new(stamp.Time, new EventKey(stamp.Key.Source, stamp.Key.Id));

    private static Stamp? StampOf(StoredStamp? stamp) => stamp is { } known ? StampOf(known) : null;

    private static Stamped<T>? FactOf<T>(StoredFact<T>? fact) => FactOf(fact, value => value);

    private static Stamped<T>? FactOf<TStored, T>(StoredFact<TStored>? fact, Func<TStored, T> convert) =>
        fact is null ? null : new(StampOf(fact.Stamp), convert(fact.Value));

    private static ImmutableDictionary<TKey, T> Map<TKey, TStored, T>(
        Dictionary<TKey, TStored> entries,
        Func<TStored, T> convert
    )
        where TKey : notnull => entries.ToImmutableDictionary(entry => entry.Key, entry => convert(entry.Value));
}
