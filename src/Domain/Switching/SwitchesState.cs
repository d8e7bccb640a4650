using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>All that reports and plans have said of a recovery's switches and devices.</summary>
internal sealed record SwitchesState(ImmutableDictionary<ComponentId, SwitchLog> Logs)
{
    public static SwitchesState None { get; } = new([]);

    public SwitchLog LogOf(ComponentId id) => Logs.GetValueOrDefault(id, SwitchLog.None);

    public IEnumerable<ComponentId> TaggedBy(CrewId crew) =>
        Logs.Keys.Where(id => Logs[id].Tags.Any(tag => tag.Crew == crew)).Order();

    /// <param name="isClockSet">Until event time is known, a plan's time is a stand-in.</param>
    public SwitchesState Evolve(Entry entry, Clock clock, bool isClockSet) =>
        entry.Event switch
        {
            PlanIssued issued => WithProposalsOf(issued.Plan, isClockSet ? entry.Time : DateTimeOffset.MinValue),
            { SwitchNamed: { } id } => After(id, entry, clock),
            _ => this,
        };

    /// <summary>The date of the earliest trip of any device; null if there was none.</summary>
    public DateTimeOffset? FirstTripAt() => Logs.Values.Min(log => log.Moves.Find(move => move.IsTrip)?.Stamp.Time);

    /// <summary>A closing that was dated ahead of its arrival gets the time at which it counts.</summary>
    public Entry AsDated(Entry entry) =>
        entry is { Event: SwitchOperated { Open: false } closing, Recorded: not null }
        && LogOf(closing.Component).Moves.FindLast(move => move.Stamp.Key == entry.Key) is { } counted
            ? entry with { Time = counted.Stamp.Time, Recorded = null }
            : entry;

    private SwitchesState After(ComponentId id, Entry entry, Clock clock)
    {
        var log = LogOf(id);
        var lastMove = log.LastMove?.Stamp.Time;
        var time = entry.Event switch
        {
            PatrolCompleted or SwitchOperated { Open: false } => ReleaseTimes.Of(entry, clock, lastMove),
            SwitchUnblocked => ReleaseTimes.Of(entry, clock, log.Tags.LastOrDefault()?.Stamp.Time),

            // A tag that comes after a lifting of the same date hangs.
            SwitchBlocked when entry.Format.HasTagForEachHolder && log.WasLiftedAt(entry.Time) =>
                entry.Time.AddTicks(1),
            _ => entry.Time,
        };
        return new(Logs.SetItem(id, log.After(entry.Event, new Stamp(time, entry.Key))));
    }

    /// <summary>An opening that a plan proposed is no trip, however late it is reported.</summary>
    private SwitchesState WithProposalsOf(Plan plan, DateTimeOffset time)
    {
        if (plan.Switching is null && Logs.IsEmpty)
        {
            return this;
        }

        var proposed = (plan.Switching ?? []).Where(step => step.Open).Select(step => step.Component).ToHashSet();
        var changed =
            from id in proposed.Union(Logs.Keys)
            let log = LogOf(id)
            where log.IsOpeningProposed != proposed.Contains(id)
            let next = log.IsOpeningProposed ? log.WithOpeningWithdrawn(time) : log.WithOpeningProposed(time)
            select KeyValuePair.Create(id, next);
        return new(Logs.SetItems(changed));
    }
}
