namespace Recovery.Rollout;

/// <summary>
/// Policy iteration over orders. Each round estimates the jobs' savings under the current order, and sorts by them to get the next.
/// Savings are averaged over the rounds, the later weighing more: that damps both the noise and the swing from order to order.
/// </summary>
internal sealed class OrderSearch
{
    private const int BatchesInRound = 8;
    private const int RoundsInBudget = 16;
    private const int MostBlocksInBatch = 32;
    private const int LeastRounds = 3;

    /// <summary>A doubt smaller than this share of the saving at the cut is not worth more rollouts.</summary>
    private const double Indifference = 0.005;

    private readonly Question question;
    private readonly int blocksInBatch;
    private readonly long batchesInBudget;
    private readonly double[][] batchSavings;
    private readonly Tally[] savings;
    private BaseOrder order;
    private Tally customerHours;
    private int batches;

    public OrderSearch(Question question, BaseOrder first, long budget)
    {
        (this.question, order) = (question, first);
        var blocks = budget / Block.Futures;
        blocksInBatch = (int)Math.Clamp(blocks / (RoundsInBudget * BatchesInRound), 1, MostBlocksInBatch);
        batchesInBudget = blocks / blocksInBatch;
        batchSavings = [.. Enumerable.Range(0, BatchesInRound).Select(_ => new double[question.Work.Count])];
        savings = new Tally[question.Work.Count];
    }

    public int Rounds { get; private set; }

    public long Rollouts => (long)batches * blocksInBatch * Block.Futures;

    public bool HasBudget => batches < batchesInBudget;

    public double CustomerHours => customerHours.Mean;

    /// <summary>As <see cref="Order"/>, but a job under way keeps its crew unless another is better beyond noise.</summary>
    public int[] SteadyOrder =>
        question.Work.CommittedFirst([
            .. Order.OrderByDescending(job => SavingOf(job) + (question.Work.IsHeld(job) ? 2 * savings[job].StandardError : 0)),
        ]);

    /// <summary>Is every job clearly on its side of the cut, or so near it that the side does not matter?</summary>
    public bool IsSettled
    {
        get
        {
            var crews = question.Work.Crews;
            var cut = (SavingOf(Order[crews - 1]) + SavingOf(Order[crews])) / 2;
            return Rounds >= LeastRounds
                && Order
                    .Skip(question.Work.Committed.Length)
                    .All(job => (2 * savings[job].StandardError) - Math.Abs(SavingOf(job) - cut) <= Indifference * Math.Abs(cut));
        }
    }

    /// <summary>The committed jobs, then the largest saving first. Equal savings keep their order.</summary>
    private int[] Order => order.Example;

    public double SavingOf(int job) => savings[job].Mean;

    public void RunRound()
    {
        var outages = new double[Math.Min(BatchesInRound, batchesInBudget - batches)];
        question.Workers.Run(outages.Length, blocksInBatch * Block.Futures * question.Model.Steps, (kernel, batch) =>
            outages[batch] = RunBatch(kernel, (batches + batch) * blocksInBatch, batchSavings[batch])
        );
        (batches, Rounds) = (batches + outages.Length, Rounds + 1);
        foreach (var (batch, outage) in outages.Index())
        {
            customerHours = customerHours.With(outage, Rounds);
            for (var job = 0; job < savings.Length; job++)
            {
                savings[job] = savings[job].With(batchSavings[batch][job], Rounds);
            }
        }

        order = BaseOrder.Fixed(question.Work, [.. Order.OrderByDescending(SavingOf)]);
    }

    private double RunBatch(Kernel kernel, int firstBlock, double[] means)
    {
        var outage = 0.0;
        for (var block = firstBlock; block < firstBlock + blocksInBatch; block++)
        {
            kernel.Draw(block);
            outage += kernel.RunForSavings(order.For(block, kernel.Order)).CustomerHours;
        }

        kernel.TakeSavings(means, blocksInBatch);
        return outage / blocksInBatch;
    }
}
