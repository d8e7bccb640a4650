namespace Recovery.Routing;

/// <summary>The straight piece of road between two nodes of a way.</summary>
/// <param name="Way">Its number in the map.</param>
internal readonly record struct RoadSegment(int From, int To, int Way, bool IsOneWay, float Km)
{
    public int OtherEnd(int node) => node == From ? To : From;

    public bool LeadsFrom(int node) => !IsOneWay || node == From;
}

/// <summary>
/// The segments of a map, and which meet at each node. The core is the largest part in which a truck can get from
/// anywhere to anywhere. The main network is that and the roads that lead only into it or out of it. Nothing else is
/// driven on.
/// </summary>
internal sealed class RoadGraph
{
    /// <summary>Far more than any map within the limit of nodes has, unless its coordinates are wrong.</summary>
    private const double MaxKm = 2_000_000;

    private readonly int[] starts;
    private readonly int[] incident;

    // By node: 1 if a truck can get there from the core, and from there to the core.
    private readonly int[] fromCore;
    private readonly int[] toCore;

    /// <exception cref="InvalidDataException">The roads are too long to be real.</exception>
    public RoadGraph(RoadNode[] nodes, RoadWay[] ways)
    {
        Nodes = nodes;
        Ways = ways;
        fromCore = new int[nodes.Length];
        toCore = new int[nodes.Length];
        Segments =
        [
            .. from way in ways.Index()
            from ends in way.Item.Nodes.Zip(way.Item.Nodes.Skip(1))
            where ends.First != ends.Second
            let km = GreatCircle.Km(nodes[ends.First], nodes[ends.Second])
            select new RoadSegment(ends.First, ends.Second, way.Index, way.Item.IsOneWay, (float)km),
        ];
        if (Segments.Sum(segment => (double)segment.Km) > MaxKm)
        {
            throw new InvalidDataException(
                FormattableString.Invariant($"The roads are more than {MaxKm:N0} km long. Check their coordinates.")
            );
        }

        starts = new int[nodes.Length + 1];
        foreach (var segment in Segments)
        {
            starts[segment.From]++;
            starts[segment.To]++;
        }

        for (var node = 1; node < starts.Length; node++)
        {
            starts[node] += starts[node - 1];
        }

        // Filled from the back, each count ends as the start of its node's list.
        incident = new int[2 * Segments.Length];
        for (var segment = Segments.Length - 1; segment >= 0; segment--)
        {
            incident[--starts[Segments[segment].From]] = segment;
            incident[--starts[Segments[segment].To]] = segment;
        }

        var core = NodeOfCore();
        Flood(core, fromCore, 1, (segment, next) => Segments[segment].LeadsFrom(Segments[segment].OtherEnd(next)));
        Flood(core, toCore, 1, (segment, next) => Segments[segment].LeadsFrom(next));
        IsMain = [.. fromCore.Zip(toCore, (from, to) => from + to > 0)];
    }

    public RoadNode[] Nodes { get; }

    public RoadWay[] Ways { get; }

    public RoadSegment[] Segments { get; }

    /// <summary>By node.</summary>
    public bool[] IsMain { get; }

    public ReadOnlySpan<int> SegmentsAt(int node) => incident.AsSpan(starts[node]..starts[node + 1]);

    public bool IsMainSegment(int segment) => IsMain[Segments[segment].From] && IsMain[Segments[segment].To];

    /// <summary>Can a truck get from the segment to the core, or to it from there?</summary>
    public bool Serves(int segment, Direction direction) =>
        direction == Direction.Leaving ? toCore[Segments[segment].To] > 0 : fromCore[Segments[segment].From] > 0;

    /// <summary>
    /// Numbers from 1 the parts into which closed segments cut the main network, one-way streets aside.
    /// </summary>
    public int[] RegionsWithout(ClosedSegments closed)
    {
        var regions = new int[Nodes.Length];
        var count = 0;
        for (var node = 0; node < Nodes.Length; node++)
        {
            if (IsMain[node] && regions[node] == 0)
            {
                Flood(node, regions, ++count, (segment, _) => IsMainSegment(segment) && !closed.Contains(segment));
            }
        }

        return regions;
    }

    /// <summary>Finds the strong components by Kosaraju's algorithm.</summary>
    private int NodeOfCore()
    {
        var components = new int[Nodes.Length];
        var count = 0;
        var largest = (Size: 0, Node: 0);
        foreach (var node in Enumerable.Reverse(InOrderOfFinishing()).Where(node => components[node] == 0))
        {
            var size = Flood(node, components, ++count, (segment, next) => Segments[segment].LeadsFrom(next));
            largest = size > largest.Size ? (size, node) : largest;
        }

        return largest.Node;
    }

    private List<int> InOrderOfFinishing()
    {
        var finished = new List<int>(Nodes.Length);
        var isSeen = new bool[Nodes.Length];
        var path = new Stack<(int Node, int Tried)>();
        for (var root = 0; root < Nodes.Length; root++)
        {
            if (!isSeen[root])
            {
                isSeen[root] = true;
                path.Push((root, 0));
            }

            while (path.TryPop(out var at))
            {
                if (at.Tried == SegmentsAt(at.Node).Length)
                {
                    finished.Add(at.Node);
                    continue;
                }

                path.Push((at.Node, at.Tried + 1));
                var segment = Segments[SegmentsAt(at.Node)[at.Tried]];
                var next = segment.OtherEnd(at.Node);
                if (segment.LeadsFrom(at.Node) && !isSeen[next])
                {
                    isSeen[next] = true;
                    path.Push((next, 0));
                }
            }
        }

        return finished;
    }

    /// <param name="mayPass">Hears a segment, and the node that it would lead to.</param>
    /// <returns>How many nodes got the label.</returns>
    private int Flood(int from, int[] labels, int label, Func<int, int, bool> mayPass)
    {
        var count = 0;
        var frontier = new Stack<int>([from]);
        labels[from] = label;
        while (frontier.TryPop(out var node))
        {
            count++;
            foreach (var segment in SegmentsAt(node))
            {
                var next = Segments[segment].OtherEnd(node);
                if (labels[next] == 0 && mayPass(segment, next))
                {
                    labels[next] = label;
                    frontier.Push(next);
                }
            }
        }

        return count;
    }
}
