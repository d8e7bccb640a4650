namespace Recovery.Routing;

/// <summary>Distances on the globe, by the haversine formula.</summary>
internal static class GreatCircle
{
    private const double EarthRadiusKm = 6371.0088;

    public static double Km(RoadNode from, RoadNode to) =>
        Km(from.LatDegrees, from.LonDegrees, to.LatDegrees, to.LonDegrees);

    public static double Km(double lat1, double lon1, double lat2, double lon2)
    {
        var north = double.SinPi((lat2 - lat1) / 360);
        var east = double.SinPi((lon2 - lon1) / 360);
        var haversine = (north * north) + (double.CosPi(lat1 / 180) * double.CosPi(lat2 / 180) * east * east);
        return 2 * EarthRadiusKm * Math.Asin(Math.Min(1, Math.Sqrt(haversine)));
    }
}
