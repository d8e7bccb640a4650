using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>The paper's Algorithm 1: sample every action equally, and take the best.</summary>
internal sealed class PaperUniformPolicy() : PaperPolicy("paper-uniform")
{
    /// <summary>All actions are listed in memory, and compared on one thread.</summary>
    private const int MaxActions = 20_000;

    protected override ChosenOrder Search(DecisionProblem problem, ActionSampler sampler)
    {
        // With --samples and no --budget, the budget is whatever that takes.
        var unlimitedBlocksEach = problem.Options.Budget is null ? sampler.BlocksPerAction : null;
        var limit = unlimitedBlocksEach is null ? Math.Min(MaxActions, sampler.BudgetInBlocks) : MaxActions;
        RequireAtMost(limit, sampler.Actions.Count);

        var actions = sampler.Actions.All();
        var blocksEach = unlimitedBlocksEach ?? sampler.BlocksForEachOf(actions.Count);
        var costs = sampler.SampleEvenly(actions, blocksEach, groupSize: actions.Count);
        var best = actions[Array.IndexOf(costs, costs.Min())];
        string ReasonFor(int job) =>
            best.Contains(job) ? $"In the best of {Words.Count(actions.Count, "action")}." : "";

        return new ChosenOrder([.. best.Union(problem.Ratio.Order)], ReasonFor)
        {
            Rollouts = sampler.Rollouts,
            Rounds = sampler.Rounds,
            Note = problem.KernelModel.Note,
        };
    }

    private void RequireAtMost(long limit, double actions)
    {
        if (actions <= limit)
        {
            return;
        }

        var remedy =
            actions > MaxActions
                ? "Use paper-linear, paper-adaptive or adaptive."
                : $"Set --budget to at least {actions * SampleBlock.Size:0}.";
        throw new InvalidInputException(
            $"{Name} tries every action, but there are {Describe(actions)} and it can try {Words.Number(limit)}. "
                + remedy
        );
    }
}
