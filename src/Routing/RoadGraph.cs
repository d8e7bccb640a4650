using System.Collections.Immutable;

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
/// anywhere to anywhere. The mainland is that and the roads that lead only into it or out of it. An island is the same
/// among roads that no way joins to the mainland. Together they are the main network, and nothing else is driven on.
/// </summary>
internal sealed class RoadGraph
{
    /// <summary>The number of that land. Islands have higher ones, and other roads 0.</summary>
    public const int Mainland = 1;

    /// <summary>Far more than any map within the limit of nodes has, unless its coordinates are wrong.</summary>
    private const double MaxKm = 2_000_000;

    private readonly int[] starts;
    private readonly int[] incident;

    /// <summary>By way; 0 for a road.</summary>
    private readonly double[] ferryKmh;

    // By node: the land from whose core a truck can get there, and to whose core it can get from there.
    private readonly int[] fromCore;
    private readonly int[] toCore;

    /// <exception cref="InvalidDataException">The roads are too long to be real.</exception>
    public RoadGraph(RoadNode[] nodes, RoadWay[] ways, bool withIslands)
    {
        Nodes = nodes;
        Ways = ways;
        ferryKmh = Array.ConvertAll(ways, way => way.FerrySeconds > 0 ? 3600 * KmOf(way) / way.FerrySeconds : 0);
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

        var cores = NodesOfCores().Take(withIslands ? int.MaxValue : 1).ToList();
        foreach (var (index, core) in cores.Index())
        {
            var land = Mainland + index;
            Flood(core, fromCore, land, (each, next) => Segments[each].LeadsFrom(Segments[each].OtherEnd(next)));
            Flood(core, toCore, land, (each, next) => Segments[each].LeadsFrom(next));
        }

        IsMain = [.. fromCore.Zip(toCore, (from, to) => from + to > 0)];
        KmOfLand = new double[Mainland + cores.Count];
        foreach (var segment in Segments)
        {
            KmOfLand[LandOf(segment.From)] += segment.Km;
        }
    }

    public RoadNode[] Nodes { get; }

    public RoadWay[] Ways { get; }

    public RoadSegment[] Segments { get; }

    /// <summary>By node.</summary>
    public bool[] IsMain { get; }

    /// <summary>The length of its roads, by land.</summary>
    public double[] KmOfLand { get; }

    public ReadOnlySpan<int> SegmentsAt(int node) => incident.AsSpan(starts[node]..starts[node + 1]);

    public bool IsMainSegment(int segment) => IsMain[Segments[segment].From] && IsMain[Segments[segment].To];

    /// <summary>Can a truck get from the segment to the land's core, or to it from there?</summary>
    public bool Serves(int segment, Direction direction, int land = Mainland) =>
        land == (direction == Direction.Leaving ? toCore[Segments[segment].To] : fromCore[Segments[segment].From]);

    public int LandOf(int node) => Math.Max(fromCore[node], toCore[node]);

    public double KmhOn(int segment, ImmutableArray<double> kmhByClass)
    {
        var way = Segments[segment].Way;
        return ferryKmh[way] > 0 ? ferryKmh[way] : kmhByClass[(int)Ways[way].Class];
    }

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

    private double KmOf(RoadWay way) =>
        way.Nodes.Zip(way.Nodes.Skip(1), (from, to) => GreatCircle.Km(Nodes[from], Nodes[to])).Sum();

    /// <summary>A node of the largest strong component of each set of joined roads, the largest first.</summary>
    private IEnumerable<int> NodesOfCores()
    {
        var joined = new int[Nodes.Length];
        foreach (var (node, _) in StrongComponents().OrderByDescending(component => component.Size))
        {
            if (joined[node] == 0)
            {
                yield return node;
                Flood(node, joined, 1, (_, _) => true);
            }
        }
    }

    /// <summary>By Kosaraju's algorithm.</summary>
    private IEnumerable<(int Node, int Size)> StrongComponents()
    {
        var found = new int[Nodes.Length];
        foreach (var node in Enumerable.Reverse(InOrderOfFinishing()).Where(node => found[node] == 0))
        {
            yield return (node, Flood(node, found, 1, (segment, next) => Segments[segment].LeadsFrom(next)));
        }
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
