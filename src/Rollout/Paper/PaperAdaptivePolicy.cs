namespace Recovery.Rollout;

/// <summary>
/// The paper's Algorithm 4: a linear belief model, with UCB1 giving more samples to the better candidates.
/// </summary>
internal sealed class PaperAdaptivePolicy() : LinearBeliefPolicyBase("paper-adaptive")
{
    /// <summary>
    /// As in the paper. With two, UCB1's bonus sends every second pull to an action that has had only one.
    /// </summary>
    private const int PullsPerCandidate = 10;

    private const int LeastPullsPerCandidate = 2;

    /// <summary>A small budget buys fewer pulls for each, so that the belief model still has its candidates.</summary>
    private const int LeastCandidatesPerJob = 2;

    protected override int BlocksPerCandidate(ActionSampler sampler)
    {
        var affordable = sampler.BudgetInBlocks / (LeastCandidatesPerJob * sampler.Actions.FreeJobs);
        var most = sampler.Engine == EngineVersion.One ? LeastPullsPerCandidate : PullsPerCandidate;
        return (int)Math.Clamp(affordable, LeastPullsPerCandidate, most);
    }

    protected override (double[] Costs, int[] Weights) Sample(ActionSampler sampler, int[][] candidates) =>
        sampler.SampleByUcb1(candidates);
}
