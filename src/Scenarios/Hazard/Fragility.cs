using MathNet.Numerics.Distributions;
using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>Lognormal curves for reaching minor, moderate, extensive and complete damage.</summary>
internal sealed class Fragility(params (double MedianG, double Beta)[] curves)
{
    /// <summary>Hazus 5.1, EP.S.L.U: a substation of 34.5 to 150 kV with unanchored parts.</summary>
    public static Fragility LowVoltageSubstation { get; } = new((0.13, 0.65), (0.26, 0.5), (0.34, 0.4), (0.74, 0.4));

    /// <summary>Hazus 5.1, EP.C.U: a distribution circuit with unanchored parts.</summary>
    public static Fragility Circuit { get; } = new((0.24, 0.25), (0.33, 0.2), (0.58, 0.15), (0.89, 0.15));

    public IReadOnlyList<(double MedianG, double Beta)> Curves => curves;

    /// <summary>
    /// Hazus has no curve for a transmission line or a single span, so all but substations take the circuit's.
    /// </summary>
    public static Fragility Of(Component component) =>
        component.Kind == Kinds.Substation ? LowVoltageSubstation : Circuit;

    /// <summary>Of any damage at all.</summary>
    public double ChanceAt(double pgaG) => Normal.CDF(0, 1, Math.Log(pgaG / curves[0].MedianG) / curves[0].Beta);

    /// <param name="quantile">Uniform between 0 and 1; the higher, the less damage.</param>
    // Curves cross in their tails. Stopping at the first that is not reached gives no state a negative chance.
    public DamageState StateAt(double pgaG, double quantile) =>
        (DamageState)
            curves.TakeWhile(curve => quantile < Normal.CDF(0, 1, Math.Log(pgaG / curve.MedianG) / curve.Beta)).Count();
}
