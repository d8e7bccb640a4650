namespace Recovery.Rollout;

/// <summary>
/// The path with the least work from the powered network to each node without power, by Dijkstra's search.
/// </summary>
internal sealed class SupplyPaths
{
    private const int None = WorkableJobs.None;

    /// <summary>Customers behind a job that nobody can do now still count a little: its turn will come.</summary>
    private const double StalledShare = 0.1;

    /// <summary>Longer than any path of real work, so that a stalled path is the last resort.</summary>
    private const double StalledHours = 1e9;

    /// <summary>A need's work depends on the paths, and they on it. Each pass sees through one more in a row.</summary>
    private const int PassesWithNeeds = 4;

    /// <summary>Puts a node after its need where there is no work between them.</summary>
    private const double MomentHours = 1e-6;

    private readonly OutageGraph graph;
    private readonly double[] hours;
    private readonly int[] jobAt;

    /// <summary>By node, once all that can be done is. Null where there are no needs.</summary>
    private readonly bool[]? getsService;

    /// <param name="nodeOf">The node of each job that can be done, and <paramref name="hours"/> its work.</param>
    public SupplyPaths(OutageGraph graph, int[] nodeOf, double[] hours)
    {
        this.graph = graph;
        this.hours = hours;
        jobAt = [.. Enumerable.Repeat(None, graph.Nodes.Count)];
        foreach (var (job, node) in nodeOf.Index())
        {
            jobAt[node] = job;
        }

        getsService = graph.Dependents.Count == 0 ? null : graph.InServiceIf(node => jobAt[node] != None);
        var hoursTo = new double[graph.Nodes.Count];
        for (var pass = 0; pass < (getsService is null ? 1 : PassesWithNeeds); pass++)
        {
            hoursTo = Search(hoursTo);
        }
    }

    /// <summary>Each node that repairs can bring power to, after the node that feeds it.</summary>
    public List<Step> Steps { get; } = [];

    /// <summary>
    /// Is there more than one path to anywhere? A network with loops is radial for a plan if they hold no damage.
    /// </summary>
    public bool IsMesh { get; private set; }

    /// <param name="earlier">By node, the work on its way in the pass before.</param>
    /// <returns>The same for this pass.</returns>
    private double[] Search(double[] earlier)
    {
        Steps.Clear();
        var frontier = new PriorityQueue<Step, (double Hours, int Node)>();
        var seen = new bool[graph.Nodes.Count];
        var hoursTo = new double[graph.Nodes.Count];
        var settled = new Step?[getsService is null ? 0 : graph.Nodes.Count];
        int BestNeedOf(int node) =>
            graph.Nodes[node].Need is { Nodes: var needs }
                ? needs.Where(need => getsService![need]).OrderBy(need => earlier[need]).FirstOrDefault(None)
                : None;

        void Reach(int node, Step? from, double hoursSoFar)
        {
            var job = jobAt[node];
            var outageNode = graph.Nodes[node];
            var need = BestNeedOf(node);
            var stalls = (job == None && outageNode.Job is not null) || (need == None && outageNode.Need is not null);
            var isStalled = stalls || from is { IsStalled: true };
            seen[node] = true;
            var customers = isStalled ? 0 : outageNode.Customers;
            var weight = outageNode.Weight * (isStalled ? StalledShare : 1);
            var workHours = (job == None ? 0 : hours[job]) + (need == None ? 0 : earlier[need] + MomentHours);
            var step = new Step(node, from?.Node ?? None, job, from?.LastJob ?? None, isStalled, customers, weight);
            frontier.Enqueue(step with { Need = need }, (hoursSoFar + (stalls ? StalledHours : workHours), node));
        }

        // The forest of jobs has one job above each. That is the one with more work on its way.
        Step BelowItsNeed(Step step)
        {
            var ofNeed = settled[step.Need]?.LastJob ?? None;
            var isLonger = ofNeed != None && (step.JobAbove == None || hoursTo[step.Need] >= hoursTo[step.From]);
            var (above, beside) = isLonger ? (ofNeed, step.JobAbove) : (step.JobAbove, ofNeed);
            return step with { JobAbove = above, JobBeside = beside == above ? None : beside };
        }

        foreach (var node in Enumerable.Range(0, seen.Length).Where(node => graph.Nodes[node].IsFed))
        {
            Reach(node, null, 0);
        }

        while (frontier.TryDequeue(out var step, out var path))
        {
            step = step.Need == None ? step : BelowItsNeed(step);
            Steps.Add(step);
            hoursTo[step.Node] = path.Hours;
            if (getsService is not null)
            {
                settled[step.Node] = step;
            }

            foreach (var link in graph.Nodes[step.Node].Links)
            {
                IsMesh |= seen[link] && link != step.From;
                if (!seen[link])
                {
                    Reach(link, step, path.Hours);
                }
            }
        }

        return hoursTo;
    }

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
        /// <summary>The node of its need that has the least work on its way, or none.</summary>
        public int Need { get; init; } = None;

        /// <summary>Where it waits for its link and for a need: the last job on the way that is not above it.</summary>
        public int JobBeside { get; init; } = None;

        public bool IsJob => Job != WorkableJobs.None;

        public int LastJob => IsJob ? Job : JobAbove;
    }
}
