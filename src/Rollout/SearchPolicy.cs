namespace Recovery.Rollout;

/// <summary>A policy that searches, and so is too slow for simulated crews to follow.</summary>
internal abstract class SearchPolicy(string name) : RankingAlgorithm(name)
{
    /// <summary>Rollouts for choosing the stand-in. It only has to be about as good as the policy.</summary>
    private const long StandInBudget = 4096;

    /// <summary>Shrinks that budget in a large case. See <see cref="KernelModel.StepsPerRollout"/>.</summary>
    private const long MaxStandInSteps = 4_000_000_000;

    public override double Forecast(DecisionProblem problem, ChosenOrder choice) =>
        problem.IsPaperModel
            ? problem.Forecast(BasePolicyOrder.Fixed(problem.Work, choice.Order))
            : problem.Forecast(RatioRule.Instance.StandIn(problem), problem.HeldJobs);

    public override BasePolicy StandIn(DecisionProblem problem)
    {
        if (problem.Work.CrewCount > RolloutKernel.MaxCrews)
        {
            return RatioRule.Instance.StandIn(problem);
        }

        var budget = Math.Min(StandInBudget, MaxStandInSteps / problem.Data.StepsPerRollout);
        return BasePolicySelection.SelectBest(problem, problem.CreateFieldRace(), budget).Policy;
    }
}
