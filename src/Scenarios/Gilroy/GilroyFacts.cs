using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>
/// The public facts that the reconstruction of Gilroy rests on. docs/concepts/paper.md names their sources.
/// </summary>
internal static class GilroyFacts
{
    // From the paper.
    public const int People = 47_905;
    public const int Components = 327;
    public const int CellsASide = 6;
    public const double AreaKm2 = 41.9;
    public const double Magnitude = 6.9;

    /// <summary>From the California Test System.</summary>
    public static Place Llagas { get; } = Place.OnGlobe(37.007263, -121.557244);

    /// <summary>The next substation of Llagas's voltage class, which gives the feed its direction.</summary>
    public static Place GilroyFoods { get; } = Place.OnGlobe(36.998591, -121.536422);

    /// <summary>Centres of population of the city's 22 block groups in the 2010 census.</summary>
    public static (int People, double Lat, double Lon)[] BlockGroups { get; } =
    [
        (4619, 37.0289, -121.6105),
        (3107, 37.0220, -121.6047),
        (4686, 37.0240, -121.5929),
        (2609, 37.0162, -121.5932),
        (2132, 37.0282, -121.5814),
        (1758, 37.0158, -121.5797),
        (2796, 37.0241, -121.5841),
        (1719, 37.0080, -121.5773),
        (2730, 36.9995, -121.5742),
        (1857, 37.0072, -121.5841),
        (1649, 37.0026, -121.5747),
        (2753, 36.9955, -121.5688),
        (1358, 36.9877, -121.5761),
        (2061, 36.9937, -121.5951),
        (1578, 37.0058, -121.5915),
        (2555, 37.0107, -121.5925),
        (1172, 37.0096, -121.5652),
        (625, 37.0069, -121.5712),
        (2157, 37.0054, -121.5629),
        (1736, 37.0202, -121.5699),
        (2222, 37.0144, -121.5655),
        (547, 37.0116, -121.5733),
    ];

    /// <summary>The San Andreas fault where it passes the city, from the 2014 National Seismic Hazard Model.</summary>
    public static FaultTrace SanAndreas { get; } =
        new(
            (37.0235, -121.7641),
            (37.0181, -121.7591),
            (36.9871, -121.7302),
            (36.9701, -121.7094),
            (36.9334, -121.6647),
            (36.9267, -121.6534),
            (36.9047, -121.6167),
            (36.8873, -121.5928),
            (36.8453, -121.5350),
            (36.8348, -121.5206),
            (36.8040, -121.4763)
        );
}
