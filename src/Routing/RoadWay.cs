namespace Recovery.Routing;

/// <summary>A point of a road, in millionths of a degree.</summary>
internal readonly record struct RoadNode(int Lat, int Lon)
{
    private const double PerDegree = 1e6;

    public double LatDegrees => Lat / PerDegree;

    public double LonDegrees => Lon / PerDegree;

    public static RoadNode At(double lat, double lon) =>
        new((int)Math.Round(lat * PerDegree), (int)Math.Round(lon * PerDegree));
}

/// <param name="Id">OpenStreetMap's. The pieces of a way that leaves the map and comes back share it.</param>
/// <param name="Nodes">By their numbers in the map. A one-way street runs in this order.</param>
internal sealed record RoadWay(long Id, RoadClass Class, bool IsOneWay, int[] Nodes);

/// <summary>
/// The values of OpenStreetMap's <c>highway</c> tag that a truck can drive. Journals hold these numbers.
/// </summary>
internal enum RoadClass
{
    Motorway,
    Trunk,
    Primary,
    Secondary,
    Tertiary,
    MotorwayLink,
    TrunkLink,
    PrimaryLink,
    SecondaryLink,
    TertiaryLink,
    Unclassified,
    Residential,
    LivingStreet,
    Service,
    Track,
    Road,
}
