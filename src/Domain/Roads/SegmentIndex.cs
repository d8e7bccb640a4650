using Recovery.Routing;

namespace Recovery.Domain;

/// <summary>
/// Where a place meets the roads. The two differ on a street that can only be left, or only be entered.
/// </summary>
internal readonly record struct RoadEntrance(RoadPoint Leaving, RoadPoint Arriving);

/// <summary>Finds the roads near a place, through a grid of squares.</summary>
internal sealed class SegmentIndex
{
    /// <summary>A place that is farther from the main network is not driven to by road.</summary>
    public const double MaxOffKm = 2;

    /// <summary>
    /// A place on a cut-off piece, such as a yard whose gate is not mapped, is still reached by a road that is this
    /// much farther away.
    /// </summary>
    private const double WalkKm = 0.1;

    private const double SquareKm = 0.25;

    private readonly RoadGraph graph;
    private readonly double kmPerDegreeEast;

    /// <summary>Sorted, each beside a segment that runs through it.</summary>
    private readonly long[] squares;
    private readonly int[] segments;

    public SegmentIndex(RoadGraph graph)
    {
        this.graph = graph;

        // Measured where degrees are narrowest, so that no square is less than its size.
        kmPerDegreeEast = KmPerDegreeEastAt(graph.Nodes.Max(node => Math.Abs(node.LatDegrees)));
        List<long> keys = [];
        List<int> numbers = [];
        foreach (var (number, segment) in graph.Segments.Index())
        {
            var steps = (int)(segment.Km / SquareKm) + 1;
            for (var step = 0; step <= steps; step++)
            {
                var (row, column) = SquareOf(PlaceOf(new RoadPoint(number, (double)step / steps, 0)));
                if (step == 0 || keys[^1] != KeyOf(row, column))
                {
                    keys.Add(KeyOf(row, column));
                    numbers.Add(number);
                }
            }
        }

        squares = [.. keys];
        segments = [.. numbers];
        Array.Sort(squares, segments);
    }

    /// <summary>Null if the place is far from the main network, or on a cut-off piece.</summary>
    public RoadEntrance? Snap(Place place)
    {
        if (Nearest(place, _ => true) is not { } nearest)
        {
            return null;
        }

        RoadPoint? PointFor(Direction direction)
        {
            var point = graph.Serves(nearest.Segment, direction)
                ? nearest
                : Nearest(place, segment => graph.Serves(segment, direction));
            return point?.OffKm <= nearest.OffKm + WalkKm ? point : null;
        }

        return (PointFor(Direction.Leaving), PointFor(Direction.Arriving)) is ({ } leaving, { } arriving)
            ? new(leaving, arriving)
            : null;
    }

    public bool HasRoadNear(Place place) => Nearest(place, _ => true) is not null;

    /// <summary>Each segment that comes within so many kilometres. Some come twice.</summary>
    public IEnumerable<RoadPoint> Within(Place place, double km)
    {
        // A segment is listed at points a square apart, so it may pass through a square that does not list it.
        var reach = (int)(km / SquareKm) + 2;
        var (row, column) = SquareOf(place);
        for (var each = row - reach; each <= row + reach; each++)
        {
            var last = KeyOf(each, column + reach);
            for (
                var index = FirstAtOrAfter(KeyOf(each, column - reach));
                index < squares.Length && squares[index] <= last;
                index++
            )
            {
                if (PointOn(segments[index], place) is var point && point.OffKm <= km)
                {
                    yield return point;
                }
            }
        }
    }

    public Place PlaceOf(RoadPoint point)
    {
        var segment = graph.Segments[point.Segment];
        return Place.Of(graph.Nodes[segment.From]).Toward(Place.Of(graph.Nodes[segment.To]), point.Share);
    }

    private RoadPoint? Nearest(Place place, Func<int, bool> counts)
    {
        for (var km = SquareKm / 2; km <= MaxOffKm && place.Lat is not null; km *= 2)
        {
            if (Within(place, km).Where(point => counts(point.Segment)).ToList() is [_, ..] near)
            {
                return near.MinBy(point => (point.OffKm, point.Segment));
            }
        }

        return null;
    }

    public RoadPoint PointOn(int number, Place place)
    {
        var lat = place.Lat!.Value;
        var lon = place.Lon!.Value;
        var kmEast = KmPerDegreeEastAt(lat);
        (double X, double Y) Offset(int node) =>
            ((graph.Nodes[node].LonDegrees - lon) * kmEast, (graph.Nodes[node].LatDegrees - lat) * Place.KmPerDegree);

        var from = Offset(graph.Segments[number].From);
        var to = Offset(graph.Segments[number].To);
        var east = to.X - from.X;
        var north = to.Y - from.Y;
        var squared = (east * east) + (north * north);
        var share = squared == 0 ? 0 : Math.Clamp(-((from.X * east) + (from.Y * north)) / squared, 0, 1);
        var x = from.X + (share * east);
        var y = from.Y + (share * north);
        return new RoadPoint(number, share, Math.Sqrt((x * x) + (y * y)));
    }

    private int FirstAtOrAfter(long key)
    {
        var low = 0;
        var high = squares.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            low = squares[middle] < key ? middle + 1 : low;
            high = squares[middle] < key ? high : middle;
        }

        return low;
    }

    private (int Row, int Column) SquareOf(Place place) =>
        (
            (int)((place.Lat!.Value + 90) * Place.KmPerDegree / SquareKm),
            (int)((place.Lon!.Value + 180) * kmPerDegreeEast / SquareKm)
        );

    private static long KeyOf(int row, int column) => ((long)row << 32) + column;

    private static double KmPerDegreeEastAt(double lat) => Place.KmPerDegree * double.CosPi(lat / 180);
}
