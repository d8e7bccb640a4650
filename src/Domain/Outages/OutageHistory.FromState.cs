namespace Recovery.Domain;

public sealed partial class OutageHistory
{
    /// <summary>A state keeps every event about a job, a switch or a generator, which is all that this needs.</summary>
    internal static OutageHistory From(RecoveryState state)
    {
        Entry EntryOf(Stamp stamp, RecoveryEvent happened, EntryFormat format = EntryFormat.Three) =>
            new(state.Id, 0, stamp.Key, stamp.Time, null, happened) { Format = format };
        var ofJobs =
            from each in state.JobsState.Facts.Values.SelectMany(facts => facts.Events)
            where each.Stamp != Stamp.Opening && each.Event.Type.ChangesSupply
            select EntryOf(each.Stamp, each.Event, each.IsOfThirdFormat ? EntryFormat.Three : EntryFormat.Two);
        var ofSwitches =
            from log in state.SwitchesState.Logs
            from move in log.Value.Moves
            let id = log.Key
            select EntryOf(move.Stamp, move.IsTrip ? new DeviceTripped(id) : new SwitchOperated(id, move.Open));
        var ofGenerators = state.Backups.Reports.Select(report => EntryOf(report.Stamp, report.Value));

        var opening = EntryOf(Stamp.Opening with { Time = state.Start }, new RecoveryOpened(state.Case));
        var history = new OutageHistory(Evolution.Follow(null, opening));
        foreach (var entry in ofJobs.Concat(ofSwitches).Concat(ofGenerators).SelectMany(state.AsCounted))
        {
            history.Add(entry);
        }

        return history;
    }

    /// <summary>As the events give them in the order of their own times.</summary>
    internal Backups BackupsAt(RecoveryState state, DateTimeOffset time)
    {
        Measure(state, time);
        return folded.WithBackupsAt(time).Backups;
    }
}
