namespace Recovery.Domain;

/// <param name="Components">The device and its zone, by their index in the network.</param>
internal sealed record UnexplainedTrip(ComponentId Device, DateTimeOffset Since, HashSet<int> Components);

/// <summary>
/// A device that has tripped, or was opened with no step proposed and nothing known to isolate, stands for a fault in
/// its zone. That ends with a later patrol, with the repair of damage in the zone, or when it is reported closed.
/// </summary>
internal static class UnexplainedTrips
{
    /// <summary>One for each device at most, in the order of their ids.</summary>
    public static List<UnexplainedTrip> Of(RecoveryState state) =>
        [
            .. state
                .SwitchesState.Logs.Where(entry => entry.Value.LastMove is { Open: true })
                .Select(entry => Of(state, entry.Key))
                .OfType<UnexplainedTrip>()
                .OrderBy(trip => trip.Device),
        ];

    /// <summary>Null if the device has none.</summary>
    public static UnexplainedTrip? Of(RecoveryState state, ComponentId id)
    {
        var network = state.Case.Network;
        var log = state.LogOf(id);
        var device = network.IndexOf(id);
        var unexplained = OpeningsOf(log, network.Components[device])
            .Where(move => !move.WasProposed && !(log.PatrolledAt > move.Stamp.Time) && network.HasZones)
            .Select(move => (Move: move, Zone: TripZones.Of(state, device, move.Stamp.Time)))
            .Where(each => !IsExplained(state, each.Move, each.Zone))
            .ToList();
        return unexplained.Count == 0
            ? null
            : new UnexplainedTrip(
                id,
                unexplained[^1].Move.Stamp.Time,
                [.. unexplained.SelectMany(each => each.Zone.Behind)]
            );
    }

    /// <summary>Since it was last closed. A report that an open switch is open tells nothing new.</summary>
    private static IEnumerable<SwitchMove> OpeningsOf(SwitchLog log, Component device)
    {
        var closing = log.Moves.FindLastIndex(move => !move.Open);
        var wasClosed = closing >= 0 || !device.IsOpen;
        return log.Moves.Skip(closing + 1).Where((move, index) => move.IsTrip || (index == 0 && wasClosed));
    }

    private static bool IsExplained(RecoveryState state, SwitchMove move, TripZone zone)
    {
        var time = move.Stamp.Time;
        var isRepaired = DamageIn(state, zone.Behind)
            .Concat(TicketsIn(state, zone.Behind, time, order => order.Fields.Details.WireDown))
            .Any(period => period.IsRepaired && period.Until > time);
        if (isRepaired || move.IsTrip)
        {
            return isRepaired;
        }

        // A switch is also opened for a ticket behind it. But that is no known damage, so the ticket must be done
        // first.
        var tickets = TicketsIn(state, zone.Behind, time, order => move.Crew is not null || IsDangerous(order))
            .Where(period => period.IsRepaired || period.Order.Fields.Details.WireDown);
        return DamageIn(state, zone.Around)
            .Concat(tickets)
            .Where(period => period.Until is null || period.IsRepaired)
            .Any(period => period.Covers(time));
    }

    private static bool IsDangerous(WorkOrder order) => SwitchingHazards.KindOf(order) is not null;

    private static IEnumerable<OpenPeriod> DamageIn(RecoveryState state, HashSet<int> components) =>
        components.SelectMany(index => OpenPeriod.Of(state, state.Case.Network.Components[index].Id));

    private static IEnumerable<OpenPeriod> TicketsIn(
        RecoveryState state,
        HashSet<int> components,
        DateTimeOffset openAfter,
        Func<WorkOrder, bool> counts
    ) =>
        from job in state.JobsState.Facts
        let order = job.Value.Order
        where order.IsTicket && (order.IsOpen || order.EndedAt >= openAfter) && counts(order)
        where components.Overlaps(JobSites.ComponentsOf(state, job.Key))
        from period in OpenPeriod.Of(state, job.Key)
        select period;
}
