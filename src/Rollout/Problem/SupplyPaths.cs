namespace Recovery.Rollout;

/// <summary>
/// The path with the least work from the powered network to each node without power, by Dijkstra's search.
/// </summary>
internal sealed class SupplyPaths
{
    /// <summary>Customers behind a job that nobody can do now still count a little: its turn will come.</summary>
    private const double StalledShare = 0.1;

    /// <summary>Longer than any path of real work, so that a stalled path is the last resort.</summary>
    private const double StalledHours = 1e9;

    /// <param name="nodeOf">The node of each job that can be done, and <paramref name="hours"/> its work.</param>
    public SupplyPaths(OutageGraph graph, int[] nodeOf, double[] hours)
    {
        var jobAt = Enumerable.Repeat(WorkableJobs.None, graph.Nodes.Count).ToArray();
        foreach (var (job, node) in nodeOf.Index())
        {
            jobAt[node] = job;
        }

        var frontier = new PriorityQueue<Step, (double Hours, int Node)>();
        var seen = new bool[graph.Nodes.Count];
        void Reach(int node, Step? from, double hoursSoFar)
        {
            var job = jobAt[node];
            var above = from?.LastJob ?? WorkableJobs.None;
            var outageNode = graph.Nodes[node];
            var stalls = job == WorkableJobs.None && outageNode.Job is not null;
            var isStalled = stalls || from is { IsStalled: true };
            seen[node] = true;
            var customers = isStalled ? 0 : outageNode.Customers;
            var weight = outageNode.Weight * (isStalled ? StalledShare : 1);
            var workHours = job == WorkableJobs.None ? 0 : hours[job];
            var step = new Step(node, from?.Node ?? WorkableJobs.None, job, above, isStalled, customers, weight);
            frontier.Enqueue(step, (hoursSoFar + (stalls ? StalledHours : workHours), node));
        }

        foreach (var node in Enumerable.Range(0, seen.Length).Where(node => graph.Nodes[node].IsFed))
        {
            Reach(node, null, 0);
        }

        while (frontier.TryDequeue(out var step, out var path))
        {
            Steps.Add(step);
            foreach (var link in graph.Nodes[step.Node].Links)
            {
                IsMesh |= seen[link] && link != step.From;
                if (!seen[link])
                {
                    Reach(link, step, path.Hours);
                }
            }
        }
    }

    /// <summary>Each node that repairs can bring power to, after the node that feeds it.</summary>
    public List<Step> Steps { get; } = [];

    /// <summary>
    /// Is there more than one path to anywhere? A network with loops is radial for a plan if they hold no damage.
    /// </summary>
    public bool IsMesh { get; }

    /// <param name="From">The node before it, or none.</param>
    /// <param name="Job">
    /// The job to be done at this node, or none; <paramref name="JobAbove"/> is the nearest one before it.
    /// </param>
    /// <param name="IsStalled">
    /// The path holds a job that nobody can do now, so its customers are in no forecast.
    /// </param>
    internal readonly record struct Step(
        int Node,
        int From,
        int Job,
        int JobAbove,
        bool IsStalled,
        double Customers,
        double Weight
    )
    {
        public bool IsJob => Job != WorkableJobs.None;

        public int LastJob => IsJob ? Job : JobAbove;
    }
}
