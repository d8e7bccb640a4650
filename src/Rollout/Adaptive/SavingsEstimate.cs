namespace Recovery.Rollout;

/// <summary>What an hour of work on each job saves, estimated in rounds of equal batches. The spread of the batches gives the error.</summary>
internal sealed class SavingsEstimate
{
    private const int BatchesInRound = 8;
    private const int MostBlocksInBatch = 32;

    /// <summary>A doubt smaller than this share of the saving at the cut is not worth more rollouts.</summary>
    private const double Indifference = 0.005;

    private readonly Question question;
    private readonly BaseOrder order;
    private readonly int blocksInBatch;
    private readonly long batchesInBudget;
    private readonly double[][] batchSavings;
    private readonly Tally[] savings;
    private Tally customerHours;

    public SavingsEstimate(Question question, BaseOrder order, long budget)
    {
        (this.question, this.order) = (question, order);
        var blocks = budget / Block.Futures;
        blocksInBatch = (int)Math.Clamp(blocks / (4 * BatchesInRound), 1, MostBlocksInBatch);
        batchesInBudget = blocks / blocksInBatch;
        batchSavings = [.. Enumerable.Range(0, BatchesInRound).Select(_ => new double[question.Work.Count])];
        savings = new Tally[question.Work.Count];
        (Means, Order) = (new double[savings.Length], order.Example);
    }

    public int Rounds { get; private set; }

    public long Rollouts => (long)customerHours.Count * blocksInBatch * Block.Futures;

    public bool HasBudget => customerHours.Count < batchesInBudget;

    public double CustomerHours => customerHours.Mean;

    public double[] Means { get; }

    /// <summary>The committed jobs, then the largest saving first. Equal savings keep the base order.</summary>
    public int[] Order { get; private set; }

    /// <summary>Is every job clearly on its side of the cut, or so near it that the side does not matter?</summary>
    public bool IsSettled
    {
        get
        {
            var crews = question.Work.Crews;
            var cut = (Means[Order[crews - 1]] + Means[Order[crews]]) / 2;
            return Rounds > 0 && Order.Skip(question.Work.Committed.Length)
                .All(job => (2 * savings[job].StandardError) - Math.Abs(Means[job] - cut) <= Indifference * Math.Abs(cut));
        }
    }

    public void RunRound()
    {
        var done = customerHours.Count;
        var outages = new double[Math.Min(BatchesInRound, batchesInBudget - done)];
        question.Workers.Run(outages.Length, blocksInBatch * Block.Futures, (kernel, batch) =>
            outages[batch] = RunBatch(kernel, (done + batch) * blocksInBatch, batchSavings[batch]));
        foreach (var (batch, outage) in outages.Index())
        {
            customerHours = customerHours.With(outage);
            for (var job = 0; job < savings.Length; job++)
            {
                savings[job] = savings[job].With(batchSavings[batch][job]);
                Means[job] = savings[job].Mean;
            }
        }

        Order = question.Work.CommittedFirst([.. order.Example.OrderByDescending(job => Means[job])]);
        Rounds++;
    }

    private double RunBatch(Kernel kernel, int firstBlock, double[] means)
    {
        var outage = 0.0;
        for (var block = firstBlock; block < firstBlock + blocksInBatch; block++)
        {
            kernel.Draw(block);
            outage += kernel.RunForSavings(order.For(block, kernel.Block.Order)).CustomerHours;
        }

        kernel.TakeSavings(means, blocksInBatch);
        return outage / blocksInBatch;
    }
}
