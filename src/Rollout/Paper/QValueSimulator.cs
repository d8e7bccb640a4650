namespace Recovery.Rollout;

/// <summary>
/// The paper's SimQ (Algorithm 2): crews work on the action's jobs until one is done, and follow the base policy from
/// then on. An action is a set of jobs, since crews are alike.
/// </summary>
internal sealed class QValueSimulator(DecisionProblem problem, BasePolicyOrder order, Horizon horizon)
{
    /// <summary>
    /// One action lasts a moment of the whole recovery, so its effect drowns unless actions are compared on the same
    /// futures. This many share a block, and are scored against the block's mean.
    /// </summary>
    public const int ActionsInGroup = 8;

    private readonly double[] rates = [.. problem.Work.Hours.Select(hours => 1 / hours)];
    private readonly Dice dice = problem.Dice.For("first epoch");
    private int blocksUsed;

    public long Rollouts { get; private set; }

    /// <summary>
    /// Runs a block of futures for each action. Returns each one's cost less that of the others on the same futures.
    /// </summary>
    public double[] Sample(IReadOnlyList<int[]> actions, int groupSize = ActionsInGroup)
    {
        var groups = Math.Max(1, actions.Count / groupSize);
        var costs = new double[actions.Count];
        var means = new double[groups];
        var first = blocksUsed;
        problem.Kernels.Run(
            groups,
            groupSize * SampleBlock.Size * problem.KernelModel.StepsPerRollout,
            (kernel, group) =>
            {
                var from = group * groupSize;
                var to = group == groups - 1 ? actions.Count : (group + 1) * groupSize;
                kernel.SampleDurations(first + group);
                var baseOrder = order.For(first + group, kernel.Order);
                for (var action = from; action < to; action++)
                {
                    costs[action] = Run(kernel, actions[action], baseOrder, dice.For(first + group).NextShare());
                    means[group] += costs[action] / (to - from);
                }

                for (var action = from; action < to; action++)
                {
                    costs[action] -= means[group];
                }
            }
        );
        blocksUsed += groups;
        Rollouts += (long)actions.Count * SampleBlock.Size;
        return costs;
    }

    /// <summary>
    /// The first epoch is a race among the jobs being worked on. Its length is independent of its winner, so the mean
    /// length stands in for it, and the futures share out the winners in proportion to their rates.
    /// </summary>
    private double Run(RolloutKernel kernel, int[] action, ReadOnlySpan<int> baseOrder, double offset)
    {
        var rate = 0.0;
        foreach (var job in action)
        {
            rate += rates[job];
        }

        Span<int> winners = stackalloc int[SampleBlock.Size];
        var place = 0;
        var passed = rates[action[0]];
        for (var future = 0; future < winners.Length; future++)
        {
            while (passed < (future + offset) / winners.Length * rate && place + 1 < action.Length)
            {
                passed += rates[action[++place]];
            }

            winners[future] = action[place];
        }

        return kernel.RunAfterFirstEpoch((float)(1 / rate), winners, baseOrder, horizon);
    }
}
