using Recovery.Grid;

namespace Recovery.Rollout;

/// <summary>
/// Makes a <see cref="SupplyForest"/> of the ways by which nodes get power as the batches are repaired in turn.
/// </summary>
internal sealed class StagedForest
{
    private readonly SwitchingProblem problem;
    private readonly Conditions conditions;
    private readonly SupplyForest forest;
    private readonly FaultZones zones;
    private readonly Energization normalSupply;
    private readonly bool[] isDamaged;

    /// <summary>For each node that had power at the last stage, the head of its feeder; none for the others.</summary>
    private int[] feeders;

    /// <param name="supply">Before any repair.</param>
    public StagedForest(SwitchingProblem problem, Conditions conditions, SupplyForest forest, Energization supply)
    {
        this.problem = problem;
        this.conditions = conditions;
        this.forest = forest;
        bool[] staysOpen = [.. conditions.IsOpen.Zip(conditions.IsOperable, (isOpen, moves) => isOpen && !moves)];
        zones = new FaultZones(problem.Graph, conditions.IsDamaged, staysOpen, conditions.IsOperable);
        normalSupply = new Energization(problem.Graph);
        isDamaged = [.. conditions.IsDamaged];
        feeders = FeedersIn(supply);
    }

    /// <param name="batch">The nodes whose repair has just ended.</param>
    /// <param name="supply">With the best switching after that.</param>
    public void Add(int[] batch, Energization supply)
    {
        var earlier = feeders;
        feeders = FeedersIn(supply);
        var live = supply.Live.ToArray();
        var isBehind = new bool[problem.Graph.Count];
        foreach (var node in live)
        {
            isBehind[node] = IsFedBy(isBehind, node, supply) || zones.DamageFor(node).Any(batch.Contains);
        }

        // A repair makes room only on the feeders that it takes load from. What else the search has found to feed has
        // nothing to do with the repair, and is not counted on.
        var relieved = live.Where(node => isBehind[node]).Select(node => earlier[node]).ToHashSet();
        var isUnrelated = new bool[problem.Graph.Count];
        foreach (var node in live.Where(node => !forest.HasSupply(node)))
        {
            var needsRoom = !isBehind[node] && problem.Weights[node] > 0;
            isUnrelated[node] = IsFedBy(isUnrelated, node, supply) || (needsRoom && !relieved.Contains(feeders[node]));
        }

        var fed = live.Where(node => !forest.HasSupply(node) && !isUnrelated[node]).ToList();
        var behindRepair = fed.FindAll(node => isBehind[node]);
        behindRepair.ForEach(node => AddWithItsWay(node, supply));
        var givenRoom = fed.FindAll(node => !isBehind[node] && relieved.Contains(feeders[node]));
        AddForRoom(givenRoom, behindRepair, batch, supply);
        AddByNormalWay(batch);

        var jobs = batch.SelectMany(forest.JobsAt).ToList();
        var closing = fed.Where(node => conditions.IsOpen[node] && forest.HasSupply(node)).Sum(problem.HoursToMove);
        jobs.ForEach(job => forest.SwitchingHours[job] = closing / jobs.Count);
    }

    private static bool IsFedBy(bool[] nodes, int node, Energization supply) =>
        supply.Suppliers[node] is not Circuit.None and var supplier && nodes[supplier];

    /// <summary>A feeder begins at the first node after its source's.</summary>
    private int[] FeedersIn(Energization supply)
    {
        var heads = Enumerable.Repeat(Circuit.None, problem.Graph.Count).ToArray();
        foreach (var node in supply.Live)
        {
            var supplier = supply.Suppliers[node];
            heads[node] = supplier == Circuit.None || supplier == supply.Sources[node] ? node : heads[supplier];
        }

        return heads;
    }

    private void AddForRoom(List<int> nodes, List<int> behindRepair, int[] batch, Energization supply)
    {
        var room = behindRepair.Count > 0 ? behindRepair[0] : (int?)null;
        foreach (var node in nodes.Where(node => !forest.HasSupply(node)))
        {
            var supplier = supply.Suppliers[node];
            if (nodes.Contains(supplier))
            {
                forest.Add(node, supplier, zones.DamageFor(node));
            }
            else
            {
                forest.Add(node, room ?? supplier, zones.DamageFor(node).Concat(room is null ? batch : []));
                room ??= node;
            }
        }
    }

    /// <summary>What was not counted on has power at the latest when its own supply is repaired.</summary>
    private void AddByNormalWay(int[] batch)
    {
        Array.ForEach(batch, node => isDamaged[node] = false);
        var needs = problem.Grid.Network.Dependents.SelectMany(each => each.Needs);
        var needed = needs.Select(index => problem.Graph.NodeOf[index]).ToHashSet();
        foreach (var node in normalSupply.Trace(problem.NormalPositions, isDamaged).Live)
        {
            if ((problem.Weights[node] > 0 || needed.Contains(node)) && problem.Waits[node] > 0)
            {
                AddWithItsWay(node, normalSupply);
            }
        }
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
