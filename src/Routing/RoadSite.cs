using System.Runtime.CompilerServices;

namespace Recovery.Routing;

/// <summary>The point of a segment that is nearest to a place.</summary>
/// <param name="Share">Of the way from the segment's first node to its second.</param>
/// <param name="OffKm">From there to the place.</param>
internal readonly record struct RoadPoint(int Segment, double Share, double OffKm);

/// <summary>
/// A point on the main network, with its times to and from each of its hubs. The quickest drive between two sites
/// passes a hub of both, so it takes one pass over two short lists.
/// </summary>
internal sealed class RoadSite(RoadDistances distances, RoadPoint point)
{
    /// <summary>A point this near to a node is at it, whichever way its street runs.</summary>
    private const double AtNodeKm = 0.001;

    /// <summary>A crew walks so far along a closed road.</summary>
    private const double WalkKm = 0.025;

    /// <summary>So many sites go through a cell together, while its times are in the processor's cache.</summary>
    private const int SitesInBatch = 8;

    private readonly int[]?[] hubTimes = new int[]?[2];

    public RoadPoint Point => point;

    public Cell Cell { get; } = distances.LowerCellOf(point.Segment);

    /// <summary>The end of its segment on its side of any closure; null if it is too far within one to walk.</summary>
    public int? NearestNode
    {
        get
        {
            var segment = distances.Graph.Segments[point.Segment];
            var closed = distances.ClosedPartOf(point.Segment) ?? new SegmentPart(0.5, 0.5);
            var pastStart = point.Share - closed.From;
            var beforeEnd = closed.To - point.Share;
            if (Math.Min(pastStart, beforeEnd) * segment.Km > WalkKm)
            {
                return null;
            }

            return pastStart < beforeEnd ? segment.From : segment.To;
        }
    }

    /// <summary>Works out many sites' hubs at once, which is several times quicker than one by one.</summary>
    public static void Prepare(IEnumerable<RoadSite> sites)
    {
        var batches = sites
            .Where(site => site.hubTimes.Contains(null))
            .Distinct()
            .OrderBy(site => site.Cell.Number)
            .Chunk(SitesInBatch);
        Parallel.ForEach(batches.ToList(), batch =>
        {
            FindHubTimes(batch, Direction.Leaving);
            FindHubTimes(batch, Direction.Arriving);
        });
    }

    public int[] HubTimes(Direction direction)
    {
        if (hubTimes[(int)direction] is null)
        {
            FindHubTimes([this], direction);
        }

        return hubTimes[(int)direction]!;
    }

    /// <summary>The ends of its segment by which a truck can leave or arrive, and the ticks between.</summary>
    public IEnumerable<(int Node, int Ticks)> Ends(Direction direction)
    {
        var segment = distances.Graph.Segments[point.Segment];
        var sign = direction == Direction.Leaving ? 1 : -1;
        (int Node, int Ticks)[] ends =
        [
            (segment.From, TicksAlong(sign * -point.Share)),
            (segment.To, TicksAlong(sign * (1 - point.Share))),
        ];

        // Nobody gets past a closure, however short it is.
        return ends.Where(end =>
            end.Ticks < MinPlus.Never && (distances.IsOpen(point.Segment) || end.Node == NearestNode)
        );
    }

    /// <summary><see cref="MinPlus.Never"/> if there is no way.</summary>
    public int TicksTo(RoadSite other)
    {
        var shared = HubTimes(Direction.Leaving).AsSpan(0, Cell.SharedWith(other.Cell).EndOfHubs);
        return Math.Min(DirectTicksTo(other), MinPlus.LeastSum(shared, other.HubTimes(Direction.Arriving)));
    }

    /// <summary>Along one segment, past no node.</summary>
    public int DirectTicksTo(RoadSite other)
    {
        if (other.Point.Segment != point.Segment)
        {
            return MinPlus.Never;
        }

        var share = other.Point.Share - point.Share;
        var isOnOneSide = NearestNode is not null && NearestNode == other.NearestNode;
        var isWalk = Math.Abs(share) * distances.Graph.Segments[point.Segment].Km <= WalkKm;
        return distances.IsOpen(point.Segment) || isOnOneSide || isWalk ? TicksAlong(share) : MinPlus.Never;
    }

    /// <summary>In front of a closure a truck may turn round, even in a one-way street.</summary>
    /// <param name="share">Of the segment; negative against its direction.</param>
    private int TicksAlong(double share)
    {
        var segment = distances.Graph.Segments[point.Segment];
        var isPossible =
            share >= 0 || !segment.IsOneWay || -share * segment.Km <= AtNodeKm || !distances.IsOpen(point.Segment);
        return isPossible ? (int)Math.Round(Math.Abs(share) * distances.TicksOf(point.Segment)) : MinPlus.Never;
    }

    private static void FindHubTimes(RoadSite[] sites, Direction direction)
    {
        var times = Array.ConvertAll(sites, site => site.TimesToEnds(direction));
        var visits = sites.SelectMany(
            (site, index) => CellsAbove(site.Cell).Select(cell => (Cell: cell, Times: times[index]))
        );
        foreach (
            var cell in visits
                .GroupBy(visit => visit.Cell, visit => visit.Times)
                .OrderByDescending(cell => cell.Key.Number)
        )
        {
            sites[0].PassThrough(cell.Key, direction, [.. cell]);
        }

        foreach (var (site, found) in sites.Zip(times))
        {
            Volatile.Write(ref site.hubTimes[(int)direction], found);
        }
    }

    private static IEnumerable<Cell> CellsAbove(Cell lowest)
    {
        for (var cell = lowest; cell is not null; cell = cell.Parent)
        {
            yield return cell;
        }
    }

    private int[] TimesToEnds(Direction direction)
    {
        var times = MinPlus.Filled(Cell.EndOfHubs);
        foreach (var (node, ticks) in Ends(direction))
        {
            times[distances.Dissection.HubOf[node]] = ticks;
        }

        return times;
    }

    /// <summary>Carries several sites' times from a cell's own nodes on to the rest of its front.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PassThrough(Cell cell, Direction direction, int[][] times)
    {
        var front = cell.Front;
        var rows = new int[times.Length * front.Length];
        for (var site = 0; site < times.Length; site++)
        {
            for (var index = 0; index < front.Length; index++)
            {
                rows[(site * front.Length) + index] = times[site][front[index]];
            }
        }

        var cellTimes = distances[cell];
        for (var end = front.Length; end > cell.Boundary; end -= CellTimes.NodesAtOnce)
        {
            for (var start = 0; start < rows.Length; start += front.Length)
            {
                cellTimes.Relax(rows.AsSpan(start), direction, cell.Boundary, end);
            }
        }

        for (var site = 0; site < times.Length; site++)
        {
            for (var index = 0; index < front.Length; index++)
            {
                times[site][front[index]] = rows[(site * front.Length) + index];
            }
        }
    }
}
