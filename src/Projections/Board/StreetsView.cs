using Recovery.Domain;
using Recovery.Routing;

namespace Recovery.Projections;

/// <summary>A part of the globe, in degrees.</summary>
internal sealed record Bounds(double West, double South, double East, double North)
{
    public bool Overlaps(Bounds other) =>
        West <= other.East && other.West <= East && South <= other.North && other.South <= North;
}

/// <param name="Major">Is it a tertiary road or better?</param>
/// <param name="Points">Longitudes and latitudes in turn.</param>
internal sealed record Street(bool Major, List<double> Points);

/// <summary>
/// The case's roads within some bounds, in as much detail as a screen can show. Major roads go first.
/// </summary>
internal static class StreetsView
{
    /// <summary>A browser draws these in a few frames.</summary>
    private const int MaxPoints = 30_000;

    /// <summary>Points that are closer than the width divided by this fall on about the same pixel.</summary>
    private const double Resolution = 1000;

    public static List<Street> Of(RoadMap map, Bounds bounds)
    {
        var tolerance = (bounds.East - bounds.West) / Resolution;
        var streets = new List<Street>();
        var points = 0;
        foreach (var way in map.Ways.Where(way => bounds.Overlaps(BoundsOf(map, way))).OrderBy(way => way.Class))
        {
            var street = new Street(way.Class < RoadClass.Unclassified, Thinned(map, way, tolerance));
            points += street.Points.Count / 2;
            if (points > MaxPoints)
            {
                break;
            }

            streets.Add(street);
        }

        return streets;
    }

    private static Bounds BoundsOf(RoadMap map, RoadWay way) =>
        new(
            way.Nodes.Min(node => map.Nodes[node].LonDegrees),
            way.Nodes.Min(node => map.Nodes[node].LatDegrees),
            way.Nodes.Max(node => map.Nodes[node].LonDegrees),
            way.Nodes.Max(node => map.Nodes[node].LatDegrees)
        );

    private static List<double> Thinned(RoadMap map, RoadWay way, double tolerance)
    {
        var points = new List<double>();
        foreach (var (index, number) in way.Nodes.Index())
        {
            var node = map.Nodes[number];
            var isEnd = index == 0 || index == way.Nodes.Length - 1;
            if (isEnd || double.Hypot(node.LonDegrees - points[^2], node.LatDegrees - points[^1]) > tolerance)
            {
                points.AddRange([node.LonDegrees, node.LatDegrees]);
            }
        }

        return points;
    }
}
