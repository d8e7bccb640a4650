namespace Recovery.Rollout;

/// <summary>
/// Follows the <see cref="RatioOrder"/>. It is the best simple rule, and stands in when another policy fails.
/// </summary>
internal sealed class RatioRule() : Rule("ratio")
{
    public static RatioRule Instance { get; } = new();

    public override ChosenOrder Choose(DecisionProblem problem) => new(problem.Ratio.Order, problem.Ratio.Why);
}
