using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// Starts and ends backups as time goes on. One is full again once its need is back, or a generator is connected.
/// </summary>
internal static class BackupEvolution
{
    /// <summary>With the backups that have run out by then, and those that this has started in turn.</summary>
    public static RecoveryState WithBackupsAt(this RecoveryState state, DateTimeOffset time)
    {
        if (state.Case.Network.Dependents.Count == 0 || time <= state.Backups.AsOf || time == Stamp.Opening.Time)
        {
            return state;
        }

        if (state.Backups.AsOf is null)
        {
            return Settled(state, time);
        }

        while (state.Backups.NextEnd is { } end && end <= time)
        {
            state = Settled(state, end);
        }

        return state with { Backups = state.Backups with { AsOf = time } };
    }

    /// <summary>After a change of supply, which must be the latest of all that have changed it.</summary>
    public static RecoveryState WithBackupsAfter(this RecoveryState state, DateTimeOffset time) =>
        state.Case.Network.Dependents.Count > 0 && state.Backups.AsOf is { } now
            ? Settled(state, time).WithBackupsAt(now)
            : state;

    /// <summary>A report that is late or changes the past has the backups followed anew from the start.</summary>
    public static RecoveryState Evolve(RecoveryState before, RecoveryState after, Entry entry)
    {
        var network = after.Case.Network;
        if (network.Dependents.Count == 0 || !after.IsClockSet)
        {
            return after;
        }

        var isOfTicket = entry.Event.Job is { } job && network.Find(after.OriginalOf(job)) is null;
        var changesSupply = entry.Event.Type.ChangesSupply && (!isOfTicket || entry.Event is JobMerged or JobReopened);
        var changesPast =
            entry.Event is RecoveryAmended
            || before.Start != after.Start
            || before.Backups.AsOf is null
            || (changesSupply && (entry.Time < after.Backups.ChangedAt || RevisedJobHistory.Revises(entry.Event)))
            || (changesSupply && !after.AsCounted(entry).SequenceEqual([entry]));
        if (changesPast && network.Components.Any(part => part.Lifeline.BackupHours > 0))
        {
            var followed = OutageHistory.From(after).BackupsAt(after, Progress.Later(after.Now, after.Backups.AsOf));
            return after with { Backups = followed with { Reports = after.Backups.Reports } };
        }

        return changesSupply || changesPast ? after.WithBackupsAt(after.Now).WithBackupsAfter(entry.Time) : after;
    }

    /// <summary>
    /// For each component that has needs, the hours for which they stay met if nothing is repaired. Zero if they are
    /// not, and infinite if they stay so.
    /// </summary>
    public static Dictionary<int, double> HoursOfNeedsMet(this RecoveryState state)
    {
        var network = state.Case.Network;
        var hours = new Dictionary<int, double>();
        var ahead = state.WithBackupsAt(state.Now);
        while (true)
        {
            var inService = ahead.InService();
            var isRunning = ahead.Backups.IsRunning(network);
            foreach (var (part, needs) in network.Dependents)
            {
                if (!isRunning(network.Components[part].Id) && !Array.Exists(needs, need => inService[need]))
                {
                    hours.TryAdd(part, Math.Max(0, (ahead.Backups.AsOf - state.Now)?.TotalHours ?? 0));
                }
            }

            if (ahead.Backups.NextEnd is not { } end)
            {
                double HoursOf(ComponentNeeds each) => hours.GetValueOrDefault(each.Part, double.PositiveInfinity);
                return network.Dependents.ToDictionary(each => each.Part, HoursOf);
            }

            ahead = ahead.WithBackupsAt(end);
        }
    }

    private static RecoveryState Settled(RecoveryState state, DateTimeOffset time)
    {
        var network = state.Case.Network;
        var backups = state.Backups with { AsOf = time, ChangedAt = time };
        var inService = (state with { Backups = backups }).InService();
        var ends =
            from dependent in network.Dependents
            let part = network.Components[dependent.Part]
            where part.Lifeline.BackupHours > 0 && !backups.HasGenerator(part.Id)
            where !Array.Exists(dependent.Needs, need => inService[need])
            let ifLostNow = time.AddHours(part.Lifeline.BackupHours)
            select KeyValuePair.Create(part.Id, backups.Ends.GetValueOrDefault(part.Id, ifLostNow));
        return state with { Backups = backups with { Ends = ends.ToImmutableSortedDictionary() } };
    }
}
