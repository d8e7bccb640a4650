namespace Recovery.Rollout;

/// <summary>
/// The paper's Algorithm 4: a linear belief model, with UCB1 giving more samples to the better candidates.
/// </summary>
internal sealed class PaperAdaptivePolicy() : LinearBeliefPolicyBase("paper-adaptive")
{
    /// <summary>One for each, which leaves half of the budget for UCB1 to share out.</summary>
    protected override int BlocksPerCandidate(ActionSampler sampler) => 2;

    protected override (double[] Costs, int[] Weights) Sample(ActionSampler sampler, int[][] candidates) =>
        sampler.SampleByUcb1(candidates);
}
