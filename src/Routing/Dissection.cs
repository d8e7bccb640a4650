namespace Recovery.Routing;

/// <summary>
/// The main network cut in two again and again, each time across as few nodes as a straight cut allows: a nested
/// dissection (George 1973). Any drive between two halves passes a node of the cut between them or of an earlier cut.
/// It depends on neither speeds nor closures.
/// </summary>
internal sealed class Dissection
{
    private const int MaxNodesInLeaf = 12;

    /// <summary>A cut leaves each side at least this share.</summary>
    private const double LeastShare = 0.35;

    /// <summary>Bounds the memory of <see cref="RoadDistances"/>, at four bytes each.</summary>
    private const long MaxDistances = 400_000_000;

    /// <summary>The tables of one cell grow with the square of its front, and their work with the cube.</summary>
    private const int MaxFront = 5000;

    private const int Outside = -1;

    private readonly RoadGraph graph;

    /// <summary>By node: its place along the direction that is being tried.</summary>
    private readonly int[] ranks;

    /// <exception cref="InvalidDataException">The roads cross each other more than real ones do.</exception>
    public Dissection(RoadGraph graph)
    {
        this.graph = graph;
        CellOf = new Cell?[graph.Nodes.Length];
        HubOf = new int[graph.Nodes.Length];
        ranks = [.. graph.Nodes.Select(_ => Outside)];
        var main = Enumerable.Range(0, graph.Nodes.Length).Where(node => graph.IsMain[node]).ToArray();
        var east = double.CosPi(graph.Nodes[main[0]].LatDegrees / 180);
        (double East, double North)[] directions = [(east, 0), (0, 1), (east, 1), (east, -1)];
        Root = Split(Array.ConvertAll(directions, direction => SortedAlong(main, direction)), parent: null);
    }

    public RoadGraph Graph => graph;

    public Cell Root { get; }

    /// <summary>How many <see cref="RoadDistances"/> will hold.</summary>
    public long Distances { get; private set; }

    public int CellCount { get; private set; }

    /// <summary>By node; null off the main network.</summary>
    public Cell?[] CellOf { get; }

    /// <summary>By node: its place among the nodes of the cells from the root down to its own.</summary>
    public int[] HubOf { get; }

    private int[] SortedAlong(int[] nodes, (double East, double North) direction)
    {
        var sorted = nodes.ToArray();
        var keys = Array.ConvertAll(nodes, node =>
            ((long)((graph.Nodes[node].Lon * direction.East) + (graph.Nodes[node].Lat * direction.North)) << 32) + node
        );
        Array.Sort(keys, sorted);
        return sorted;
    }

    /// <param name="orders">The same nodes, sorted along each direction.</param>
    private Cell Split(int[][] orders, Cell? parent)
    {
        var (nodes, near) = orders[0].Length <= MaxNodesInLeaf ? (orders[0], []) : BestCut(orders);
        var cell = new Cell(CellCount++, parent, nodes);
        foreach (var (index, node) in nodes.Index())
        {
            CellOf[node] = cell;
            HubOf[node] = cell.FirstHub + index;
        }

        foreach (var node in near)
        {
            ranks[node] = 0;
        }

        int[][] Side(bool isNear) =>
            Array.ConvertAll(orders, order =>
                Array.FindAll(order, node => CellOf[node] is null && (ranks[node] == 0) == isNear)
            );

        int[][][] sides = [Side(isNear: true), Side(isNear: false)];
        Unrank(near);
        cell.Children = [.. sides.Where(side => side[0].Length > 0).Select(side => Split(side, cell))];
        cell.Front = FrontOf(cell);
        Array.ForEach(cell.Children, child => child.FindBoundaryInParent());
        Distances += 2L * nodes.Length * cell.Front.Length;
        return Distances <= MaxDistances && cell.Front.Length <= MaxFront ? cell : throw TooTangled();
    }

    /// <returns>The nodes of the cut, and all on its near side with them.</returns>
    private (int[] Cut, int[] Near) BestCut(int[][] orders)
    {
        var (order, at, _) = orders.Select(CheapestCutAlong).MinBy(cut => cut.Cost);
        Rank(order);
        var near = order[..at];
        var cut = Array.FindAll(near, node => FarthestNeighbourOf(node) >= at);
        Unrank(order);
        return cut.Length <= MaxFront ? (cut, near) : throw TooTangled();
    }

    /// <summary>A node is in each cut that falls between it and its farthest neighbour.</summary>
    private (int[] Order, int At, double Cost) CheapestCutAlong(int[] order)
    {
        Rank(order);
        var changes = new int[order.Length + 1];
        for (var rank = 0; rank < order.Length; rank++)
        {
            changes[rank + 1]++;
            changes[Math.Max(rank, FarthestNeighbourOf(order[rank])) + 1]--;
        }

        Unrank(order);
        var best = (Order: order, At: 0, Cost: double.PositiveInfinity);
        var size = 0;
        for (var at = 1; at <= (1 - LeastShare) * order.Length; at++)
        {
            size += changes[at];
            var cost = (size + 1.0) / at / (order.Length - at);
            best = at >= LeastShare * order.Length && cost < best.Cost ? (order, at, cost) : best;
        }

        return best;
    }

    private int FarthestNeighbourOf(int node)
    {
        var farthest = Outside;
        foreach (var segment in graph.SegmentsAt(node))
        {
            farthest = Math.Max(farthest, ranks[graph.Segments[segment].OtherEnd(node)]);
        }

        return farthest;
    }

    private int[] FrontOf(Cell cell)
    {
        var hubs = cell.Children.SelectMany(child => child.Front).ToHashSet();
        foreach (var node in cell.Nodes)
        {
            hubs.Add(HubOf[node]);
            foreach (var segment in graph.SegmentsAt(node))
            {
                if (graph.IsMainSegment(segment))
                {
                    hubs.Add(HubOf[graph.Segments[segment].OtherEnd(node)]);
                }
            }
        }

        return [.. hubs.Where(hub => hub < cell.EndOfHubs).Order()];
    }

    private void Rank(int[] order)
    {
        for (var rank = 0; rank < order.Length; rank++)
        {
            ranks[order[rank]] = rank;
        }
    }

    private void Unrank(int[] nodes) => Array.ForEach(nodes, node => ranks[node] = Outside);

    private static InvalidDataException TooTangled() =>
        new("The roads are too densely joined to work out drives in the memory allowed. Cut them to a smaller area.");
}

/// <summary>
/// One cut of a <see cref="Dissection"/>, or a last few nodes. The nodes of the cells from the root down to a place are
/// that place's hubs, and are numbered in that order.
/// </summary>
/// <param name="number">A cell comes before those below it.</param>
internal sealed class Cell(int number, Cell? parent, int[] nodes)
{
    public int Number => number;

    public Cell? Parent => parent;

    public int Depth { get; } = (parent?.Depth + 1) ?? 0;

    public int[] Nodes => nodes;

    public int FirstHub { get; } = parent?.EndOfHubs ?? 0;

    public int EndOfHubs => FirstHub + nodes.Length;

    public Cell[] Children { get; set; } = [];

    /// <summary>In order: the earlier hubs that roads from this cell or below it lead to, and then its own.</summary>
    public int[] Front { get; set; } = [];

    /// <summary>How many hubs of the front are earlier ones.</summary>
    public int Boundary => Front.Length - nodes.Length;

    /// <summary>Where each of those stands in the parent's front.</summary>
    public int[] BoundaryInParent { get; private set; } = [];

    public int IndexInFront(int hub) => Array.BinarySearch(Front, hub);

    public void FindBoundaryInParent() => BoundaryInParent = Array.ConvertAll(Front[..Boundary], parent!.IndexInFront);

    /// <summary>The lowest cell that both lie in or below.</summary>
    public Cell SharedWith(Cell other)
    {
        var own = this;
        while (own != other)
        {
            if (own.Depth > other.Depth)
            {
                own = own.Parent!;
            }
            else
            {
                other = other.Parent!;
            }
        }

        return own;
    }
}
