namespace Recovery.Routing;

/// <summary>A segment of a drive, and the node at its end.</summary>
internal readonly record struct WayStep(int Segment, int Node);

/// <summary>
/// Finds the roads of the quickest drive to a site. At each node it takes the first road that loses no time, and it
/// works out the times to go only for the cells that it comes by.
/// </summary>
internal sealed class WayFinder(RoadDistances distances, RoadSite target)
{
    private readonly Dictionary<Cell, int[]> ticksToGo = [];

    /// <returns>
    /// From the site's segment to the last node before the target. Empty if the drive passes no node.
    /// </returns>
    public List<WayStep> From(RoadSite start)
    {
        var total = start.TicksTo(target);
        if (total == start.DirectTicksTo(target))
        {
            return [];
        }

        var ends = target.Ends(Direction.Arriving).ToList();
        var first = start.Ends(Direction.Leaving).First(end => end.Ticks + TicksToGo(end.Node) == total);
        List<WayStep> steps = [new(start.Point.Segment, first.Node)];
        while (!ends.Contains((steps[^1].Node, TicksToGo(steps[^1].Node))))
        {
            steps.Add(StepFrom(steps[^1].Node));
        }

        return steps;
    }

    private WayStep StepFrom(int node)
    {
        var left = TicksToGo(node);
        foreach (var number in distances.Graph.SegmentsAt(node))
        {
            var segment = distances.Graph.Segments[number];
            var next = segment.OtherEnd(node);
            if (
                segment.LeadsFrom(node)
                && distances.IsOpen(number)
                && distances.TicksOf(number) + TicksToGo(next) == left
            )
            {
                return new WayStep(number, next);
            }
        }

        throw new System.Diagnostics.UnreachableException("A node has a time to go, but no road that takes it.");
    }

    private int TicksToGo(int node)
    {
        var cell = distances.Dissection.CellOf[node]!;
        return TicksToGo(cell)[cell.Boundary + distances.Dissection.HubOf[node] - cell.FirstHub];
    }

    /// <summary>From each hub of the cell's front.</summary>
    private int[] TicksToGo(Cell cell)
    {
        if (ticksToGo.TryGetValue(cell, out var known))
        {
            return known;
        }

        var above = cell.Parent is null ? [] : TicksToGo(cell.Parent);
        var ticks = new int[cell.Front.Length];
        for (var index = 0; index < cell.Boundary; index++)
        {
            ticks[index] = above[cell.BoundaryInParent[index]];
        }

        var downward = cell.SharedWith(target.Cell) == cell ? target.HubTimes(Direction.Arriving) : null;
        for (var index = cell.Boundary; index < ticks.Length; index++)
        {
            var upward = MinPlus.LeastSum(distances[cell].Row(Direction.Leaving, index), ticks);
            ticks[index] = Math.Min(upward, downward?[cell.Front[index]] ?? MinPlus.Never);
        }

        ticksToGo[cell] = ticks;
        return ticks;
    }
}
