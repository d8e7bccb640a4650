using System.Text.Json.Serialization;
using Recovery.Routing;

namespace Recovery.Domain;

/// <summary>A point on the globe in degrees, or on a plane in kilometres.</summary>
public sealed record Place
{
    /// <summary>Of latitude, and of longitude at the equator.</summary>
    public const double KmPerDegree = 111.195;

    [JsonConstructor]
    private Place(double? lat, double? lon, double? xKm, double? yKm)
    {
        Lat = lat;
        Lon = lon;
        XKm = xKm;
        YKm = yKm;
    }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Lat { get; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Lon { get; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? XKm { get; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? YKm { get; }

    public static Place OnGlobe(double lat, double lon) => new(lat, lon, null, null);

    public static Place OnPlane(double xKm, double yKm) => new(null, null, xKm, yKm);

    /// <summary>The straight-line distance; zero where a place is unknown or the two are not of one kind.</summary>
    public static double KmBetween(Place? from, Place? to) =>
        (from, to) switch
        {
            ({ XKm: { } x1, YKm: { } y1 }, { XKm: { } x2, YKm: { } y2 }) => Math.Sqrt(
                ((x2 - x1) * (x2 - x1)) + ((y2 - y1) * (y2 - y1))
            ),
            ({ Lat: { } lat1, Lon: { } lon1 }, { Lat: { } lat2, Lon: { } lon2 }) =>
                GreatCircle.Km(lat1, lon1, lat2, lon2),
            _ => 0,
        };

    /// <summary>
    /// The place that lies <paramref name="share"/> of the way from here to <paramref name="other"/>.
    /// </summary>
    public Place Toward(Place other, double share)
    {
        double? Between(double? from, double? to) => from + (((to ?? from) - from) * share);
        return new(Between(Lat, other.Lat), Between(Lon, other.Lon), Between(XKm, other.XKm), Between(YKm, other.YKm));
    }

    internal static Place Of(RoadNode node) => OnGlobe(node.LatDegrees, node.LonDegrees);

    internal static Place? Read(Row row)
    {
        if (IsSwapped(row))
        {
            return row.Bad<Place>(
                "lat",
                "is beyond 90, and lon is not: latitude and longitude look swapped. Exchange them."
            );
        }

        if (Pair(row, "lat", 90, "lon", 180) is var (lat, lon))
        {
            return OnGlobe(lat, lon);
        }

        if (Pair(row, "x_km", 1e6, "y_km", 1e6) is var (x, y))
        {
            return OnPlane(x, y);
        }

        return null;
    }

    private static bool IsSwapped(Row row) =>
        row.Number("lat", -Row.Largest) is < -90 and >= -180 or > 90 and <= 180
        && row.Number("lon", -Row.Largest) is >= -90 and <= 90;

    private static (double, double)? Pair(
        Row row,
        string first,
        double firstLimit,
        string second,
        double secondLimit
    ) =>
        row.Text(first) is null && row.Text(second) is null
            ? null
            : (
                row.Number(first, -firstLimit, firstLimit) ?? row.Missing(first, 0.0),
                row.Number(second, -secondLimit, secondLimit) ?? row.Missing(second, 0.0)
            );
}
