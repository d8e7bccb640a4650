using Recovery.Domain;

namespace Recovery.History;

/// <summary>
/// A state keeps every event about a job and every move of a switch. That is all that an <see cref="OutageHistory"/>
/// needs, so one can be made without reading the journal.
/// </summary>
internal static class OutageHistoryFromState
{
    /// <summary>Null if the state may come from a snapshot of an earlier format that kept less.</summary>
    public static OutageHistory? Of(RecoveryState state)
    {
        var mayLackMoves = !state.SwitchesState.Logs.IsEmpty && !state.Case.Network.HasZones;
        if (state.HasReceiptOf(format => !format.KeepsJobEventsInSnapshot || (mayLackMoves && !format.GuardsLines)))
        {
            return null;
        }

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

        var opening = EntryOf(Stamp.Opening with { Time = state.Start }, new RecoveryOpened(state.Case));
        var history = new OutageHistory(Evolution.Follow(null, opening));
        foreach (var entry in ofJobs.Concat(ofSwitches).SelectMany(state.AsCounted))
        {
            history.Add(entry);
        }

        return history;
    }
}
