namespace Recovery.Rollout;

/// <summary>
/// What crews do inside a rollout: follow one order, or for <c>random</c> an order drawn for each block of futures.
/// </summary>
internal sealed class BasePolicyOrder
{
    private readonly int[] order;
    private readonly int committed;
    private readonly Dice? dice;

    private BasePolicyOrder(WorkableJobs work, int[] order, Dice? dice)
    {
        this.order = work.CommittedFirst(order);
        committed = work.Committed.Length;
        this.dice = dice;
    }

    /// <summary>The order, or one example of a random one.</summary>
    public int[] Example => order;

    public static BasePolicyOrder Fixed(WorkableJobs work, int[] order) => new(work, order, null);

    public static BasePolicyOrder Shuffled(WorkableJobs work, Dice dice) => new(work, [.. work.All], dice);

    public ReadOnlySpan<int> For(int block, Span<int> scratch)
    {
        if (dice is not { } stream)
        {
            return order;
        }

        order.CopyTo(scratch);
        stream.For(block).Shuffle(scratch[committed..], order.Length - committed);
        return scratch;
    }
}
