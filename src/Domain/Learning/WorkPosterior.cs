namespace Recovery.Domain;

/// <summary>What a recovery has learned of one group's work.</summary>
/// <param name="Factor">The mean work, as a multiple of what the table or the job says.</param>
/// <param name="Scale">Of the logarithm of that multiple.</param>
/// <param name="Spread">Of the logarithm of <paramref name="Sigma"/> over the case's.</param>
internal sealed record LearnedGroup(
    double Factor,
    double Sigma,
    Belief Scale,
    Belief Spread,
    int Repairs,
    int UnderWay
);

/// <summary>
/// The posterior of the scale and the spread of work, by Laplace's approximation: Newton's steps find its mode, and
/// the curvature there gives its width.
/// </summary>
internal static class WorkPosterior
{
    private const int Steps = 12;

    /// <summary>Keeps the first steps from overshooting, where the likelihood is far from normal.</summary>
    private const double LongestStep = 0.5;

    /// <summary>With fewer finished repairs, their median may be a slip.</summary>
    private const int LeastForMedian = 3;

    /// <summary>Work is sampled from a table for each sigma, so there must be few.</summary>
    private const double SigmaStep = 0.02;

    private const double MaxSigma = 3;

    // A table is taken to be right within a factor of about three, and two kinds to differ by about two, nineteen
    // times in twenty. These are judgements, checked on generated storms other than those that are reported.
    private static readonly Pooling PriorOfScale = new(Common: 0.5, OfKind: 0.3, Own: 0.1);
    private static readonly Pooling PriorOfSpread = new(Common: 0.25, OfKind: 0.08, Own: 0.04);

    public static SortedDictionary<WorkGroup, LearnedGroup> Of(
        Settings settings,
        SortedDictionary<WorkGroup, List<Observed>> observed
    )
    {
        var groups = observed.Keys.ToArray();
        var samples = observed.Values.ToArray();
        var isLognormal = settings.RepairTimes == RepairTimes.Lognormal;
        var logMedianOfTable = isLognormal ? -settings.Sigma * settings.Sigma / 2 : Math.Log(Math.Log(2));
        var scales = FirstGuess(groups, samples, logMedianOfTable);
        var spreads = new Belief[groups.Length];
        double SigmaOf(int group) => settings.Sigma * Math.Exp(spreads[group].Mean);

        for (var step = 0; step < Steps; step++)
        {
            var onScale = new Evidence[groups.Length];
            var onSpread = new Evidence[groups.Length];
            foreach (var (group, scale) in scales.Index())
            {
                var logMedian = logMedianOfTable + scale.Mean;
                var slopes = isLognormal
                    ? WorkLikelihood.OfLognormal(samples[group], logMedian, SigmaOf(group), scale.Variance)
                    : (Scale: WorkLikelihood.OfExponential(samples[group], scale.Mean), Spread: default);
                onScale[group] = slopes.Scale.At(scale.Mean);
                onSpread[group] = slopes.Spread.At(spreads[group].Mean);
            }

            scales = Towards(PriorOfScale.Solve(groups, onScale), scales);
            spreads = isLognormal ? Towards(PriorOfSpread.Solve(groups, onSpread), spreads) : spreads;
        }

        LearnedGroup Learned(int group)
        {
            var sigma = spreads[group].Mean == 0 ? settings.Sigma : Rounded(SigmaOf(group));
            var wider = ((sigma * sigma) - (settings.Sigma * settings.Sigma)) / 2;
            return new LearnedGroup(
                Math.Max(0.01, Math.Round(Math.Exp(scales[group].Mean + wider), 2)),
                sigma,
                scales[group],
                spreads[group],
                samples[group].Where(each => !each.IsUnderWay).Sum(each => each.Count),
                samples[group].Where(each => each.IsUnderWay).Sum(each => each.Count)
            );
        }

        return new(groups.Index().ToDictionary(group => group.Item, group => Learned(group.Index)));
    }

    /// <summary>From the table, a whole kind that is far off would pass for slips.</summary>
    private static Belief[] FirstGuess(WorkGroup[] groups, List<Observed>[] samples, double logMedianOfTable)
    {
        double? Offset(IEnumerable<Observed> sample)
        {
            var finished = sample.Where(each => !each.IsUnderWay).ToList();
            return finished.Sum(each => each.Count) < LeastForMedian
                ? null
                : Observed.MedianOf(finished) - logMedianOfTable;
        }

        var ofAll = Offset(samples.SelectMany(sample => sample)) ?? 0;
        var priors = PriorOfScale.Solve(groups, new Evidence[groups.Length]);
        return [.. priors.Zip(samples, (prior, sample) => prior with { Mean = Offset(sample) ?? ofAll })];
    }

    private static Belief[] Towards(Belief[] next, Belief[] last) =>
        [
            .. next.Zip(last, (to, from) =>
                to with
                {
                    Mean = Math.Clamp(to.Mean, from.Mean - LongestStep, from.Mean + LongestStep),
                }
            ),
        ];

    private static double Rounded(double sigma) =>
        Math.Round(Math.Clamp(Math.Round(sigma / SigmaStep) * SigmaStep, SigmaStep, MaxSigma), 2);
}
