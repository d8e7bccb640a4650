using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Rollout;

/// <summary>
/// Which repairs each dark node waits for, in a network with zones. A node has power once the node above it has, and
/// its own jobs are done. It is how policies see zones and switching: they rank jobs on it as on any radial network.
/// </summary>
internal sealed class SupplyForest
{
    /// <summary>Above a node that needs only its own jobs.</summary>
    public const int PoweredNetwork = -1;

    private readonly ILookup<int, ComponentId> jobsAt;
    private readonly HashSet<int> placedDamage = [];

    /// <param name="isFed">The nodes that have power, or get it from the proposed steps.</param>
    public SupplyForest(SwitchingState grid, bool[] isFed)
    {
        Grid = grid;
        IsFed = isFed;
        Above = new int?[grid.Graph.Count];
        jobsAt = grid
            .State.Jobs.Values.Where(job => job.Ticket is null)
            .ToLookup(job => grid.NodeOf(job.Id), job => job.Id);
    }

    public SwitchingState Grid { get; }

    public bool[] IsFed { get; }

    /// <summary>Null for a node that is fed, or that no repair will feed.</summary>
    public int?[] Above { get; }

    /// <summary>Each node that repairs will feed, after the one above it, with the jobs that it adds.</summary>
    public List<(int Node, List<ComponentId> Jobs)> Waiting { get; } = [];

    /// <summary>The hours from now at which the proposed steps feed a node.</summary>
    public Dictionary<int, double> FedAfterHours { get; } = [];

    /// <summary>The same for nodes that also wait for jobs, which may be done sooner.</summary>
    public Dictionary<int, double> NotBeforeHours { get; } = [];

    /// <summary>The tickets that keep a closing held, each with the first node that waits for it.</summary>
    public Dictionary<ComponentId, int> PlacedTickets { get; } = [];

    /// <summary>What the switching that follows a repair adds to the wait for it.</summary>
    public Dictionary<ComponentId, double> SwitchingHours { get; } = [];

    public IEnumerable<ComponentId> JobsAt(int node) => jobsAt[node];

    public bool HasSupply(int node) => IsFed[node] || Above[node] is not null;

    /// <summary>Each node is reached by the way with the least repair work, with no regard for limits.</summary>
    /// <param name="isOpen">What stays open.</param>
    /// <param name="isolates">The switches that can be opened to make a zone smaller.</param>
    public static SupplyForest ByLeastWork(SwitchingState grid, bool[] isOpen, bool[] isolates)
    {
        var endsZone = grid.Graph.EndsZone.Zip(isolates, (clears, opens) => clears || opens).ToArray();
        var supply = new Energization(grid.Graph, endsZone).Trace(isOpen, grid.Conditions.IsDamaged);
        var forest = new SupplyForest(grid, supply.IsLive);
        forest.GrowByLeastWork(isOpen, isolates);
        return forest;
    }

    /// <inheritdoc cref="ByLeastWork"/>
    public void GrowByLeastWork(bool[] isOpen, bool[] isolates)
    {
        var graph = Grid.Graph;
        var zones = new FaultZones(graph, Grid.Conditions.IsDamaged, isOpen, isolates);
        var frontier = new PriorityQueue<(int Node, int From), (double Hours, int Node)>();
        void Offer(int node, int from, double hours)
        {
            if (!isOpen[node] && !HasSupply(node))
            {
                var work = Unplaced(zones.DamageFor(node)).SelectMany(JobsAt);
                frontier.Enqueue((node, from), (hours + work.Sum(job => Grid.State.Jobs[job].WorkHours), node));
            }
        }

        var live = graph.Nodes.Where(node => IsFed[node]);
        foreach (var node in graph.Sources.Concat(live.SelectMany(fed => graph.Neighbours[fed])))
        {
            Offer(node, PoweredNetwork, 0);
        }

        while (frontier.TryDequeue(out var step, out var path))
        {
            if (!HasSupply(step.Node))
            {
                Add(step.Node, step.From, zones.DamageFor(step.Node));
                Array.ForEach(graph.Neighbours[step.Node], next => Offer(next, step.Node, path.Hours));
            }
        }
    }

    /// <param name="damage">
    /// The damaged nodes that it waits for. Those that an earlier node waits for are left out.
    /// </param>
    public void Add(int node, int above, IEnumerable<int> damage)
    {
        var own = Unplaced(damage).ToList();
        placedDamage.UnionWith(own);
        Above[node] = above == PoweredNetwork || IsFed[above] ? PoweredNetwork : above;
        Waiting.Add((node, [.. own.SelectMany(JobsAt)]));
    }

    /// <summary>For nodes that a held closing feeds once these tickets have ended.</summary>
    public void AddAfterTickets(int[] nodes, List<ComponentId> tickets)
    {
        var above = tickets.Select(ticket => PlacedTickets.GetValueOrDefault(ticket, PoweredNetwork)).Max();
        foreach (var node in nodes)
        {
            IsFed[node] = false;
            Above[node] = node == nodes[0] ? above : nodes[0];
            Waiting.Add((node, tickets.FindAll(ticket => PlacedTickets.TryAdd(ticket, node))));
        }
    }

    /// <summary>With more jobs at some nodes, fed ones among them. All behind them then waits too.</summary>
    /// <param name="more">Asked once for each node, from the sources on.</param>
    public SupplyForest WithMoreJobs(Func<int, List<ComponentId>> more)
    {
        var graph = Grid.Graph;
        var forest = new SupplyForest(Grid, [.. IsFed]);
        void Place(int node, int above, List<ComponentId> jobs)
        {
            above = above == PoweredNetwork || forest.IsFed[above] ? PoweredNetwork : above;
            if (jobs.Count > 0 || above != PoweredNetwork || !IsFed[node])
            {
                forest.IsFed[node] = false;
                forest.Above[node] = above;
                forest.Waiting.Add((node, jobs));
            }
        }

        var isSeen = new bool[graph.Count];
        var frontier = new Queue<(int Node, int Above)>(graph.Sources.Select(source => (source, PoweredNetwork)));
        while (frontier.TryDequeue(out var step))
        {
            if (IsFed[step.Node] && !isSeen[step.Node])
            {
                isSeen[step.Node] = true;
                Place(step.Node, step.Above, more(step.Node));
                Array.ForEach(graph.Neighbours[step.Node], next => frontier.Enqueue((next, step.Node)));
            }
        }

        foreach (var (node, jobs) in Waiting)
        {
            var feeding = graph.Neighbours[node].FirstOrDefault(next => isSeen[next], PoweredNetwork);
            Place(node, Above[node] is >= 0 and var above ? above : feeding, [.. jobs, .. more(node)]);
        }

        foreach (var (node, hours) in FedAfterHours)
        {
            (forest.IsFed[node] ? forest.FedAfterHours : forest.NotBeforeHours)[node] = hours;
        }

        PlacedTickets.ToList().ForEach(placed => forest.PlacedTickets.Add(placed.Key, placed.Value));
        return forest;
    }

    public IEnumerable<int> Unplaced(IEnumerable<int> damage) => damage.Where(node => !placedDamage.Contains(node));

    /// <summary>For each node, the hours until it has power; infinite if it never will.</summary>
    public double[] Waits(Func<ComponentId, double> finishOf)
    {
        var waits = Array.ConvertAll(IsFed, isFed => isFed ? 0 : double.PositiveInfinity);
        foreach (var (node, jobs) in Waiting)
        {
            waits[node] = jobs.Select(finishOf).Append(Above[node] is >= 0 and var above ? waits[above] : 0).Max();
        }

        return waits;
    }
}
