using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The jobs that crews can do now, as a forest in flat arrays: a job's customers have power once it and all its ancestors are done.
/// Jobs are numbered in the order of their ids. In a mesh each customer is given the path with the least work.
/// </summary>
internal sealed class Workload
{
    public const int None = -1;

    /// <summary>Work of no length would have an infinite rate.</summary>
    private const double LeastHours = 1.0 / 3600;

    /// <summary>Customers behind a job that nobody can do now still count a little: its turn will come.</summary>
    private const double StalledShare = 0.1;

    private const double StalledHours = 1e9;

    private readonly HashSet<ComponentId?> held;

    public Workload(RecoveryState state)
    {
        State = state;
        Graph = new DarkGraph(state);
        OnDuty = [.. state.Crews.Values.Where(state.IsOnDuty)];
        var skillSets = OnDuty.DistinctBy(crew => string.Join('|', crew.Skills)).ToList();
        var resting = state.Crews.Values.Where(crew => crew.Holding is not null && !state.IsOnDuty(crew)).Select(crew => crew.Holding!.Component).ToHashSet();

        bool IsWorkable(Job job) =>
            job.BlockedBy is null && (OnDuty.Length == 0 || resting.Contains(job.Id) || skillSets.Exists(crew => crew.HasSkillFor(job)));

        NodeOf = [.. Enumerable.Range(0, state.Jobs.Count).Where(node => IsWorkable(Graph.Nodes[node].Job!))];
        Jobs = [.. NodeOf.Select(node => Graph.Nodes[node].Job!)];
        Hours = [.. Jobs.Select(job => Math.Max(LeastHours, job.WorkHours))];
        (Parent, Customers, Weight) = (new int[Count], new double[Count], new double[Count]);
        TopDown = GrowForest();
        (CustomersBehind, WeightBehind) = (SumBehind(Customers), SumBehind(Weight));

        held = [.. OnDuty.Select(crew => crew.Holding?.Component)];
        var kept = OnDuty.Select(crew => crew.Holding).OfType<Holding>()
            .Where(holding => holding.IsPinned || !state.Settings.Preemption)
            .Select(holding => holding.Component)
            .ToHashSet();
        Committed = [.. All.Where(job => kept.Contains(Jobs[job].Id) || Jobs[job].Urgent).OrderBy(job => !kept.Contains(Jobs[job].Id))];
    }

    public RecoveryState State { get; }

    public DarkGraph Graph { get; }

    public Crew[] OnDuty { get; }

    public Job[] Jobs { get; }

    /// <summary>Each job's node in <see cref="Graph"/>.</summary>
    public int[] NodeOf { get; }

    public int Count => Jobs.Length;

    public IEnumerable<int> All => Enumerable.Range(0, Count);

    /// <summary>How many jobs can be worked on at once.</summary>
    public int Crews => Math.Min(OnDuty.Length, Count);

    /// <summary>The expected work.</summary>
    public double[] Hours { get; }

    /// <summary>The next job towards the source, or <see cref="None"/>.</summary>
    public int[] Parent { get; }

    /// <summary>Every job, each after its parent.</summary>
    public int[] TopDown { get; }

    /// <summary>The customers between a job and its children.</summary>
    public double[] Customers { get; }

    /// <summary><see cref="Customers"/> times their priority.</summary>
    public double[] Weight { get; }

    /// <summary><see cref="Customers"/> of a job and all below it.</summary>
    public double[] CustomersBehind { get; }

    public double[] WeightBehind { get; }

    /// <summary>Jobs that get a crew whatever a policy says: pinned, urgent, or held where there is no pre-emption.</summary>
    public int[] Committed { get; }

    /// <summary>How many more customers need power for the threshold to be met; zero or less once it is.</summary>
    public double CustomersToThreshold => Graph.CustomersOut - Measures.MostOutAt(State.Settings.Threshold, State.CustomersTotal);

    /// <summary>Does a crew on duty hold this job?</summary>
    public bool IsHeld(int job) => held.Contains(Jobs[job].Id);

    /// <summary>The order in which crews will really take the jobs.</summary>
    public int[] CommittedFirst(int[] order) => Committed.Length == 0 ? order : [.. Committed.Union(order)];

    /// <summary>Dijkstra's search from the powered part, with hours of work for distance.</summary>
    private int[] GrowForest()
    {
        var jobAt = Enumerable.Repeat(None, Graph.Nodes.Count).ToArray();
        foreach (var job in All)
        {
            (jobAt[NodeOf[job]], Parent[job]) = (job, None);
        }

        var frontier = new PriorityQueue<(int Above, bool Stalled), (double Hours, int Node)>();
        var seen = new bool[Graph.Nodes.Count];
        void Reach(int node, int above, bool stalled, double hours)
        {
            if (!seen[node])
            {
                seen[node] = true;
                var stalls = jobAt[node] == None && Graph.Nodes[node].Job is not null;
                frontier.Enqueue((above, stalled || stalls), (hours + (stalls ? StalledHours : jobAt[node] == None ? 0 : Hours[jobAt[node]]), node));
            }
        }

        foreach (var node in Enumerable.Range(0, seen.Length).Where(node => Graph.Nodes[node].IsFed))
        {
            Reach(node, None, false, 0);
        }

        var topDown = new List<int>(Count);
        while (frontier.TryDequeue(out var path, out var at))
        {
            var (node, job) = (Graph.Nodes[at.Node], jobAt[at.Node]);
            if (job != None)
            {
                Parent[job] = path.Above;
                topDown.Add(job);
            }

            if ((job == None ? path.Above : job) is var last && last != None)
            {
                Customers[last] += path.Stalled ? 0 : node.Customers;
                Weight[last] += node.Weight * (path.Stalled ? StalledShare : 1);
            }

            foreach (var link in node.Links)
            {
                Reach(link, last, path.Stalled, at.Hours);
            }
        }

        // Jobs on an island restore nobody, but they are still work.
        return [.. topDown, .. All.Where(job => !seen[NodeOf[job]])];
    }

    private double[] SumBehind(double[] own)
    {
        var sums = own.ToArray();
        foreach (var job in Enumerable.Reverse(TopDown).Where(job => Parent[job] != None))
        {
            sums[Parent[job]] += sums[job];
        }

        return sums;
    }
}
