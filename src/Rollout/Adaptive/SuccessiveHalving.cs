namespace Recovery.Rollout;

/// <summary>
/// Finds the cheapest of a few entrants by running all on the same futures, in heats. After each heat the worse half is dropped,
/// and so is any that is clearly behind, so the budget goes to those between which the choice is still open.
/// </summary>
/// <param name="draw">Loads a block of futures into a thread's kernel.</param>
/// <param name="steps">The work of one rollout.</param>
internal sealed class SuccessiveHalving(KernelPool pool, Action<RolloutKernel, int> draw, long steps)
{
    private const int Stages = 3;
    private const int MinBlocks = 2;

    /// <summary>Races have futures of their own, so that a winner's luck does not carry into an estimate.</summary>
    private int nextBlock = 1 << 28;

    public long Rollouts { get; private set; }

    public static long LeastBudget(int candidates) => (long)Stages * MinBlocks * SampleBlock.Size * candidates;

    /// <summary>Entrant 0 holds the title, and keeps it unless another is ahead by <paramref name="margin"/> standard errors.</summary>
    /// <param name="run">An entrant's cost in the block that was drawn; it is given the kernel, the entrant and the block's number.</param>
    public int FindBest(int candidates, long budget, double margin, Func<RolloutKernel, int, int, double> run)
    {
        var costs = Enumerable.Range(0, candidates).Select(_ => new List<double>()).ToArray();
        RunningMean Gap(int behind, int ahead) =>
            costs[behind]
                .Zip(costs[ahead], (own, other) => own - other)
                .Aggregate(default(RunningMean), (mean, gap) => mean.With(gap));

        var survivors = Enumerable.Range(0, candidates).ToList();
        for (var stage = 0; stage < Stages && survivors.Count > 1 && budget >= LeastBudget(candidates); stage++)
        {
            var first = nextBlock;
            var results = new double[budget / Stages / survivors.Count / SampleBlock.Size, survivors.Count];
            pool.Run(results.GetLength(0), survivors.Count * SampleBlock.Size * steps, (kernel, block) =>
            {
                draw(kernel, first + block);
                for (var index = 0; index < survivors.Count; index++)
                {
                    results[block, index] = run(kernel, survivors[index], first + block);
                }
            });
            nextBlock = nextBlock + results.GetLength(0);
            Rollouts = Rollouts + (results.Length * SampleBlock.Size);
            foreach (var (index, survivor) in survivors.Index())
            {
                costs[survivor]
                    .AddRange(Enumerable.Range(0, results.GetLength(0)).Select(block => results[block, index]));
            }

            var ranked = survivors.OrderBy(survivor => costs[survivor].Sum()).ToList();
            var close = ranked
                .Skip(1)
                .Take(Math.Max(1, (ranked.Count - 1) / 2))
                .Where(survivor => Gap(survivor, ranked[0]) is var gap && gap.Mean < 2 * gap.StandardError);
            survivors = [ranked[0], .. close];

            // The holder runs on until it has lost by the margin.
            if (ranked.Contains(0) && !survivors.Contains(0) && !Beats(ranked[0]))
            {
                survivors.Add(0);
            }
        }

        bool Beats(int challenger) => Gap(0, challenger) is var gap && gap.Mean > margin * gap.StandardError;
        return survivors.Contains(0) && !Beats(survivors[0]) ? 0 : survivors[0];
    }
}
