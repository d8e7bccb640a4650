using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>Where a vertical fault meets the ground.</summary>
internal sealed class FaultTrace(params (double Lat, double Lon)[] points)
{
    public IReadOnlyList<Place> Points => [.. points.Select(point => Place.OnGlobe(point.Lat, point.Lon))];

    /// <summary>
    /// The distance to the nearest point of the trace, on a plane that touches the globe at the site.
    /// </summary>
    public double KmFrom(Place site)
    {
        var lat = site.Lat.GetValueOrDefault();
        var lon = site.Lon.GetValueOrDefault();
        var plane = points
            .Select(point =>
                (
                    X: (point.Lon - lon) * Place.KmPerDegree * double.CosPi(lat / 180),
                    Y: (point.Lat - lat) * Place.KmPerDegree
                )
            )
            .ToList();
        return plane
            .Zip(plane.Skip(1).Append(plane[^1]), (from, to) =>
            {
                var dx = to.X - from.X;
                var dy = to.Y - from.Y;
                var along =
                    (dx, dy) == (0, 0)
                        ? 0
                        : Math.Clamp(-((from.X * dx) + (from.Y * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
                return double.Hypot(from.X + (along * dx), from.Y + (along * dy));
            })
            .Min();
    }
}
