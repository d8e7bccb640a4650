using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Rollout in the paper's model, where the best action over a base policy is the N jobs with the largest saving, μᵢ
/// (V(s) − V(s − i)). It starts from the best base rule, and runs policy iteration until the cut after N is settled.
/// Each round estimates the jobs' savings under the current order, and sorts by them to get the next. Savings are
/// averaged over the rounds, the later weighing more: that damps both the noise and the swing from order to order.
/// </summary>
internal sealed class OrderPolicyIteration
{
    /// <summary>
    /// A batch is one sample of each saving. Eight give a standard error, and work for several cores.
    /// </summary>
    private const int BatchesInRound = 8;

    /// <summary>The budget is cut into so many rounds, unless batches would then be too large or too small.</summary>
    private const int RoundsInBudget = 16;

    /// <summary>Keeps a round short, since a deadline stops a search only between rounds.</summary>
    private const int MaxBlocksInBatch = 32;

    /// <summary>The first rounds still show the base rule's order, and may look settled by chance.</summary>
    private const int MinRounds = 3;

    /// <summary>The choice of a base rule gets a quarter of the budget, and at most this many rollouts.</summary>
    private const long MaxRolloutsForBase = 2048;

    /// <summary>A doubt smaller than this share of the saving at the cut is not worth more rollouts.</summary>
    private const double Indifference = 0.005;

    private readonly DecisionProblem problem;
    private readonly int blocksInBatch;
    private readonly long batchesInBudget;
    private readonly long spentOnBase;
    private readonly double[][] batchSavings;
    private readonly RunningMean[] savings;
    private BasePolicyOrder order;
    private RunningMean customerHours;
    private int batches;

    private OrderPolicyIteration(DecisionProblem problem, BasePolicyOrder first, long budget, long spentOnBase)
    {
        this.spentOnBase = spentOnBase;
        this.problem = problem;
        order = first;
        var blocks = (budget - spentOnBase) / SampleBlock.Size;
        blocksInBatch = (int)Math.Clamp(blocks / (RoundsInBudget * BatchesInRound), 1, MaxBlocksInBatch);
        batchesInBudget = blocks / blocksInBatch;
        batchSavings = [.. Enumerable.Range(0, BatchesInRound).Select(_ => new double[problem.Work.Count])];
        savings = new RunningMean[problem.Work.Count];
    }

    public int Rounds { get; private set; }

    public long Rollouts => spentOnBase + ((long)batches * blocksInBatch * SampleBlock.Size);

    private bool HasBudget => batches < batchesInBudget;

    public double CustomerHours => customerHours.Mean;

    /// <summary>
    /// As <see cref="Order"/>, but a job under way keeps its crew unless another is better beyond noise.
    /// </summary>
    public int[] OrderWithFewMoves =>
        problem.Work.CommittedFirst([
            .. Order.OrderByDescending(job =>
                SavingOf(job) + (problem.Work.IsHeld(job) ? 2 * savings[job].StandardError : 0)
            ),
        ]);

    /// <summary>Is every job clearly on its side of the cut, or so near it that the side does not matter?</summary>
    private bool IsSettled
    {
        get
        {
            var crews = problem.Work.CrewCount;
            var cut = (SavingOf(Order[crews - 1]) + SavingOf(Order[crews])) / 2;
            return Rounds >= MinRounds
                && Order
                    .Skip(problem.Work.Committed.Length)
                    .All(job =>
                        (2 * savings[job].StandardError) - Math.Abs(SavingOf(job) - cut) <= Indifference * Math.Abs(cut)
                    );
        }
    }

    /// <summary>The committed jobs, then the largest saving first. Equal savings keep their order.</summary>
    private int[] Order => order.Example;

    /// <param name="mayContinue">Asked before each round, with the number that have run.</param>
    public static OrderPolicyIteration Run(DecisionProblem problem, long budget, Func<int, bool> mayContinue)
    {
        var bases = BaseOrdersOf(problem);
        double CostOf(RolloutKernel kernel, int candidate, int block) =>
            kernel.Run(bases[candidate].For(block, kernel.Order)).Cost;

        var race = new SuccessiveHalving(
            problem.Kernels,
            (kernel, block) => kernel.SampleDurations(block),
            problem.KernelModel.StepsPerRollout
        );

        // With less than a whole race, the rollouts are better spent on improving the first order.
        var rollouts = Math.Min(MaxRolloutsForBase, budget / 4);
        var races = rollouts >= SuccessiveHalving.MinBudget(bases.Length);
        var best = races ? race.FindBest(bases.Length, rollouts, margin: 0, CostOf) : 0;
        var search = new OrderPolicyIteration(problem, bases[best], budget, race.Rollouts);
        while (mayContinue(search.Rounds) && search.HasBudget && !search.IsSettled)
        {
            search.RunRound();
        }

        return search;
    }

    public double SavingOf(int job) => savings[job].Mean;

    private static BasePolicyOrder[] BaseOrdersOf(DecisionProblem problem)
    {
        if (problem.BaseRules is [_, ..] named)
        {
            return [.. named.Select(rule => rule.AsBaseOrder(problem))];
        }

        BasePolicyOrder[] rules =
        [
            RatioRule.Instance.AsBaseOrder(problem),
            MostCustomersRule.Instance.AsBaseOrder(problem),
        ];
        return problem.KernelModel.Objective == Objective.Threshold
            ? [BasePolicyOrder.Fixed(problem.Work, ThresholdOrder.Of(problem.Work)), .. rules]
            : rules;
    }

    private void RunRound()
    {
        var outages = new double[Math.Min(BatchesInRound, batchesInBudget - batches)];
        problem.Kernels.Run(
            outages.Length,
            blocksInBatch * SampleBlock.Size * problem.KernelModel.StepsPerRollout,
            (kernel, batch) => outages[batch] = RunBatch(kernel, (batches + batch) * blocksInBatch, batchSavings[batch])
        );
        batches += outages.Length;
        Rounds++;
        foreach (var (batch, outage) in outages.Index())
        {
            customerHours = customerHours.With(outage, Rounds);
            for (var job = 0; job < savings.Length; job++)
            {
                savings[job] = savings[job].With(batchSavings[batch][job], Rounds);
            }
        }

        order = BasePolicyOrder.Fixed(problem.Work, [.. Order.OrderByDescending(SavingOf)]);
    }

    private double RunBatch(RolloutKernel kernel, int firstBlock, double[] means)
    {
        var outage = 0.0;
        for (var block = firstBlock; block < firstBlock + blocksInBatch; block++)
        {
            kernel.SampleDurations(block);
            outage += kernel.RunForSavings(order.For(block, kernel.Order)).CustomerHours;
        }

        kernel.TakeSavings(means, blocksInBatch);
        return outage / blocksInBatch;
    }
}
