using System.Globalization;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The box around some places, with room for the roads that lead round to them.</summary>
internal sealed record RoadArea(double South, double West, double North, double East)
{
    /// <summary>The margin is a fifth of the box's longer side, and at least so many kilometres.</summary>
    private const double LeastMarginKm = 5;

    private const double ShareForMargin = 0.2;

    /// <summary>Null if none of them is on the globe.</summary>
    public static RoadArea? Around(IEnumerable<Place?> places)
    {
        var points = places
            .Where(place => place?.Lat is not null)
            .Select(place => (Lat: place!.Lat!.Value, Lon: place.Lon!.Value))
            .ToList();
        if (points.Count == 0)
        {
            return null;
        }

        var box = new RoadArea(
            points.Min(point => point.Lat),
            points.Min(point => point.Lon),
            points.Max(point => point.Lat),
            points.Max(point => point.Lon)
        );
        var shrink = double.CosPi(Math.Min(89, Math.Max(-box.South, box.North)) / 180);
        var side = Math.Max(box.North - box.South, (box.East - box.West) * shrink);
        var margin = Math.Max(LeastMarginKm / Place.KmPerDegree, ShareForMargin * side);
        return new(box.South - margin, box.West - (margin / shrink), box.North + margin, box.East + (margin / shrink));
    }

    public bool Contains(double lat, double lon) => lat >= South && lat <= North && lon >= West && lon <= East;

    public override string ToString() =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"latitude {South:0.00} to {North:0.00} and longitude {West:0.00} to {East:0.00}"
        );
}
