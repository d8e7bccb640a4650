namespace Recovery.Rollout;

/// <summary>A running mean and its standard error, by Welford's update.</summary>
internal readonly record struct Tally(int Count, double Mean, double Squares)
{
    /// <summary>Infinite until there are two samples.</summary>
    public double StandardError => Count < 2 ? double.PositiveInfinity : Math.Sqrt(Squares / (Count - 1) / Count);

    public Tally With(double sample)
    {
        var mean = Mean + ((sample - Mean) / (Count + 1));
        return new Tally(Count + 1, mean, Squares + ((sample - Mean) * (sample - mean)));
    }
}
