using Recovery.Domain;
using Recovery.Routing;

namespace Recovery.Projections;

/// <summary>A closure that a crew must know of on its drive.</summary>
/// <param name="Place">A point of the closed road, near the way.</param>
/// <param name="IsOnDirectWay">The quickest drive would use it, if no road were closed.</param>
internal sealed record ClosureOnWay(ClosedRoad Road, Place Place, bool IsOnDirectWay)
{
    /// <summary>A few blocks, which is how far a driver strays to get round an obstacle.</summary>
    private const double NearKm = 0.5;

    /// <summary>A way is looked along at points that are at most this far apart.</summary>
    private const double StepKm = 0.1;

    /// <summary>Those near the crew's way or the direct one. Where its start is not known, near its job.</summary>
    public static List<ClosureOnWay> AllOf(RecoveryState state, Crew crew)
    {
        if (state.Case.Roads is not { } map || crew.Destination is not { } component)
        {
            return [];
        }

        var closures = state.RoadClosures.InForce(map);
        var to = crew.DeviceTask is { } task ? task.To : state.Jobs[component].Place;
        if (closures.Count == 0 || to?.Lat is null)
        {
            return [];
        }

        var from = Drive.StartOf(state, crew, component).From is { Lat: not null } start ? start : to;
        var direct = state.Travel is RoadTravel roads
            ? map.TravelFor(roads.Conditions with { Closed = ClosedSegments.None }).DriveBetween(from, to)
            : null;
        var near = PointsOf(state.Travel.WayBetween(from, to))
            .Concat(PointsOf(direct?.Places ?? []))
            .SelectMany(place => map.Index.Within(place, NearKm))
            .ToLookup(point => point.Segment);
        return
        [
            .. from closure in closures
            let points = closure.SelectMany(segment => near[segment]).ToList()
            where points.Count > 0
            let isOnDirectWay = direct?.Uses(new ClosedSegments([.. closure.Order()])) ?? false
            orderby isOnDirectWay descending
            select new ClosureOnWay(
                ClosedRoad.Of(closure.Key),
                map.Index.PlaceOf(points.MinBy(point => point.OffKm)),
                isOnDirectWay
            ),
        ];
    }

    private static IEnumerable<Place> PointsOf(IEnumerable<Place> way) =>
        from leg in way.Zip(way.Skip(1))
        let steps = 1 + (int)(Place.KmBetween(leg.First, leg.Second) / StepKm)
        from step in Enumerable.Range(0, steps + 1)
        select leg.First.Toward(leg.Second, (double)step / steps);
}
