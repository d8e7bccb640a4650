using MathNet.Numerics.Distributions;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>How one job's work varies around its expected hours.</summary>
internal readonly record struct WorkSpread(RepairTimes RepairTimes, double Sigma);

/// <summary>
/// How real work relates to expected work. The planner and the simulated field share this model, and nothing else.
/// </summary>
public static class WorkTimes
{
    /// <summary>Real over expected work at a quantile between 0 and 1. Its mean over all quantiles is 1.</summary>
    public static double Factor(RepairTimes model, double sigma, double quantile) =>
        model switch
        {
            RepairTimes.Exponential => -Math.Log(1 - quantile),
            RepairTimes.Lognormal => Math.Exp((sigma * Normal.InvCDF(0, 1, quantile)) - (sigma * sigma / 2)),
            _ => 1,
        };

    /// <summary>
    /// The expected work that is left of a job that has not ended after <paramref name="worked"/> hours. Never
    /// negative.
    /// </summary>
    internal static double MeanHoursLeft(WorkSpread spread, double expected, double worked)
    {
        if (worked == 0 || spread.RepairTimes == RepairTimes.Exponential)
        {
            return expected;
        }

        if (StandardScoreOfTimeSpent(spread, expected, worked) is not { } z)
        {
            return Job.HoursLeft(spread.RepairTimes, expected, worked);
        }

        return (expected * Normal.CDF(0, 1, spread.Sigma - z) / Normal.CDF(0, 1, -z)) - worked;
    }

    /// <summary>The work that is left at a quantile between 0 and 1.</summary>
    internal static double HoursLeftAt(WorkSpread spread, double expected, double worked, double quantile)
    {
        if (worked == 0 || spread.RepairTimes == RepairTimes.Exponential)
        {
            return expected * Factor(spread.RepairTimes, spread.Sigma, quantile);
        }

        if (StandardScoreOfTimeSpent(spread, expected, worked) is not { } z)
        {
            return MeanHoursLeft(spread, expected, worked);
        }

        return Math.Max(
            0,
            worked * (Math.Exp(spread.Sigma * (-Normal.InvCDF(0, 1, Normal.CDF(0, 1, -z) * (1 - quantile)) - z)) - 1)
        );
    }

    /// <summary>
    /// The time spent, in standard deviations of lognormal work; null for fixed work, and so far out that the model has
    /// nothing to say.
    /// </summary>
    private static double? StandardScoreOfTimeSpent(WorkSpread spread, double expected, double worked) =>
        spread is { RepairTimes: RepairTimes.Lognormal, Sigma: > 0 and var sigma }
        && (Math.Log(worked / expected) / sigma) + (sigma / 2) is < 20 and var z
            ? z
            : null;
}
