using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// The current state as RFC 7946 features, each with a <c>layer</c>. A place on a plane is no place on the globe, so it
/// has no geometry.
/// </summary>
public static class GeoJsonView
{
    public const string MediaType = "application/geo+json";

    public static object Of(RecoveryState state) => Of(state, new VehiclePositions());

    internal static object Of(RecoveryState state, VehiclePositions vehicles)
    {
        var network = state.Case.Network;
        var energized = state.LiveOrInService();
        var jobs = JobView.AllOf(state).ToDictionary(job => job.Component);
        var components = network.Components.Select(
            (part, index) =>
                Point(
                    part.Place,
                    new
                    {
                        Layer = "component",
                        part.Id,
                        part.Kind,
                        part.Customers,
                        Power = energized[index],
                        Open = state.IsOpenSwitch(part),
                        Damage = jobs.GetValueOrDefault(part.Id)?.State ?? DamageState.None,
                        jobs.GetValueOrDefault(part.Id)?.Crew,
                        part.Place?.XKm,
                        part.Place?.YKm,
                        part.Area,
                        part.Lifeline.Network,
                    }
                )
        );
        var links =
            from part in network.Components.Index()
            from other in network.NeighboursOf(part.Index).ToArray().Where(other => other > part.Index)
            let ends = new[] { Position(part.Item.Place), Position(network.Components[other].Place) }
            where !ends.Contains(null)
            select Feature(
                new { Type = "LineString", Coordinates = ends },
                new
                {
                    Layer = "link",
                    From = part.Item.Id,
                    To = network.Components[other].Id,
                    Power = energized[part.Index] && energized[other],
                    part.Item.Lifeline.Network,
                }
            );
        var tickets = jobs
            .Values.Where(job => job.State is null)
            .Select(job =>
                Point(
                    job.Place,
                    new
                    {
                        Layer = "ticket",
                        Id = job.Component,
                        job.Customers,
                        job.Urgent,
                        job.BlockedBy,
                        job.Crew,
                        job.BlockedUntil,
                        job.NotBefore,
                        job.Area,
                        job.Guard,
                        job.Record?.Cause,
                    }
                )
            );
        var crews = state.ListedCrews.Select(crew =>
            Point(
                vehicles.PlaceOf(state, crew),
                new
                {
                    Layer = "crew",
                    crew.Id,
                    Status = state.StatusOf(crew),
                    crew.Holding?.Component,
                    Guards = crew.DeviceTask is { IsGuard: true } ? crew.Destination : null,
                    crew.Company,
                }
            )
        );
        return new { Type = "FeatureCollection", Features = components.Concat(links).Concat(tickets).Concat(crews) };
    }

    private static double[]? Position(Place? place) => place is { Lat: { } lat, Lon: { } lon } ? [lon, lat] : null;

    private static object Point(Place? place, object properties) =>
        Feature(Position(place) is { } at ? new { Type = "Point", Coordinates = at } : null, properties);

    private static object Feature(object? geometry, object properties) =>
        new
        {
            Type = "Feature",
            Geometry = geometry,
            Properties = properties,
        };
}
