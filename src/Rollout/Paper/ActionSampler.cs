namespace Recovery.Rollout;

/// <summary>Spends one decision's budget on candidate actions, for the paper's policies.</summary>
internal sealed class ActionSampler
{
    /// <summary>Rollouts in a decision. The paper's algorithms need one block or more for each action.</summary>
    private const long DefaultBudget = 131_072;

    /// <summary>Shrinks that budget in a large case. See <see cref="KernelModel.StepsPerRollout"/>.</summary>
    private const long MaxSteps = 20_000_000_000;

    /// <summary>
    /// UCB1 samples this fraction of the candidates at a time, which fills the vectors and the cores.
    /// </summary>
    private const int BatchesPerSweep = 8;

    private readonly DecisionProblem problem;
    private readonly QValueSimulator simQ;

    public ActionSampler(DecisionProblem problem, Rule baseRule)
    {
        var options = problem.Options;
        this.problem = problem;
        BaseRule = baseRule;
        Actions = new ActionSpace(problem.Work);
        simQ = new QValueSimulator(
            problem,
            baseRule.AsBaseOrder(problem),
            new Horizon(options.Horizon, (float)(options.Discount ?? 1))
            {
                BreaksTies = options.Engine >= EngineVersion.Two,
            }
        );
        BlocksPerAction = 1 + ((options.Samples - 1) / SampleBlock.Size);

        var asked = (long?)options.Candidates * BlocksPerAction * SampleBlock.Size;
        var affordable = MaxSteps / problem.KernelModel.StepsPerRollout;
        BudgetInBlocks = (options.Budget ?? asked ?? problem.BudgetOr(DefaultBudget, affordable)) / SampleBlock.Size;
    }

    public Rule BaseRule { get; }

    public EngineVersion Engine => problem.Options.Engine;

    public ActionSpace Actions { get; }

    public long BudgetInBlocks { get; }

    /// <summary>The samples that the options ask for each action, in whole blocks; null if they do not say.</summary>
    public int? BlocksPerAction { get; }

    public int Rounds { get; private set; }

    public long Rollouts => simQ.Rollouts;

    /// <summary>How many blocks each of so many actions gets: what was asked for, as far as the budget goes.</summary>
    public long BlocksForEachOf(int actions) => Math.Min(BlocksPerAction ?? int.MaxValue, BudgetInBlocks / actions);

    /// <summary>The mean cost of each candidate, over the same number of blocks.</summary>
    public double[] SampleEvenly(IReadOnlyList<int[]> candidates, long passes, int groupSize)
    {
        var sums = new double[candidates.Count];
        for (; Rounds < passes && problem.MayContinue(Rounds); Rounds++)
        {
            foreach (var (index, cost) in simQ.Sample(candidates, groupSize).Index())
            {
                sums[index] += cost;
            }
        }

        return [.. sums.Select(sum => sum / Rounds)];
    }

    /// <summary>The mean cost of each candidate, and the blocks that UCB1 gave it.</summary>
    public (double[] Costs, int[] Weights) SampleByUcb1(int[][] candidates)
    {
        var bandit = new Ucb1(simQ.Sample(candidates), scalesByMeans: Engine >= EngineVersion.Two);
        var batch = Math.Min(
            candidates.Length,
            Math.Max(QValueSimulator.ActionsInGroup, candidates.Length / BatchesPerSweep)
        );
        var dice = problem.Dice.For("groups");
        for (
            Rounds = 1;
            problem.MayContinue(Rounds) && (simQ.Rollouts / SampleBlock.Size) + batch <= BudgetInBlocks;
            Rounds++
        )
        {
            var arms = bandit.Choose(batch);
            dice.Shuffle<int>(arms, arms.Length);

            // The chosen arms are better than most, so a cost against their own mean is put back on the scale of all.
            var level = arms.Chunk(QValueSimulator.ActionsInGroup)
                .SelectMany(group => group.Select(_ => group.Average(arm => bandit.MeanCosts[arm])))
                .ToArray();
            foreach (var (index, cost) in simQ.Sample([.. arms.Select(arm => candidates[arm])]).Index())
            {
                bandit.Record(arms[index], cost + level[index]);
            }
        }

        return (bandit.MeanCosts, bandit.Pulls);
    }
}
