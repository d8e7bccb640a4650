namespace Recovery.Domain;

/// <summary>
/// The standard normal distribution. The domain uses no package, so it has these few lines of its own.
/// </summary>
internal static class StandardNormal
{
    public const double P90 = 1.2815515655446004;

    /// <summary>The series converges fast below this, and the continued fraction above.</summary>
    private const double SeriesLimit = 3;

    private const int Terms = 30;

    public static double Density(double z) => Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);

    /// <summary>The chance of a value above <paramref name="z"/>, to six digits however small it is.</summary>
    public static double Tail(double z) => z < 0 ? 1 - Tail(-z) : Density(z) * MillsRatio(z);

    /// <summary>The tail over the density.</summary>
    private static double MillsRatio(double z)
    {
        if (z >= SeriesLimit)
        {
            var fraction = z;
            for (var depth = Terms; depth > 0; depth--)
            {
                fraction = z + (depth / fraction);
            }

            return 1 / fraction;
        }

        var sum = 0.0;
        var term = z;
        for (var power = 1; power < 2 * Terms; power += 2)
        {
            sum += term;
            term *= z * z / (power + 2);
        }

        return (0.5 / Density(z)) - sum;
    }
}
