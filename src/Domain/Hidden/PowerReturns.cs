namespace Recovery.Domain;

/// <summary>A repair or a move after which power should have come back, and customers' evidence begins anew.</summary>
/// <param name="IsForZone">For all of the component's zone, and not only for what lies behind the component.</param>
internal readonly record struct PowerReturn(int Component, DateTime Time, bool IsForZone);

/// <summary>Finds them without tracing the network, which a large one could not afford for each event.</summary>
internal static class PowerReturns
{
    public static IEnumerable<PowerReturn> Of(RecoveryState state)
    {
        var network = state.Case.Network;
        var closings =
            from log in state.SwitchesState.Logs
            let closing = LastClosingOf(log.Value, network.Find(log.Key)!)
            where closing is not null
            select new PowerReturn(network.IndexOf(log.Key), closing.Stamp.Time.UtcDateTime, IsForZone: false);
        return FoundIn(state).SelectMany(found => OfDamage(state, found.Component, found.Order)).Concat(closings);
    }

    /// <summary>The components on which damage has been found, repaired or not. False alarms are left out.</summary>
    public static IEnumerable<(int Component, WorkOrder Order)> FoundIn(RecoveryState state) =>
        from job in state.JobsState.Facts
        let order = job.Value.Order
        where order is { IsTicket: false, OpenedAt: not null } && state.Case.Network.Find(job.Key) is not null
        where order.IsOpen || order.IsRepaired
        select (state.Case.Network.IndexOf(job.Key), order);

    /// <summary>Its zone gets power when it is isolated, or else when it is repaired.</summary>
    private static IEnumerable<PowerReturn> OfDamage(RecoveryState state, int damage, WorkOrder order)
    {
        var switches = SwitchesBefore(state, damage).ToList();
        bool WasIsolatedBefore(DateTimeOffset time) => switches.Exists(each => each.Log.WasOpenBefore(time) == true);

        var repairedAt = order.Ending == Ending.Completed ? order.EndedAt : order.CompletedBefore;
        if (repairedAt is { } repaired && !WasIsolatedBefore(repaired))
        {
            yield return new PowerReturn(damage, repaired.UtcDateTime, IsForZone: true);
        }

        foreach (var (index, log) in switches)
        {
            foreach (var time in log.Moves.Where(move => move.Open).Select(move => move.Stamp.Time))
            {
                if (time >= order.OpenedAt && (order.IsOpen || time < order.EndedAt) && !WasIsolatedBefore(time))
                {
                    yield return new PowerReturn(index, time.UtcDateTime, IsForZone: true);
                }
            }
        }
    }

    /// <summary>Those that have been moved, between a component and the device of its zone.</summary>
    private static IEnumerable<(int Index, SwitchLog Log)> SwitchesBefore(RecoveryState state, int component)
    {
        var network = state.Case.Network;
        var zones = network.Zones;
        for (var index = component; zones.ZoneOf[index] != ZoneTree.None && zones.BegunBy(index) is null;)
        {
            if (state.SwitchesState.Logs.TryGetValue(network.Components[index].Id, out var log))
            {
                yield return (index, log);
            }

            index = zones.Suppliers[index];
        }
    }

    /// <summary>A report that a closed switch is closed brings no power.</summary>
    private static SwitchMove? LastClosingOf(SwitchLog log, Component device)
    {
        var last = log.Moves.FindLastIndex(move => !move.Open);
        var opening = last < 0 ? -1 : log.Moves.FindLastIndex(last, move => move.Open);
        return last < 0 || (opening < 0 && !device.IsOpen) ? null : log.Moves[opening + 1];
    }
}
