using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A closure in force, for the map.</summary>
/// <param name="Segments">Each is the longitude and latitude of one end, and then of the other.</param>
internal sealed record ClosureRow(ClosedRoad Road, List<double[]> Segments)
{
    private const int MaxSegments = 2000;

    public static Dictionary<string, ClosureRow> AllOf(RecoveryState state)
    {
        if (state.Case.Roads is not { } map)
        {
            return [];
        }

        double[] EndsOf(int segment)
        {
            var from = map.Nodes[map.Graph.Segments[segment].From];
            var to = map.Nodes[map.Graph.Segments[segment].To];
            return [from.LonDegrees, from.LatDegrees, to.LonDegrees, to.LatDegrees];
        }

        return state
            .RoadClosures.InForce(map)
            .Select(closure => new ClosureRow(
                ClosedRoad.Of(closure.Key),
                [.. closure.Take(MaxSegments).Select(EndsOf)]
            ))
            .ToDictionary(row =>
                FormattableString.Invariant($"{row.Road.Way} {row.Road.Lat} {row.Road.Lon} {row.Road.RadiusM}")
            );
    }
}
