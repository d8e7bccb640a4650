using Recovery.Routing;

namespace Recovery.Ingest;

/// <summary>
/// Makes dead ends of private roads, so that a truck gets to the places along them and takes no short cut. Each node
/// belongs to its nearest gate on the public roads, and a private road is cut where two gates' shares meet.
/// </summary>
internal sealed class PrivateRoads
{
    private const int NoGate = -1;

    private readonly List<RoadNode> nodes;
    private readonly int[] gates;

    /// <summary>By node: another of the same connected public roads, or itself for the one that leads them.</summary>
    private readonly int[] publicParts;

    private PrivateRoads(List<RoadNode> nodes, List<(RoadWay Way, bool IsPrivate)> roads)
    {
        this.nodes = nodes;
        gates = [.. nodes.Select(_ => NoGate)];
        publicParts = [.. Enumerable.Range(0, nodes.Count)];
        var sizes = new int[nodes.Count];
        var open = roads.Where(road => !road.IsPrivate).Select(road => road.Way).ToList();
        open.ForEach(Join);
        open.ForEach(way => sizes[PartOf(way.Nodes[0])] += way.Nodes.Length);
        var steps = roads
            .Where(road => road.IsPrivate)
            .SelectMany(road => road.Way.Nodes.Zip(road.Way.Nodes.Skip(1)))
            .SelectMany(ends => new[] { (From: ends.First, To: ends.Second), (From: ends.Second, To: ends.First) })
            .ToLookup(step => PartOf(step.From));

        // Public roads that lie behind a gate, as in a depot, belong to that gate too. So the largest go first.
        foreach (var part in steps.Select(each => each.Key).OrderByDescending(part => sizes[part]))
        {
            if (sizes[part] > 0 && gates[part] == NoGate)
            {
                ShareOut(part, steps);
            }
        }
    }

    /// <param name="nodes">It gains two nodes at each cut.</param>
    public static List<RoadWay> AsDeadEnds(List<RoadNode> nodes, List<(RoadWay Way, bool IsPrivate)> roads)
    {
        var shares = roads.Exists(road => road.IsPrivate) ? new PrivateRoads(nodes, roads) : null;
        return [.. roads.SelectMany(road => road.IsPrivate ? shares!.Cut(road.Way) : [road.Way])];
    }

    private void Join(RoadWay way)
    {
        foreach (var node in way.Nodes)
        {
            publicParts[PartOf(node)] = PartOf(way.Nodes[0]);
        }
    }

    private int PartOf(int node)
    {
        while (publicParts[node] != node)
        {
            publicParts[node] = publicParts[publicParts[node]];
            node = publicParts[node];
        }

        return node;
    }

    /// <summary>Dijkstra's algorithm along the private roads, from all the gates of some public ones.</summary>
    private void ShareOut(int start, ILookup<int, (int From, int To)> steps)
    {
        double KmOf((int From, int To) step) => GreatCircle.Km(nodes[step.From], nodes[step.To]);

        gates[start] = start;
        var frontier = new PriorityQueue<(int Node, int Gate), double>(
            steps[start].Select(step => ((step.To, step.From), KmOf(step)))
        );
        while (frontier.TryDequeue(out var reached, out var km))
        {
            MemoryGuard.Check();
            var part = PartOf(reached.Node);
            if (gates[part] == NoGate)
            {
                gates[part] = reached.Gate;
                frontier.EnqueueRange(steps[part].Select(step => ((step.To, reached.Gate), km + KmOf(step))));
            }
        }
    }

    /// <summary>A node of the public roads that the others were reached from is its own gate.</summary>
    private int GateOf(int node) => gates[PartOf(node)] == PartOf(node) ? node : gates[PartOf(node)];

    private IEnumerable<RoadWay> Cut(RoadWay way)
    {
        List<int> piece = [way.Nodes[0]];
        foreach (var (from, to) in way.Nodes.Zip(way.Nodes.Skip(1)))
        {
            if (GateOf(from) != GateOf(to))
            {
                var middle = new RoadNode((nodes[from].Lat + nodes[to].Lat) / 2, (nodes[from].Lon + nodes[to].Lon) / 2);
                nodes.AddRange(middle, middle);
                yield return way with { Nodes = [.. piece, nodes.Count - 2] };
                piece = [nodes.Count - 1];
            }

            piece.Add(to);
        }

        yield return way with { Nodes = [.. piece] };
    }
}
