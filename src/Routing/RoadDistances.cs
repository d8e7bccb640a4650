using System.Buffers;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Recovery.Routing;

/// <summary>
/// For each node of a <see cref="Dissection"/>, the times to and from the earlier hubs of its cell's front, by way of
/// later nodes alone. This is the customization of a contraction hierarchy (Dibbelt, Strasser and Wagner 2016), done on
/// a dense table for each cell so that it runs in vectors.
/// </summary>
internal sealed class RoadDistances
{
    /// <summary>
    /// Cells down to this depth keep their times across, so that a closure is worked out in one 32nd of the map and in
    /// the cells above that.
    /// </summary>
    private const int DepthKept = 5;

    /// <summary>Below this depth there is too little work in a cell to share it among threads.</summary>
    private const int DepthShared = 3;

    private readonly ImmutableArray<double> kmhByClass;
    private readonly ClosedSegments closed;
    private readonly CellTimes[] cells;

    /// <summary>By cell: the times between the hubs of its boundary, through it or through cells below it.</summary>
    private readonly int[]?[] across;

    /// <param name="earlier">For other conditions. What they have in common is shared.</param>
    public RoadDistances(
        Dissection dissection,
        ImmutableArray<double> kmhByClass,
        ClosedSegments closed,
        RoadDistances? earlier
    )
    {
        Dissection = dissection;
        Graph = dissection.Graph;
        this.kmhByClass = kmhByClass;
        this.closed = closed;
        var alike = earlier is not null && earlier.kmhByClass.SequenceEqual(kmhByClass) ? earlier : null;
        cells = alike?.cells.ToArray() ?? new CellTimes[Dissection.CellCount];
        across = alike?.across.ToArray() ?? new int[]?[Dissection.CellCount];
        foreach (var segment in alike is null ? [] : Changed(alike.closed))
        {
            for (var cell = LowerCellOf(segment); cell is not null; cell = cell.Parent)
            {
                across[cell.Number] = null;
            }
        }

        WorkOut(Dissection.Root);
    }

    public RoadGraph Graph { get; }

    public Dissection Dissection { get; }

    public CellTimes this[Cell cell] => cells[cell.Number];

    /// <summary>The time along a segment, whether or not it is closed.</summary>
    public int TicksOf(int number)
    {
        var hours = Graph.Segments[number].Km / Graph.KmhOn(number, kmhByClass);
        return (int)Math.Clamp(Math.Round(hours * MinPlus.TicksPerHour), 1, MinPlus.Never);
    }

    public bool IsOpen(int segment) => Graph.IsMainSegment(segment) && !closed.Contains(segment);

    public SegmentPart? ClosedPartOf(int segment) => closed.PartOf(segment);

    /// <summary>The cell of a segment's later end. The other end is one of its hubs.</summary>
    public Cell LowerCellOf(int number)
    {
        var segment = Graph.Segments[number];
        var hubs = Dissection.HubOf;
        return Dissection.CellOf[hubs[segment.From] > hubs[segment.To] ? segment.From : segment.To]!;
    }

    private IEnumerable<int> Changed(ClosedSegments earlier)
    {
        var changed = earlier.Numbers.ToHashSet();
        changed.SymmetricExceptWith(closed.Numbers);
        return changed.Where(Graph.IsMainSegment);
    }

    private void WorkOut(Cell cell)
    {
        if (across[cell.Number] is not null)
        {
            return;
        }

        if (cell.Depth < DepthShared)
        {
            Parallel.ForEach(cell.Children, WorkOut);
        }
        else
        {
            Array.ForEach(cell.Children, WorkOut);
        }

        var size = cell.Front.Length;
        var table = ArrayPool<int>.Shared.Rent(size * size);
        table.AsSpan(0, size * size).Fill(MinPlus.Never);
        AddSegments(cell, table);
        foreach (var child in cell.Children)
        {
            AddTimesAcross(child, table, size);
        }

        Eliminate(cell, table);
        ArrayPool<int>.Shared.Return(table);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSegments(Cell cell, int[] table)
    {
        var size = cell.Front.Length;
        var hubs = Dissection.HubOf;
        for (var own = cell.Boundary; own < size; own++)
        {
            var node = cell.Nodes[own - cell.Boundary];
            foreach (var number in Graph.SegmentsAt(node))
            {
                var segment = Graph.Segments[number];
                var other = segment.OtherEnd(node);
                if (hubs[other] < hubs[node] && IsOpen(number))
                {
                    var index = cell.IndexInFront(hubs[other]);
                    var ticks = TicksOf(number);
                    Lower(ref table[(own * size) + index], segment.LeadsFrom(node) ? ticks : MinPlus.Never);
                    Lower(ref table[(index * size) + own], segment.LeadsFrom(other) ? ticks : MinPlus.Never);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTimesAcross(Cell child, int[] table, int size)
    {
        var indexes = child.BoundaryInParent;
        var times = across[child.Number]!;
        for (var from = 0; from < indexes.Length; from++)
        {
            var row = table.AsSpan(indexes[from] * size, size);
            for (var to = 0; to < indexes.Length; to++)
            {
                Lower(ref row[indexes[to]], times[(from * indexes.Length) + to]);
            }
        }

        if (child.Depth > DepthKept)
        {
            ArrayPool<int>.Shared.Return(times);
            across[child.Number] = null;
        }
    }

    /// <summary>Gaussian elimination with minimum and plus, a row at a time, from the last node to the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(Cell cell, int[] table)
    {
        var size = cell.Front.Length;
        var boundary = cell.Boundary;
        var times = new CellTimes(cell);
        var rest =
            cell.Depth > DepthKept ? ArrayPool<int>.Shared.Rent(boundary * boundary) : new int[boundary * boundary];
        for (var from = size - 1; from >= 0; from--)
        {
            var row = table.AsSpan(from * size, size);
            var first = Math.Max(from + 1, boundary);
            for (var end = size; end > first; end -= CellTimes.NodesAtOnce)
            {
                times.Relax(row, Direction.Leaving, first, end);
            }

            for (var via = first; via < size; via++)
            {
                times.Row(Direction.Arriving, via)[from] = row[via];
            }

            var kept = from >= boundary ? times.Row(Direction.Leaving, from) : rest.AsSpan(from * boundary, boundary);
            row[..kept.Length].CopyTo(kept);
        }

        cells[cell.Number] = times;
        across[cell.Number] = rest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Lower(ref int time, int other) => time = int.Min(time, other);
}
