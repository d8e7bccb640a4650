namespace Recovery.Rollout;

/// <summary>A policy that searches, and so is too slow for simulated crews to follow.</summary>
internal abstract class SearchPolicy(string name) : RankingAlgorithm(name)
{
    /// <summary>Rollouts for choosing the base policy. It only has to be about as good as the policy.</summary>
    private const long SelectionBudget = 4096;

    /// <summary>Shrinks that budget in a large case. See <see cref="KernelModel.StepsPerRollout"/>.</summary>
    private const long MaxSelectionSteps = 4_000_000_000;

    public override double Forecast(DecisionProblem problem, ChosenOrder choice) =>
        problem.IsPaperModel
            ? problem.Forecast(BasePolicyOrder.Fixed(problem.Work, choice.Order))
            : problem.Forecast(RatioRule.Instance.AsBasePolicy(problem), problem.HeldJobs);

    public override BasePolicy AsBasePolicy(DecisionProblem problem)
    {
        if (problem.Work.CrewCount > RolloutKernel.MaxCrews)
        {
            return RatioRule.Instance.AsBasePolicy(problem);
        }

        var budget = Math.Min(SelectionBudget, MaxSelectionSteps / problem.Data.StepsPerRollout);
        return BasePolicySelection.SelectBest(problem, problem.CreateFieldRace(), budget).Policy;
    }
}
