namespace Recovery.Rollout;

/// <summary>A weighted running mean and its standard error, by West's update.</summary>
internal readonly record struct RunningMean(double Mean, double Squares, double Weights, double SquaredWeights)
{
    /// <summary>Infinite until there are two samples.</summary>
    public double StandardError =>
        (Weights * Weights / SquaredWeights) - 1 is > 0 and var freedom
            ? Math.Sqrt(Math.Max(0, Squares) / Weights / freedom)
            : double.PositiveInfinity;

    public RunningMean With(double sample, double weight = 1)
    {
        var mean = Mean + ((sample - Mean) * (weight / (Weights + weight)));
        return new RunningMean(
            mean,
            Squares + (weight * (sample - Mean) * (sample - mean)),
            Weights + weight,
            SquaredWeights + (weight * weight)
        );
    }
}
