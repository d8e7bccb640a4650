using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>
/// A reconstruction of the paper's test case: Gilroy, California, after a magnitude 6.9 earthquake on the San Andreas
/// fault.
/// </summary>
public static class Gilroy
{
    public const string Name = "gilroy";

    /// <summary>The first seed whose damage lies within two points of the paper's 60%.</summary>
    public const long DefaultSeed = 6;

    /// <summary>Stiff soil, in m/s: an assumption for the valley floor.</summary>
    private const double Vs30 = 270;

    private static readonly Network Network = GilroyNetwork.Build();
    private static readonly Earthquake Earthquake = new(
        Network,
        new Rupture(GilroyFacts.Magnitude),
        GilroyFacts.SanAndreas,
        Vs30
    );

    /// <summary>The San Andreas fault where it passes the city.</summary>
    public static IReadOnlyList<Place> Fault => GilroyFacts.SanAndreas.Points;

    /// <summary>
    /// The case with the damage of one earthquake, and the paper's number of crews waiting at the substation.
    /// </summary>
    /// <param name="medianEvent">
    /// Holds the between-event residual at zero, which narrows the spread of damage between seeds.
    /// </param>
    public static Case Draw(long seed, bool medianEvent = false)
    {
        var damaged = new Case(
            Settings.PaperModel,
            Network,
            Earthquake.Draw(seed, medianEvent),
            [new CrewProfile(new CrewId("C1")) { Place = GilroyFacts.Llagas }]
        );
        return damaged.WithCrews(damaged.CustomaryCrewCount);
    }
}
