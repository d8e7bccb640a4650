namespace Recovery.Scenarios;

/// <summary>An earthquake's source. Angles are in degrees.</summary>
internal sealed record Rupture(
    double Magnitude,
    double Rake = 0,
    double Dip = 90,
    double WidthKm = 12,
    double TopKm = 0
);

/// <summary>A site as the ground-motion model sees it.</summary>
/// <param name="RuptureKm">To the nearest point of the rupture.</param>
/// <param name="JoynerBooreKm">To the nearest point above the rupture.</param>
/// <param name="AcrossStrikeKm">From the rupture's top edge; positive on the hanging wall.</param>
/// <param name="Vs30">The shear-wave speed of the top 30 m, in m/s.</param>
/// <param name="BasinDepthKm">The depth at which that speed reaches 1 km/s, if known.</param>
internal sealed record Site(
    double RuptureKm,
    double JoynerBooreKm,
    double AcrossStrikeKm,
    double Vs30,
    bool Vs30Inferred = true,
    double? BasinDepthKm = null
);

/// <summary>
/// Peak ground acceleration is lognormal, with one spread within an earthquake and another between earthquakes.
/// </summary>
internal readonly record struct GroundMotion(double MedianG, double WithinEvent, double BetweenEvent)
{
    public double TotalSigma => double.Hypot(WithinEvent, BetweenEvent);
}

/// <summary>
/// Abrahamson, Silva and Kamai (2014), for the peak ground acceleration of a main shock in California.
/// </summary>
internal static class Ask14
{
    private const double LinearVs30 = 660;
    private const double RockVs30 = 1180;
    private const double AmplificationVariance = 0.16;

    public static GroundMotion Pga(Rupture rupture, Site site)
    {
        var source =
            MagnitudeAndDistance(rupture.Magnitude, site.RuptureKm)
            + (rupture.Rake is > -150 and < -30 ? -0.1 * Unit(rupture.Magnitude - 4) : 0)
            + (1.1 * Math.Min(rupture.TopKm, 20) / 20)
            + HangingWall(rupture, site);

        // Soft soil amplifies strong shaking less than weak, which also narrows the spread.
        var onRock = Math.Exp(source - (0.47 * Math.Log(RockVs30 / LinearVs30)));
        var stiffness = Math.Min(site.Vs30, 1500) / LinearVs30;
        var stiff = onRock + 2.4;
        var soft = onRock + (2.4 * Math.Pow(stiffness, 1.5));
        var (soil, slope) =
            site.Vs30 >= LinearVs30
                ? (-0.47 * Math.Log(stiffness), 1)
                : (
                    (1.735 * Math.Log(stiffness)) + (1.47 * Math.Log(stiff / soft)),
                    1 - (1.47 * onRock * ((1 / soft) - (1 / stiff)))
                );

        var (small, large) = site.Vs30Inferred ? (0.754, 0.52) : (0.741, 0.501);
        var within = double.Lerp(small, large, Unit((rupture.Magnitude - 4) / 2));
        var between = 0.47 - (0.11 * Unit((rupture.Magnitude - 5) / 2));
        return new GroundMotion(
            Math.Exp(source + soil + Basin(site)),
            Math.Sqrt((((within * within) - AmplificationVariance) * slope * slope) + AmplificationVariance),
            between * slope
        );
    }

    private static double MagnitudeAndDistance(double magnitude, double ruptureKm)
    {
        var distance = double.Hypot(ruptureKm, 1 + (3.5 * Unit(magnitude - 4)));
        var beyondHinge = Math.Max(magnitude, 5) - 6.75;
        return 0.587
            + ((magnitude > 6.75 ? -0.41 : -0.1) * beyondHinge)
            - (0.015 * Math.Pow(1.75 - beyondHinge, 2))
            + ((-0.79 + (0.275 * beyondHinge)) * Math.Log(distance))
            - (0.0072 * ruptureKm)
            + (2.1541 * Math.Min(magnitude - 5, 0));
    }

    private static double HangingWall(Rupture rupture, Site site)
    {
        if (site.AcrossStrikeKm < 0 || rupture.Dip >= 90 || rupture.Magnitude <= 5.5)
        {
            return 0;
        }

        var size = rupture.Magnitude - 6.5;
        var across = site.AcrossStrikeKm / (rupture.WidthKm * double.CosPi(rupture.Dip / 180));
        return 0.6
            * ((90 - Math.Max(rupture.Dip, 30)) / 45)
            * (1 + (0.2 * size) - (size < 0 ? 0.8 * size * size : 0))
            * (across < 1 ? 0.25 + (1.5 * across) - (0.75 * across * across) : Math.Max(0, 1 - ((across - 1) / 2)))
            * Math.Max(0, 1 - (rupture.TopKm * rupture.TopKm / 100))
            * Math.Max(0, 1 - (site.JoynerBooreKm / 30));
    }

    private static double Basin(Site site)
    {
        if (site.BasinDepthKm is not { } depth)
        {
            return 0;
        }

        var usualDepth =
            Math.Pow((Math.Pow(site.Vs30, 4) + Math.Pow(610, 4)) / (Math.Pow(1360, 4) + Math.Pow(610, 4)), -7.67 / 4)
            / 1000;
        var scale =
            0.1
            - (0.05 * (Unit((site.Vs30 - 150) / 100) + Unit((site.Vs30 - 250) / 150) + Unit((site.Vs30 - 400) / 300)));
        return scale * Math.Log((depth + 0.01) / (usualDepth + 0.01));
    }

    private static double Unit(double value) => Math.Clamp(value, 0, 1);
}
