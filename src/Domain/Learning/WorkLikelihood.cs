namespace Recovery.Domain;

/// <summary>
/// The slope and the curvature of the log-likelihood of one group's repairs. A repair is either drawn from the model
/// or is a slip of any length, such as a job that nobody closed, and it counts by the chance that it is no slip.
/// </summary>
internal static class WorkLikelihood
{
    private const double ShareOfSlips = 0.01;

    /// <summary>A slip is as likely anywhere from a thousandth to a thousand times the expected work.</summary>
    private const double DensityOfSlip = 1 / 14.0;

    private const double ChanceThatSlipIsLonger = 0.5;

    /// <summary>Beyond this many standard deviations the normal tail is too small to divide by.</summary>
    private const double FurthestScore = 30;

    /// <param name="logMedian">Of real over expected work.</param>
    /// <param name="doubt">The variance of <paramref name="logMedian"/>, which makes a far-off repair less odd.</param>
    /// <returns>For the median's logarithm, and for sigma's.</returns>
    public static (Slope Scale, Slope Spread) OfLognormal(
        List<Observed> sample,
        double logMedian,
        double sigma,
        double doubt
    )
    {
        var scale = default(Slope);
        var spread = default(Slope);
        var widened = Math.Sqrt((sigma * sigma) + doubt);
        foreach (var (logRatio, count, isUnderWay) in sample)
        {
            var z = Math.Clamp((logRatio - logMedian) / sigma, -FurthestScore, FurthestScore);
            var odd = (logRatio - logMedian) / widened;
            if (isUnderWay)
            {
                var weight = count * ChanceOfNoSlip(StandardNormal.Tail(odd), ChanceThatSlipIsLonger);
                var hazard = StandardNormal.Density(z) / StandardNormal.Tail(z);
                var curvature = hazard * (hazard - z);
                scale = scale.Plus(weight, hazard / sigma, curvature / (sigma * sigma));
                spread = spread.Plus(weight, z * hazard, Math.Max(0, (z * hazard) + (z * z * curvature)));
            }
            else
            {
                var weight = count * ChanceOfNoSlip(StandardNormal.Density(odd) / widened, DensityOfSlip);
                scale = scale.Plus(weight, z / sigma, 1 / (sigma * sigma));
                spread = spread.Plus(weight, (z * z) - 1, 2);
            }
        }

        // Repairs lie nearer to a median that was fitted to them than to the true one.
        return (scale, spread.Plus(1, doubt * scale.Curvature, 0));
    }

    /// <param name="logMean">Of real over expected work.</param>
    public static Slope OfExponential(List<Observed> sample, double logMean)
    {
        var scale = default(Slope);
        foreach (var (logRatio, count, isUnderWay) in sample)
        {
            var multiple = Math.Exp(Math.Min(logRatio - logMean, FurthestScore));
            var survival = Math.Exp(-multiple);
            scale = isUnderWay
                ? scale.Plus(count * ChanceOfNoSlip(survival, ChanceThatSlipIsLonger), multiple, multiple)
                : scale.Plus(count * ChanceOfNoSlip(multiple * survival, DensityOfSlip), multiple - 1, multiple);
        }

        return scale;
    }

    private static double ChanceOfNoSlip(double byModel, double bySlip) =>
        (1 - ShareOfSlips) * byModel / (((1 - ShareOfSlips) * byModel) + (ShareOfSlips * bySlip));

    /// <param name="Curvature">Negated, so that it is a precision.</param>
    internal readonly record struct Slope(double Rise, double Curvature)
    {
        public Slope Plus(double weight, double rise, double curvature) =>
            new(Rise + (weight * rise), Curvature + (weight * curvature));

        /// <summary>The normal likelihood with this slope and curvature at <paramref name="value"/>.</summary>
        public Evidence At(double value) => new(Curvature, (Curvature * value) + Rise);
    }
}
