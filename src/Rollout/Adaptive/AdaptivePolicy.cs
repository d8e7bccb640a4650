using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The default policy: <see cref="OrderPolicyIteration"/> in the paper's model, and <see cref="FieldRollout"/> in any
/// other.
/// </summary>
internal sealed class AdaptivePolicy() : SearchPolicy(Policy.Default)
{
    /// <summary>Rollouts in a decision. For a town of 200 jobs they take some milliseconds.</summary>
    private const long DefaultBudget = 32_768;

    /// <summary>
    /// Shrinks that budget in a large case, to a few seconds. See <see cref="KernelModel.StepsPerRollout"/>.
    /// </summary>
    private const long MaxSteps = 80_000_000_000;

    public override ChosenOrder Choose(DecisionProblem problem)
    {
        if (WhyNoSearch(problem) is { } cause)
        {
            return ChosenOrder.WithoutSearch(problem.BaseRules.FirstOrDefault(RatioRule.Instance), problem, cause);
        }

        if (!problem.IsPaperModel)
        {
            return FieldRollout.Choose(problem);
        }

        var model = problem.KernelModel;
        var budget = problem.BudgetOr(DefaultBudget, MaxSteps / model.StepsPerRollout);
        var search = OrderPolicyIteration.Run(problem, budget, problem.MayContinue);
        return new ChosenOrder(search.OrderWithFewMoves, job => ReasonFor(model.Objective, search.SavingOf(job)))
        {
            Rollouts = search.Rollouts,
            Rounds = search.Rounds,
            CustomerHours = search.CustomerHours,
            Note = model.Note,
        };
    }

    private static string? WhyNoSearch(DecisionProblem problem)
    {
        if (problem.Work.CrewCount == 0 || (problem.IsPaperModel && !problem.HasChoice))
        {
            return "there is no choice to make";
        }

        if (problem.Work.CrewCount > RolloutKernel.MaxCrews)
        {
            return $"there are more than {Words.Number(RolloutKernel.MaxCrews)} crews";
        }

        return problem.Options.Budget < SampleBlock.Size ? $"the budget is below {SampleBlock.Size} rollouts" : null;
    }

    private static string ReasonFor(Objective objective, double saving) =>
        objective switch
        {
            _ when saving <= 0 => "",
            Objective.Outage => $"An hour of work here now saves about {Words.Count(saving, "customer-hour")}.",
            Objective.Threshold =>
                $"An hour of work here now brings the threshold about {Words.Count(saving * 60, "minute")} nearer.",
            _ => $"An hour of work here now raises the benefit by about {Words.Count(saving, "customer")}.",
        };
}
