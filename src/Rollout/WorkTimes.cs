using MathNet.Numerics.Distributions;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>How real work relates to expected work. The planner and the simulated field share this model, and nothing else.</summary>
public static class WorkTimes
{
    /// <summary>Real over expected work at a quantile between 0 and 1. Its mean over all quantiles is 1.</summary>
    public static double Factor(RepairTimes model, double sigma, double quantile) => model switch
    {
        RepairTimes.Exponential => -Math.Log(1 - quantile),
        RepairTimes.Lognormal => Math.Exp((sigma * Normal.InvCDF(0, 1, quantile)) - (sigma * sigma / 2)),
        _ => 1,
    };
}
