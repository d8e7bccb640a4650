namespace Recovery.Grid;

/// <summary>
/// Some feeders and the ties between them, as a network of their own. Every trial of a search traces all of its
/// network, so a large one is searched group by group. The ties between groups stay open.
/// </summary>
internal sealed class FeederGroup
{
    /// <summary>Ties join feeders up to this size, at which a search takes some tenths of a second.</summary>
    private const int MaxNodes = 1000;

    /// <summary>The whole network as one group.</summary>
    public FeederGroup(SectionGraph graph, OperatingLimits limits)
    {
        Graph = graph;
        Limits = limits;
        Nodes = [.. graph.Nodes];
    }

    private FeederGroup(SectionGraph whole, OperatingLimits limits, int[] elements)
    {
        Graph = whole.PartWith(elements);
        Limits = limits.ForPart(Graph.Circuit, elements);
        Nodes = [.. Graph.Nodes.Select(node => whole.NodeOf[elements[Graph.ElementOf(node)]])];
    }

    public SectionGraph Graph { get; }

    public OperatingLimits Limits { get; }

    /// <summary>For each of its nodes, that of the whole network.</summary>
    public int[] Nodes { get; }

    /// <param name="staysOpen">The ties that may be left between two groups.</param>
    /// <param name="darkValues">Of each dark node's power. The ties beside the darkest feeders join first.</param>
    public static List<FeederGroup> Split(
        SectionGraph graph,
        OperatingLimits limits,
        bool[] staysOpen,
        double[] darkValues
    )
    {
        var groups = new DisjointSets(graph.Count);
        var links = graph.Nodes.SelectMany(node => graph.Neighbours[node], (node, next) => (node, next));
        foreach (var (node, next) in links.Where(link => !staysOpen[link.node] && !staysOpen[link.next]))
        {
            groups.Join(node, next);
        }

        var darkOfFeeder = graph
            .Nodes.GroupBy(groups.LeaderOf)
            .ToDictionary(feeder => feeder.Key, feeder => feeder.Sum(node => darkValues[node]));
        double DarkBeside(int tie) => graph.Neighbours[tie].Sum(next => darkOfFeeder[groups.LeaderOf(next)]);
        foreach (var tie in graph.Nodes.Where(node => staysOpen[node]).OrderByDescending(DarkBeside).ToList())
        {
            var sides = graph.Neighbours[tie].Select(groups.LeaderOf).Distinct().ToList();
            if (sides.Count(side => groups.SizeOf(side) > 1) <= 1 || sides.Sum(groups.SizeOf) <= MaxNodes)
            {
                sides.ForEach(side => groups.Join(tie, side));
            }
        }

        var elements = Enumerable.Range(0, graph.Circuit.Count).ToLookup(index => groups.LeaderOf(graph.NodeOf[index]));
        var fed = graph.Sources.Select(groups.LeaderOf).Distinct().ToList();
        return fed.Count == 1
            ? [new FeederGroup(graph, limits)]
            : fed.ConvertAll(leader => new FeederGroup(graph, limits, [.. elements[leader]]));
    }

    /// <summary>All arguments are the group's own. The steps have the nodes of the whole network.</summary>
    public IEnumerable<StepGroup> StepsTo(bool[] target, Conditions conditions, double[] values, double[] hours)
    {
        if (target.SequenceEqual(conditions.IsOpen))
        {
            return [];
        }

        var sequencer = new StepSequencer(Graph, new StepChecker(Graph, Limits, conditions), conditions, values, hours);
        return sequencer
            .GroupsTo(target)
            .Select(steps => steps with { Switches = Array.ConvertAll(steps.Switches, node => Nodes[node]) });
    }

    /// <param name="whole">For each node of the whole network.</param>
    public T[] Own<T>(T[] whole) => Array.ConvertAll(Nodes, node => whole[node]);

    public Conditions Own(Conditions whole) =>
        new(Own(whole.IsOpen), Own(whole.IsDamaged), Own(whole.IsProtected), Own(whole.IsOperable));

    public SwitchingValues Own(SwitchingValues whole) =>
        new(Own(whole.OfPower), Own(whole.CostOfMoving), Own(whole.CostOfTransfer));
}
