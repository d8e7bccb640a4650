using System.Runtime.CompilerServices;

namespace Recovery.Routing;

internal enum Direction
{
    Leaving,
    Arriving,
}

/// <summary>For each node of a cell, the times to and from all that stand before it in the front.</summary>
internal readonly struct CellTimes(Cell cell)
{
    public const int NodesAtOnce = 4;

    private readonly int skipped = Triangle(cell.Boundary);
    private readonly int[] times = new int[2 * (Triangle(cell.Front.Length) - Triangle(cell.Boundary))];

    /// <param name="index">Of one of the cell's own nodes in its front.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Row(Direction direction, int index) =>
        times.AsSpan(((int)direction * times.Length / 2) + Triangle(index) - skipped, index);

    /// <summary>
    /// Lowers the times to a front's hubs by way of the last <see cref="NodesAtOnce"/> nodes of a range, the last
    /// first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Relax(Span<int> front, Direction direction, int first, int end)
    {
        var start = Math.Max(first, end - NodesAtOnce);
        var shared = end - start == NodesAtOnce ? start : 0;
        for (var via = end - 1; via >= start; via--)
        {
            MinPlus.Relax(front[shared..], front[via], Row(direction, via)[shared..]);
        }

        if (shared > 0)
        {
            MinPlus.Relax(
                front[..shared],
                front[start..end],
                Row(direction, start),
                Row(direction, start + 1),
                Row(direction, start + 2),
                Row(direction, start + 3)
            );
        }
    }

    private static int Triangle(int rows) => rows * (rows - 1) / 2;
}
