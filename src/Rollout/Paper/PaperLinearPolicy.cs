namespace Recovery.Rollout;

/// <summary>The paper's Algorithm 3: a linear belief model, with every candidate sampled equally.</summary>
internal sealed class PaperLinearPolicy() : LinearBeliefPolicyBase("paper-linear")
{
    protected override int BlocksPerCandidate(ActionSampler sampler) => sampler.BlocksPerAction ?? 1;

    protected override (double[] Costs, int[] Weights) Sample(ActionSampler sampler, int[][] candidates)
    {
        var costs = sampler.SampleEvenly(
            candidates,
            sampler.BlocksForEachOf(candidates.Length),
            QValueSimulator.ActionsInGroup
        );
        return (costs, [.. candidates.Select(_ => 1)]);
    }
}
