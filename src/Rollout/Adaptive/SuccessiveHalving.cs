namespace Recovery.Rollout;

/// <summary>
/// Finds the cheapest of a few candidates by racing them on the same futures (common random numbers), in stages. After
/// each stage the worse half is dropped, and so is any that is clearly behind, so the budget goes to those that are
/// still close.
/// </summary>
/// <param name="sample">Loads a block of futures into a thread's kernel.</param>
/// <param name="stepsPerRollout">See <see cref="KernelModel.StepsPerRollout"/>.</param>
internal sealed class SuccessiveHalving(KernelPool pool, Action<RolloutKernel, int> sample, long stepsPerRollout)
{
    /// <summary>Three halvings bring eight candidates down to one.</summary>
    private const int Stages = 3;

    /// <summary>The fewest that give a standard error.</summary>
    private const int MinBlocksInStage = 2;

    /// <summary>Standard errors behind the leader, at which a candidate is dropped.</summary>
    private const double ClearlyBehind = 2;

    private const int Incumbent = 0;

    /// <summary>Races have futures of their own, so that a winner's luck does not carry into an estimate.</summary>
    private int nextBlock = 1 << 28;

    /// <summary>The cost of a candidate in the block that has been sampled.</summary>
    public delegate double Cost(RolloutKernel kernel, int candidate, int block);

    public long Rollouts { get; private set; }

    public static long MinBudget(int candidates) => (long)Stages * MinBlocksInStage * SampleBlock.Size * candidates;

    /// <summary>How many candidates the budget can compare at all. With a margin each needs a standard error.</summary>
    public static int MostCandidates(long budget, double margin) =>
        (int)Math.Min(int.MaxValue, budget / SampleBlock.Size / (margin > 0 ? MinBlocksInStage : 1));

    /// <summary>
    /// Candidate 0 is the incumbent, and wins unless another is ahead by <paramref name="margin"/> standard errors. A
    /// budget below <see cref="MinBudget"/> gives fewer stages.
    /// </summary>
    /// <param name="candidates">No more than <see cref="MostCandidates"/>.</param>
    public int FindBest(int candidates, long budget, double margin, Cost costOf)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(candidates, Math.Max(1, MostCandidates(budget, margin)));
        var stages = Math.Clamp(Stages * budget / MinBudget(candidates), 1, Stages);
        var costs = Enumerable.Range(0, candidates).Select(_ => new List<double>()).ToArray();
        bool BeatsIncumbent(int challenger)
        {
            var gap = GapBetween(costs[Incumbent], costs[challenger]);
            return gap.Mean > (margin > 0 ? margin * gap.StandardError : 0);
        }

        var survivors = Enumerable.Range(0, candidates).ToList();
        for (var stage = 0; stage < stages && survivors.Count > 1; stage++)
        {
            RunStage(survivors, budget / stages, costOf, costs);
            var ranked = survivors.OrderBy(candidate => costs[candidate].Sum()).ToList();
            var leader = ranked[0];
            var betterHalf = ranked.Skip(1).Take(Math.Max(1, (ranked.Count - 1) / 2));
            survivors = [leader, .. betterHalf.Where(candidate => IsClose(costs[candidate], costs[leader]))];

            // The incumbent stays in until it has lost by the margin.
            if (ranked.Contains(Incumbent) && !survivors.Contains(Incumbent) && !BeatsIncumbent(leader))
            {
                survivors.Add(Incumbent);
            }
        }

        return survivors.Contains(Incumbent) && !BeatsIncumbent(survivors[0]) ? Incumbent : survivors[0];
    }

    private static RunningMean GapBetween(List<double> behind, List<double> ahead) =>
        behind.Zip(ahead, (own, other) => own - other).Aggregate(default(RunningMean), (mean, gap) => mean.With(gap));

    private static bool IsClose(List<double> behind, List<double> ahead)
    {
        var gap = GapBetween(behind, ahead);
        return gap.Mean < ClearlyBehind * gap.StandardError;
    }

    /// <summary>Adds each survivor's cost in each of some new blocks to <paramref name="costs"/>.</summary>
    private void RunStage(List<int> survivors, long rollouts, Cost costOf, List<double>[] costs)
    {
        var firstBlock = nextBlock;
        var blocks = (int)(rollouts / survivors.Count / SampleBlock.Size);
        var results = new double[blocks, survivors.Count];
        pool.Run(blocks, survivors.Count * SampleBlock.Size * stepsPerRollout, (kernel, block) =>
        {
            sample(kernel, firstBlock + block);
            for (var index = 0; index < survivors.Count; index++)
            {
                results[block, index] = costOf(kernel, survivors[index], firstBlock + block);
            }
        });
        nextBlock += blocks;
        Rollouts += results.Length * SampleBlock.Size;
        foreach (var (index, survivor) in survivors.Index())
        {
            costs[survivor].AddRange(Enumerable.Range(0, blocks).Select(block => results[block, index]));
        }
    }
}
