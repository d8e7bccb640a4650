namespace Recovery.Domain;

/// <summary>How severe the storm is, and how many dark customers report.</summary>
/// <param name="Severities">Equally likely factors on every prior. They stand for its posterior.</param>
internal sealed record LearnedStorm(double[] Severities, double ReportShare)
{
    public double Severity => Severities[Severities.Length / 2];
}

/// <summary>
/// Learns both by Laplace's approximation, as <see cref="WorkPosterior"/> does for the work. The logarithm of the
/// severity and the log-odds of the share are each normal beforehand.
/// </summary>
internal static class StormLearning
{
    // The case is taken to be right within a factor of about seven on the faults, and four on the odds of a report,
    // nineteen times in twenty. These are judgements.
    private const double SpreadOfSeverity = 1;
    private const double SpreadOfShare = 0.7;

    private const int Steps = 5;
    private const double LongestStep = 0.7;
    private const double Difference = 0.1;

    /// <summary>So many zones settle both figures, so a larger network is sampled in blocks.</summary>
    private const int ZonesToLearnFrom = 4000;

    private const int ZonesInBlock = 200;

    /// <summary>Below this spread one severity stands for all.</summary>
    private const double NarrowSpread = 0.06;

    /// <summary>Five equally likely values with the mean and the variance of the standard normal.</summary>
    private static readonly double[] Scores = [-1.47, -0.58, 0, 0.58, 1.47];

    public static LearnedStorm Of(ZonePosterior posterior, ZoneTree tree, double givenShare)
    {
        var zones = SampleOf(tree);
        var bounded = Math.Min(givenShare, 0.999);
        var givenOdds = Math.Log(bounded / (1 - bounded));
        double ShareAt(double shift) => 1 / (1 + Math.Exp(-(givenOdds + shift)));
        double LogPosterior(double logSeverity, double shift) =>
            posterior.LogLikelihood(zones, Math.Exp(logSeverity), ShareAt(shift))
            - (Math.Pow(logSeverity / SpreadOfSeverity, 2) / 2)
            - (Math.Pow(shift / SpreadOfShare, 2) / 2);

        var severity = (Mode: 0.0, Spread: SpreadOfSeverity);
        var share = 0.0;
        for (var step = 0; step < Steps; step++)
        {
            share = NewtonStep(shift => LogPosterior(severity.Mode, shift), share, SpreadOfShare).Mode;
            severity = NewtonStep(logSeverity => LogPosterior(logSeverity, share), severity.Mode, SpreadOfSeverity);
        }

        var scores = severity.Spread < NarrowSpread ? [0] : Scores;
        return new LearnedStorm(
            Array.ConvertAll(scores, score => Math.Exp(severity.Mode + (score * severity.Spread))),
            ShareAt(share)
        );
    }

    private static (double Mode, double Spread) NewtonStep(Func<double, double> logPosterior, double at, double prior)
    {
        var below = logPosterior(at - Difference);
        var above = logPosterior(at + Difference);
        var slope = (above - below) / (2 * Difference);
        var curvature = ((2 * logPosterior(at)) - above - below) / (Difference * Difference);
        var precision = Math.Max(curvature, 1 / (prior * prior));
        return (at + Math.Clamp(slope / precision, -LongestStep, LongestStep), 1 / Math.Sqrt(precision));
    }

    private static int[] SampleOf(ZoneTree tree)
    {
        var stride = 1 + (tree.Count / ZonesToLearnFrom);
        var isTaken = new bool[tree.Count];
        foreach (var chosen in tree.Zones.Where(zone => zone / ZonesInBlock % stride == 0))
        {
            for (var zone = chosen; zone != ZoneTree.None && !isTaken[zone]; zone = tree.ParentOf(zone))
            {
                isTaken[zone] = true;
            }
        }

        return [.. tree.Zones.Where(zone => isTaken[zone])];
    }
}
