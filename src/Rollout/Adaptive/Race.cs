namespace Recovery.Rollout;

/// <summary>
/// Finds the cheapest of a few entrants by running all on the same futures, in heats. After each heat the worse half is dropped,
/// and so is any that is clearly behind, so the budget goes to those between which the choice is still open.
/// </summary>
/// <param name="draw">Loads a block of futures into a thread's kernel.</param>
/// <param name="steps">The work of one rollout.</param>
internal sealed class Race(Workers workers, Action<Kernel, int> draw, long steps)
{
    private const int Heats = 3;
    private const int LeastBlocks = 2;

    /// <summary>Races have futures of their own, so that a winner's luck does not carry into an estimate.</summary>
    private int nextBlock = 1 << 28;

    public long Rollouts { get; private set; }

    public static long LeastBudget(int entrants) => (long)Heats * LeastBlocks * Block.Futures * entrants;

    /// <summary>Entrant 0 holds the title, and keeps it unless another is ahead by <paramref name="margin"/> standard errors.</summary>
    /// <param name="run">An entrant's cost in the block that was drawn; it is given the kernel, the entrant and the block's number.</param>
    public int Winner(int entrants, long budget, double margin, Func<Kernel, int, int, double> run)
    {
        var costs = Enumerable.Range(0, entrants).Select(_ => new List<double>()).ToArray();
        Tally Gap(int behind, int ahead) =>
            costs[behind].Zip(costs[ahead], (own, other) => own - other).Aggregate(default(Tally), (tally, gap) => tally.With(gap));

        var runners = Enumerable.Range(0, entrants).ToList();
        for (var heat = 0; heat < Heats && runners.Count > 1 && budget >= LeastBudget(entrants); heat++)
        {
            var (first, results) = (nextBlock, new double[budget / Heats / runners.Count / Block.Futures, runners.Count]);
            workers.Run(results.GetLength(0), runners.Count * Block.Futures * steps, (kernel, block) =>
            {
                draw(kernel, first + block);
                for (var index = 0; index < runners.Count; index++)
                {
                    results[block, index] = run(kernel, runners[index], first + block);
                }
            });
            (nextBlock, Rollouts) = (nextBlock + results.GetLength(0), Rollouts + (results.Length * Block.Futures));
            foreach (var (index, runner) in runners.Index())
            {
                costs[runner].AddRange(Enumerable.Range(0, results.GetLength(0)).Select(block => results[block, index]));
            }

            var ranked = runners.OrderBy(runner => costs[runner].Sum()).ToList();
            var close = ranked
                .Skip(1)
                .Take(Math.Max(1, (ranked.Count - 1) / 2))
                .Where(runner => Gap(runner, ranked[0]) is var gap && gap.Mean < 2 * gap.StandardError);
            runners = [ranked[0], .. close];

            // The holder runs on until it has lost by the margin.
            if (ranked.Contains(0) && !runners.Contains(0) && !Beats(ranked[0]))
            {
                runners.Add(0);
            }
        }

        bool Beats(int challenger) => Gap(0, challenger) is var gap && gap.Mean > margin * gap.StandardError;
        return runners.Contains(0) && !Beats(runners[0]) ? 0 : runners[0];
    }
}
