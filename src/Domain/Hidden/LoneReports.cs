namespace Recovery.Domain;

/// <summary>
/// A customer who stays without power while their transformer has it has a fault of their own, such as a broken service
/// drop. They get a ticket.
/// </summary>
internal static class LoneReports
{
    /// <summary>Power that is back within this time was a blink.</summary>
    private static readonly TimeSpan Blink = TimeSpan.FromMinutes(5);

    /// <summary>For so long after a confirmation the transformer is still known to have power.</summary>
    private static readonly TimeSpan Known = TimeSpan.FromHours(1);

    private const string MeterPrefix = "meter-";

    /// <summary>The tickets that are due now, as Recovery's own reports.</summary>
    public static List<Report> TicketsDue(RecoveryState state)
    {
        var confirmed = state.PowerReports.Loads.Where(load => load.Value is { ConfirmedAt: not null, Out: [_, ..] });
        if (state.IsClosed || !confirmed.Any() || DamageBelief.Of(state) is not { } belief)
        {
            return [];
        }

        var hasPower = state.LikelyEnergized();
        var tickets =
            from load in confirmed.OrderBy(load => load.Key)
            let index = state.Case.Network.IndexOf(load.Key)
            where hasPower[index]
            from customer in load.Value.Customers.OrderBy(each => each.Value.Number)
            where IsLone(customer.Value, load.Value, belief.Evidence.Since[index], state.Now)
            select TicketFor(state, load.Key, customer.Key, customer.Value);
        return [.. tickets.OfType<Report>()];
    }

    /// <summary>Of tickets whose meters have power again. One that is begun or dangerous is left to people.</summary>
    public static IEnumerable<Report> CompletionsDue(RecoveryState state) =>
        from job in state.Jobs.Values
        where job is { StartedAt: null, Details.At: not null }
        where job.Id.Value.StartsWith(MeterPrefix, StringComparison.Ordinal)
        where SwitchingHazards.KindOf(state.OrderOf(job.Id)) is null
        let load = state.PowerReports.Loads.GetValueOrDefault(job.Details.At!.Value, LoadReports.None)
        let meter = load.Customers.GetValueOrDefault(job.Id.Value[MeterPrefix.Length..])
        where meter is { IsOut: false, LostAt: not null }
        let time = new DateTimeOffset(meter.ConfirmedAt!.Value, TimeSpan.Zero)
        where !state.FactsOf(job.Id).Events.Any(each => each.Event is RepairCompleted && each.Stamp.Time >= time)
        let key = EventKey.OfPlanner(state.Id, $"power-back/{meter.Number}", state.Position + 1)
        select new Report(state.Id, key, WrittenTime.Of(time), new RepairCompleted(job.Id, null));

    /// <param name="key">The customer's, in <see cref="LoadReports.Customers"/>.</param>
    /// <param name="number">Their <see cref="CustomerReports.Number"/>.</param>
    public static ComponentId TicketIdOf(string key, long number)
    {
        var hasMeter = key[0] != LoadReports.NoMeter && key.Length < TextLimits.Id / 2;
        return new ComponentId(hasMeter ? MeterPrefix + key : $"call-{number}");
    }

    /// <param name="since">When power should last have come back.</param>
    private static bool IsLone(CustomerReports customer, LoadReports load, DateTime since, DateTimeOffset now)
    {
        // Where a neighbour has lost power and got it back, this one's word of its return is more likely lost.
        bool SharedIt(CustomerReports other) =>
            other.ConfirmedAt >= customer.LostAt && other.LostAt > customer.LostAt - Known;

        return customer.IsOut
            && customer.LostAt > since
            && now.UtcDateTime - customer.OutSince(since) >= Blink
            && load.ConfirmedAt >= since
            && load.ConfirmedAt > customer.LostAt - Known
            && !load.Customers.Values.Any(SharedIt);
    }

    /// <returns>Null if the customer has a ticket, or had one that ended after their last report.</returns>
    private static Report? TicketFor(RecoveryState state, ComponentId load, string key, CustomerReports customer)
    {
        var id = TicketIdOf(key, customer.Number);
        var order = state.OrderOf(id);
        var endedAt = order.EndedAt?.UtcDateTime ?? default;
        if (order.IsOpen || endedAt >= customer.LostAt || state.Case.Network.Find(id) is not null)
        {
            return null;
        }

        var meter = state.Case.Meters.Find(key);
        var ticket = new Ticket(id, 1)
        {
            Place = meter?.Place,
            Details = new JobDetails
            {
                At = load,
                Address = meter?.Address,
                Note = $"One customer has no power, although {load} has.",
            },
        };
        var time = WrittenTime.Of(new DateTimeOffset(customer.OutSince(endedAt), TimeSpan.Zero));
        var eventKey = EventKey.OfPlanner(state.Id, $"ticket/{customer.Number}", state.Position + 1);
        return new Report(state.Id, eventKey, time, new OutageReported(ticket));
    }
}
