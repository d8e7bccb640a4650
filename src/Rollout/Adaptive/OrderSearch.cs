namespace Recovery.Rollout;

/// <summary>
/// Policy iteration over orders. Each round estimates the jobs' savings under the current order, and sorts by them to get the next.
/// Savings are averaged over the rounds, the later weighing more: that damps both the noise and the swing from order to order.
/// </summary>
internal sealed class OrderSearch
{
    private const int BatchesInRound = 8;
    private const int RoundsInBudget = 16;
    private const int MaxBlocksInBatch = 32;
    private const int MinRounds = 3;

    /// <summary>A doubt smaller than this share of the saving at the cut is not worth more rollouts.</summary>
    private const double Indifference = 0.005;

    private readonly DecisionProblem problem;
    private readonly int blocksInBatch;
    private readonly long batchesInBudget;
    private readonly double[][] batchSavings;
    private readonly RunningMean[] savings;
    private BaseOrder order;
    private RunningMean customerHours;
    private int batches;

    public OrderSearch(DecisionProblem problem, BaseOrder first, long budget)
    {
        this.problem = problem;
        order = first;
        var blocks = budget / SampleBlock.Size;
        blocksInBatch = (int)Math.Clamp(blocks / (RoundsInBudget * BatchesInRound), 1, MaxBlocksInBatch);
        batchesInBudget = blocks / blocksInBatch;
        batchSavings = [.. Enumerable.Range(0, BatchesInRound).Select(_ => new double[problem.Work.Count])];
        savings = new RunningMean[problem.Work.Count];
    }

    public int Rounds { get; private set; }

    public long Rollouts => (long)batches * blocksInBatch * SampleBlock.Size;

    public bool HasBudget => batches < batchesInBudget;

    public double CustomerHours => customerHours.Mean;

    /// <summary>As <see cref="Order"/>, but a job under way keeps its crew unless another is better beyond noise.</summary>
    public int[] OrderWithFewMoves =>
        problem.Work.CommittedFirst([
            .. Order.OrderByDescending(job =>
                SavingOf(job) + (problem.Work.IsHeld(job) ? 2 * savings[job].StandardError : 0)
            ),
        ]);

    /// <summary>Is every job clearly on its side of the cut, or so near it that the side does not matter?</summary>
    public bool IsSettled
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

    public double SavingOf(int job) => savings[job].Mean;

    public void RunRound()
    {
        var outages = new double[Math.Min(BatchesInRound, batchesInBudget - batches)];
        problem.Kernels.Run(
            outages.Length,
            blocksInBatch * SampleBlock.Size * problem.KernelModel.StepsPerRollout,
            (kernel, batch) => outages[batch] = RunBatch(kernel, (batches + batch) * blocksInBatch, batchSavings[batch])
        );
        batches = batches + outages.Length;
        Rounds = Rounds + 1;
        foreach (var (batch, outage) in outages.Index())
        {
            customerHours = customerHours.With(outage, Rounds);
            for (var job = 0; job < savings.Length; job++)
            {
                savings[job] = savings[job].With(batchSavings[batch][job], Rounds);
            }
        }

        order = BaseOrder.Fixed(problem.Work, [.. Order.OrderByDescending(SavingOf)]);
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
