using MathNet.Numerics.Distributions;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>A vertical strike-slip earthquake by ASK14, for a network of any size.</summary>
/// <param name="Fault">
/// The trace of the rupture, or one point for its epicentre; empty where <paramref name="DistanceKm"/> is given.
/// </param>
/// <param name="DistanceKm">From the rupture to every component alike.</param>
public sealed record ScenarioQuake(double Magnitude, IReadOnlyList<Place> Fault, double? DistanceKm, double Vs30)
{
    /// <summary>Stiff soil, in m/s.</summary>
    public const double UsualVs30 = 270;

    private const int Waves = 256;

    /// <summary>
    /// Holds the between-event residual at zero: an earthquake of average strength for its magnitude.
    /// </summary>
    public bool IsMedianEvent { get; init; }

    /// <summary>The shaking in g at each component; null for one whose distance from the fault is not known.</summary>
    public Func<Component, double?> Shaking(long seed)
    {
        var dice = new Dice(seed).For("earthquake");
        var between = IsMedianEvent ? 0 : Normal.InvCDF(0, 1, dice.For("between").NextShare());
        var within = Residuals(dice.For("waves"));
        var trace = new FaultTrace([.. Fault.Select(place => (place.Lat!.Value, place.Lon!.Value))]);
        return part =>
        {
            var knownKm = DistanceKm ?? (part.Place?.Lat is null ? null : trace.KmFrom(part.Place));
            if (knownKm is not { } km)
            {
                return null;
            }

            var motion = Ask14.Pga(new Rupture(Magnitude), new Site(km, km, -km, Vs30));
            return motion.MedianG
                * Math.Exp((between * motion.BetweenEvent) + (within(part.Place) * motion.WithinEvent));
        };
    }

    /// <summary>
    /// A standard normal field with exponential correlation, as a sum of plane waves whose wave vectors follow that
    /// correlation's spectrum, the Cauchy distribution. Its cost is linear in the places, where a Cholesky factor's is
    /// cubic.
    /// </summary>
    internal static Func<Place?, double> Residuals(Dice dice)
    {
        double Gaussian() => Normal.InvCDF(0, 1, dice.NextShare());

        var waves = new (double X, double Y, double Z, double Phase)[Waves];
        for (var wave = 0; wave < Waves; wave++)
        {
            var scale = 3 / Earthquake.CorrelationRangeKm / Math.Abs(Gaussian());
            waves[wave] = (scale * Gaussian(), scale * Gaussian(), scale * Gaussian(), Math.Tau * dice.NextShare());
        }

        return place =>
        {
            const double RadiusKm = Place.KmPerDegree * 180 / Math.PI;
            var (x, y, z) = place is { Lat: { } lat, Lon: { } lon }
                ? (
                    RadiusKm * double.CosPi(lat / 180) * double.CosPi(lon / 180),
                    RadiusKm * double.CosPi(lat / 180) * double.SinPi(lon / 180),
                    RadiusKm * double.SinPi(lat / 180)
                )
                : (place?.XKm ?? 0, place?.YKm ?? 0, 0);
            return Math.Sqrt(2.0 / Waves)
                * waves.Sum(wave => Math.Cos((wave.X * x) + (wave.Y * y) + (wave.Z * z) + wave.Phase));
        };
    }
}
