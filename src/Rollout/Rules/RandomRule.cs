namespace Recovery.Rollout;

/// <summary>A new random order at each decision. It is the paper's base policy.</summary>
internal sealed class RandomRule() : Rule("random")
{
    public static RandomRule Instance { get; } = new();

    /// <summary>The noise is large enough that little is left of any one order.</summary>
    public override EstimatePolicy ForEstimates(DecisionProblem problem) => new(AsBasePolicy(problem), Noise: 3);

    public override ChosenOrder Choose(DecisionProblem problem)
    {
        var order = problem.Work.All.ToArray();
        problem.Dice.For(Name).Shuffle<int>(order, order.Length);
        return new ChosenOrder(order, _ => "Drawn at random.");
    }

    public override BasePolicyOrder AsBaseOrder(DecisionProblem problem) =>
        BasePolicyOrder.Shuffled(problem.Work, problem.Dice.For("orders"));

    protected override BasePolicyOrder LaterOrder(DecisionProblem problem, ChosenOrder choice) => AsBaseOrder(problem);
}
