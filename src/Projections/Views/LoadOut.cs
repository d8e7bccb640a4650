using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A load or a ticket that has customers without power.</summary>
internal readonly record struct LoadOut(ComponentId Id, Place? Place, double Customers)
{
    public static IEnumerable<LoadOut> AllIn(RecoveryState state)
    {
        var energized = state.LikelyEnergized();
        var nesting = TicketNesting.Of(state);
        var dark =
            from part in state.Case.Network.Components.Index()
            where !energized[part.Index]
            select new LoadOut(part.Item.Id, part.Item.Place, nesting.CustomersAt(part.Index));
        var tickets =
            from job in state.Jobs.Values
            where job.Ticket is not null
            select new LoadOut(job.Id, job.Place, nesting.CustomersOf(job.Ticket!));
        return dark.Concat(tickets).Where(load => load.Customers > 0);
    }

    /// <summary>The model's estimate for each load that was out when it was made.</summary>
    public static Dictionary<ComponentId, LoadGroup> GroupsIn(Estimates? estimates) =>
        (estimates?.Groups ?? [])
            .SelectMany(group => group.Loads.Select(load => (load, group)))
            .DistinctBy(entry => entry.load)
            .ToDictionary();
}
