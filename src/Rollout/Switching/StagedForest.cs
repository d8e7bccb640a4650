using Recovery.Grid;

namespace Recovery.Rollout;

/// <summary>
/// Makes a <see cref="SupplyForest"/> of the ways by which nodes get power as the lots are repaired in turn.
/// </summary>
internal sealed class StagedForest(SwitchingProblem problem, Conditions conditions, SupplyForest forest)
{
    private readonly FaultZones zones = new(
        problem.Graph,
        conditions.IsDamaged,
        [.. conditions.IsOpen.Zip(conditions.IsOperable, (isOpen, isOperable) => isOpen && !isOperable)],
        conditions.IsOperable
    );

    /// <param name="lot">The nodes whose repair has just ended.</param>
    /// <param name="supply">With the best switching after that.</param>
    public void Add(int[] lot, Energization supply)
    {
        var fed = supply.Live.ToArray().Where(node => !forest.HasSupply(node)).ToList();

        // First the nodes whose way passes the repair.
        var behindRepair = new List<int>();
        var others = new List<int>();
        var isBehind = new bool[problem.Graph.Count];
        foreach (var node in fed)
        {
            var supplier = supply.Suppliers[node];
            isBehind[node] =
                (supplier != Circuit.None && isBehind[supplier]) || zones.DamageFor(node).Any(lot.Contains);
            (isBehind[node] ? behindRepair : others).Add(node);
        }

        behindRepair.ForEach(node => AddWithItsWay(node, supply));

        // The rest get power because the repair has made room on their feeder.
        var room = behindRepair.Count > 0 ? behindRepair[0] : (int?)null;
        foreach (var node in others.Where(node => !forest.HasSupply(node)))
        {
            var supplier = supply.Suppliers[node];
            if (others.Contains(supplier))
            {
                forest.Add(node, supplier, zones.DamageFor(node));
            }
            else
            {
                forest.Add(node, room ?? supplier, zones.DamageFor(node).Concat(room is null ? lot : []));
                room ??= node;
            }
        }

        var jobs = lot.SelectMany(forest.JobsAt).ToList();
        var closing = fed.Where(node => conditions.IsOpen[node]).Sum(problem.HoursToMove);
        jobs.ForEach(job => forest.SwitchingHours[job] = closing / jobs.Count);
    }

    /// <summary>Its way may pass damage that was repaired earlier, and has fed nobody until now.</summary>
    private void AddWithItsWay(int node, Energization supply)
    {
        var way = new Stack<int>();
        for (var above = node; above != Circuit.None && !forest.HasSupply(above); above = supply.Suppliers[above])
        {
            way.Push(above);
        }

        foreach (var next in way)
        {
            forest.Add(next, supply.Suppliers[next], zones.DamageFor(next));
        }
    }
}
