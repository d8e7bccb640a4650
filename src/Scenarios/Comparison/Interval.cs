using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Recovery.Scenarios;

/// <summary>A mean and its 95% confidence interval by Student's t. One sample gives no interval.</summary>
public sealed record Interval(double Mean, double? Low, double? High)
{
    /// <summary>
    /// Null if a sample is missing: a mean of only the recoveries that got there would flatter the policy.
    /// </summary>
    internal static Interval? Of(IEnumerable<double?> samples)
    {
        var values = samples.ToList();
        if (values.Contains(null))
        {
            return null;
        }

        var mean = values.Mean();
        var reach =
            values.Count < 2
                ? (double?)null
                : StudentT.InvCDF(0, 1, values.Count - 1, 0.975) * values.StandardDeviation() / Math.Sqrt(values.Count);
        return new Interval(mean, mean - reach, mean + reach);
    }
}
