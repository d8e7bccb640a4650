using System.Numerics;

namespace Recovery.Rollout;

/// <summary>
/// The paper's model over sets of unfinished jobs, a bit for each. Power follows every path, so meshes are exact too.
/// </summary>
internal sealed class SubsetModel
{
    /// <summary>By node: that of its job, or zero.</summary>
    private readonly int[] bits;
    private readonly int fed;
    private readonly int[] neighbours;
    private readonly (int Feeders, double Customers, double Weight)[] loads;
    private readonly WorkableJobs work;

    public SubsetModel(WorkableJobs work)
    {
        this.work = work;
        var nodes = work.Graph.Nodes;
        bits = new int[nodes.Count];
        foreach (var job in work.All)
        {
            bits[work.NodeOf[job]] = 1 << job;
        }

        // A zone has power from any job at its edge, and joins all those jobs to one another.
        var feeders = nodes
            .Select(
                (node, index) =>
                    node.Job is null ? node.Links.Aggregate(0, (set, link) => set | bits[link]) : bits[index]
            )
            .ToArray();
        neighbours =
        [
            .. work.NodeOf.Select(node => nodes[node].Links.Aggregate(0, (set, link) => set | feeders[link])),
        ];
        fed = work.NodeOf.Where(node => nodes[node].IsFed).Sum(node => bits[node]);
        Everything = (1 << work.Count) - 1;
        var reachable = Energized(unfinished: 0);
        loads =
        [
            .. nodes
                .Select((node, index) => (Feeders: feeders[index], Node: node))
                .Where(load => (load.Feeders & reachable) != 0 && load.Node.Customers > 0)
                .GroupBy(load => load.Feeders, load => load.Node)
                .Select(group => (group.Key, group.Sum(node => node.Customers), group.Sum(node => node.Weight))),
        ];
        Rates = [.. work.Hours.Select(hours => 1 / hours)];
    }

    public int Everything { get; }

    public double[] Rates { get; }

    /// <summary>Who is still out, of those whom these jobs can restore.</summary>
    public (double Customers, double Weight) Out(int unfinished)
    {
        if (work.Graph.Dependents.Count > 0)
        {
            return OutWithNeeds(unfinished);
        }

        var energized = Energized(unfinished);
        var customers = 0.0;
        var weight = 0.0;
        foreach (var load in loads)
        {
            if ((load.Feeders & energized) == 0)
            {
                customers += load.Customers;
                weight += load.Weight;
            }
        }

        return (customers, weight);
    }

    /// <summary>Q(s, a) = (c(s) + Σ μᵢ V(s − i)) / Σ μᵢ, over the jobs i of the action.</summary>
    public double ValueOf(int action, int unfinished, double hourlyCost, double[] values)
    {
        var rate = 0.0;
        for (; action != 0; action &= action - 1)
        {
            var job = BitOperations.TrailingZeroCount(action);
            hourlyCost += Rates[job] * values[unfinished ^ (1 << job)];
            rate += Rates[job];
        }

        return hourlyCost / rate;
    }

    /// <summary>As if all backups had run out, since a set of jobs says nothing of the time.</summary>
    private (double Customers, double Weight) OutWithNeeds(int unfinished)
    {
        var inService = work.Graph.InServiceIf(node => bits[node] != 0 && (bits[node] & unfinished) == 0);
        var (customers, weight) = (0.0, 0.0);
        foreach (var step in work.Paths.Steps.Where(step => !step.IsStalled && !inService[step.Node]))
        {
            customers += step.Customers;
            weight += step.Weight;
        }

        return (customers, weight);
    }

    private int Energized(int unfinished)
    {
        var energized = 0;
        for (var frontier = fed & ~unfinished; frontier != 0; frontier &= ~energized & ~unfinished)
        {
            var job = BitOperations.TrailingZeroCount(frontier);
            energized |= 1 << job;
            frontier |= neighbours[job];
        }

        return energized;
    }
}
