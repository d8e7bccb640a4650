namespace Recovery.Domain;

/// <summary>How far work strays from what a crew on site has said is left of it.</summary>
internal static class EstimateLearning
{
    /// <summary>Eight in ten jobs then take 0.65 to 1.4 times the crew's figure. It is an assumption.</summary>
    private const double PriorSigma = 0.3;

    /// <summary>The prior counts for as much as this many estimates.</summary>
    private const int PriorCount = 4;

    /// <summary>A job that nobody closed must not widen every other's band for long.</summary>
    private static readonly double FurthestOff = Math.Log(5);

    /// <summary>The spread of what is left of the job, if work is lognormal.</summary>
    public static double SigmaOf(this RecoveryState state, Job job) =>
        job.Estimate is null ? job.Sigma ?? state.Settings.Sigma : SigmaOfEstimates(state);

    /// <summary>It is taken about the crews' figures, so figures that are always too low widen it too.</summary>
    public static double SigmaOfEstimates(RecoveryState state)
    {
        var prior = Math.Min(PriorSigma, state.Settings.Sigma);
        var errors = state.Settings.IsLearning ? state.Timings.Estimates : FieldTimings.None.Estimates;
        var squares = errors.Sum(error =>
            error.Value * Math.Pow(Math.Min(FurthestOff, Math.Abs(FieldTimings.LogarithmAt(error.Key))), 2)
        );
        return Math.Round(Math.Sqrt(((PriorCount * prior * prior) + squares) / (PriorCount + errors.Values.Sum())), 2);
    }
}
