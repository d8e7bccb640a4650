namespace Recovery.Rollout;

/// <summary>
/// A policy that needs no search, and so can be the base policy of a rollout. Ties go to the lower id.
/// </summary>
internal abstract class Rule(string name) : RankingAlgorithm(name)
{
    /// <summary>The rule as the base policy in the paper's model.</summary>
    public virtual BasePolicyOrder AsBaseOrder(DecisionProblem problem) =>
        BasePolicyOrder.Fixed(problem.Work, Choose(problem).Order);

    /// <summary>The rule as the base policy in the field model.</summary>
    public override BasePolicy AsBasePolicy(DecisionProblem problem) =>
        BasePolicy.FromOrder(problem.Work, Choose(problem).Order);

    public override double Forecast(DecisionProblem problem, ChosenOrder choice) =>
        problem.IsPaperModel
            ? problem.Forecast(LaterOrder(problem, choice))
            : problem.Forecast(AsBasePolicy(problem), problem.JobsInPlan(choice.Order));

    /// <summary>The order that later decisions will follow, in the paper's model.</summary>
    protected virtual BasePolicyOrder LaterOrder(DecisionProblem problem, ChosenOrder choice) =>
        BasePolicyOrder.Fixed(problem.Work, choice.Order);
}
