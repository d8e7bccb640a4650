using Recovery.Routing;

namespace Recovery.Domain;

/// <summary>
/// Where a place meets the roads. The two differ on a street that can only be left, or only be entered.
/// </summary>
internal readonly record struct RoadEntrance(RoadPoint Leaving, RoadPoint Arriving, int Land);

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

    /// <summary>A place this near to the middle of a motorway's lanes is on them.</summary>
    private const double LanesKm = 0.008;

    /// <summary>A place this near to the line of a bridge, a tunnel or a ferry is a truck on its way there.</summary>
    private const double OnLineKm = 0.0005;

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

    /// <summary>Null if the place is far from the main network.</summary>
    public RoadEntrance? Snap(Place place)
    {
        if (EntranceAmong(place, CanJoin) is { } entrance)
        {
            return entrance;
        }

        var hasOpenRoad = Nearest(place, point => CanJoin(point, Direction.Arriving)) is not null;
        return hasOpenRoad ? null : EntranceAmong(place, IsOnLand);
    }

    public bool HasRoadNear(Place place) => Nearest(place, point => IsOnLand(point, Direction.Arriving)) is not null;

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

    private RoadWay WayOf(RoadPoint point) => graph.Ways[graph.Segments[point.Segment].Way];

    private bool CanJoin(RoadPoint point, Direction direction) =>
        WayOf(point).Roadside switch
        {
            Roadside.Open => true,
            Roadside.Fenced => point.OffKm <= LanesKm,
            _ => direction == Direction.Leaving && point.OffKm <= OnLineKm,
        };

    /// <summary>With no other road near, a motorway or a bridge is a better guess than the straight line.</summary>
    private bool IsOnLand(RoadPoint point, Direction direction) =>
        WayOf(point).FerrySeconds == 0 || point.OffKm <= OnLineKm;

    private RoadEntrance? EntranceAmong(Place place, Func<RoadPoint, Direction, bool> fits)
    {
        if (Nearest(place, point => fits(point, Direction.Leaving)) is not { } first)
        {
            return null;
        }

        var reached = fits(first, Direction.Arriving) ? first : Nearest(place, each => fits(each, Direction.Arriving));
        if (reached is not { } last)
        {
            return null;
        }

        RoadPoint? PointFor(RoadPoint nearest, Direction direction, int land)
        {
            var point = graph.Serves(nearest.Segment, direction, land)
                ? nearest
                : Nearest(place, each => graph.Serves(each.Segment, direction, land) && fits(each, direction));
            return point?.OffKm <= last.OffKm + WalkKm ? point : null;
        }

        RoadEntrance? On(int land) =>
            PointFor(first, Direction.Leaving, land) is { } leaving
            && PointFor(last, Direction.Arriving, land) is { } arriving
                ? new(leaving, arriving, land)
                : null;

        var own = graph.LandOf(graph.Segments[last.Segment].From);
        return On(RoadGraph.Mainland) ?? (own > RoadGraph.Mainland ? On(own) : null);
    }

    private RoadPoint? Nearest(Place place, Func<RoadPoint, bool> counts)
    {
        for (var km = SquareKm / 2; km <= MaxOffKm && place.Lat is not null; km *= 2)
        {
            if (Within(place, km).Where(counts).ToList() is [_, ..] near)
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
