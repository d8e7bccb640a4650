using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Projections;

/// <summary>What a job, a ticket or a load without power waits for, and until when.</summary>
internal static class PowerWait
{
    /// <summary>
    /// Itself, unless it is a ticket that has ended. Then the nearest open ticket that it lies behind, and the dark
    /// components that are named on the way there.
    /// </summary>
    public static List<ComponentId> SuppliesOf(RecoveryState state, ComponentId id)
    {
        var network = state.Case.Network;
        if (network.Find(id) is not null)
        {
            return [id];
        }

        var energized = state.InService();
        var supplies = new List<ComponentId>();
        var seen = new HashSet<ComponentId>();
        ComponentId? next = id;
        while (next is { } ticket && seen.Add(ticket))
        {
            if (state.Jobs.ContainsKey(ticket))
            {
                return [.. supplies, ticket];
            }

            if (TicketNesting.ComponentNamedBy(state, ticket) is { } index && !energized[index])
            {
                supplies.Add(network.Components[index].Id);
            }

            next = TicketNesting.ParentNamedBy(state, ticket);
        }

        return supplies;
    }

    /// <summary>The model's for the supply that is back last; null if one of them has none.</summary>
    public static LoadGroup? EstimateOf(RecoveryState state, WorkableJobs work, List<ComponentId> supplies) =>
        Latest(supplies.ConvertAll(supply => EstimateOf(state, work, supply)));

    private static LoadGroup? Latest(List<LoadGroup?> groups) =>
        groups.Contains(null) ? null : groups.MaxBy(each => (each!.Hours is null, each.TellCustomers, each.Hours?.P50));

    /// <summary>Estimates leave out a component with no customers, or whose customers are all on tickets.</summary>
    private static LoadGroup? EstimateOf(RecoveryState state, WorkableJobs work, ComponentId id)
    {
        LoadGroup? WithLoad() => SupplyChain.LoadWith(work, id) is { } load ? JobEstimate.GroupOf(state, load) : null;
        LoadGroup? WithLastRepair()
        {
            // A need adds a second way of supply, which may take longer.
            var jobs = state.Jobs.ContainsKey(id) ? [] : SupplyChain.JobsBefore(work, id);
            var last = state.Case.Network.Dependents.Count > 0 ? jobs : jobs.TakeLast(1);
            return Latest([.. last.Select(job => JobEstimate.GroupOf(state, job))]);
        }

        return JobEstimate.GroupOf(state, id) ?? WithLoad() ?? WithLastRepair();
    }
}
