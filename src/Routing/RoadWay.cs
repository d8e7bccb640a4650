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
internal sealed record RoadWay(long Id, RoadClass Class, bool IsOneWay, int[] Nodes)
{
    /// <summary>A week.</summary>
    public const int MaxFerrySeconds = 7 * 24 * 3600;

    public Roadside Roadside { get; init; }

    /// <summary>From end to end, whatever the speed of its class; 0 for a road.</summary>
    public int FerrySeconds { get; init; }
}

/// <summary>Whether a truck can get from a way to the land beside it. Journals hold these numbers.</summary>
internal enum Roadside
{
    Open,

    /// <summary>A motorway: only what is on the road itself is reached from it.</summary>
    Fenced,

    /// <summary>A bridge, a tunnel or a ferry: what seems to be on it is below or above it.</summary>
    None,
}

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
