using System.Collections.Immutable;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>
/// A scenario earthquake over a network: ASK14's median shaking, correlated residuals, then fragility curves.
/// </summary>
internal sealed class Earthquake
{
    /// <summary>Within-event residuals h km apart correlate as exp(−3h / 8.5) (Jayaram and Baker 2009).</summary>
    public const double CorrelationRangeKm = 8.5;

    private readonly ImmutableArray<Component> components;
    private readonly GroundMotion[] motions;
    private readonly Matrix<double> correlating;

    /// <param name="network">With every component at a geographic place of its own.</param>
    public Earthquake(Network network, Rupture rupture, FaultTrace trace, double vs30)
    {
        components = network.Components;
        motions =
        [
            .. components
                .Select(component => trace.KmFrom(component.Place!))
                .Select(km => Ask14.Pga(rupture, new Site(km, km, -km, vs30))),
        ];
        correlating = Matrix<double>
            .Build.Dense(components.Length, components.Length, (i, j) =>
                Math.Exp(-3 * Place.KmBetween(components[i].Place, components[j].Place) / CorrelationRangeKm)
            )
            .Cholesky()
            .Factor;
    }

    /// <param name="medianEvent">
    /// Holds the between-event residual at zero: an earthquake of average strength for its magnitude.
    /// </param>
    public ImmutableArray<Damage> Draw(long seed, bool medianEvent)
    {
        var dice = new Dice(seed).For("earthquake");
        double Gaussian(Dice die) => Normal.InvCDF(0, 1, die.NextShare());

        var between = medianEvent ? 0 : Gaussian(dice.For("between"));
        var within =
            correlating
            * Vector<double>.Build.Dense(components.Length, index => Gaussian(dice.For("within").For(index)));
        return
        [
            .. components
                .Select(
                    (component, index) =>
                    {
                        var motion = motions[index];
                        var pgaG =
                            motion.MedianG
                            * Math.Exp((between * motion.BetweenEvent) + (within[index] * motion.WithinEvent));
                        return new Damage(
                            component.Id,
                            Fragility.Of(component).StateAt(pgaG, dice.For("luck").For(index).NextShare())
                        );
                    }
                )
                .Where(damage => damage.State != DamageState.None),
        ];
    }
}
