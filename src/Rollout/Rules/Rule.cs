using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>The policies that need no search. Ties go to the lower id.</summary>
internal static class Rule
{
    public const string Ratio = "ratio";
    public const string MostCustomers = "most-customers";
    public const string Nearest = "nearest";
    public const string PriorityList = "priority-list";
    public const string Random = "random";

    public static string[] Names { get; } = [Ratio, MostCustomers, Nearest, PriorityList, Random];

    public static PolicyChoice Choose(string name, DecisionProblem problem)
    {
        var work = problem.Work;
        return name switch
        {
            Ratio => new PolicyChoice(problem.Ratio.Order, problem.Ratio.Why),
            MostCustomers => new PolicyChoice(ByCustomers(work), _ => ""),
            Nearest => NearestRule.Choose(work),
            PriorityList => ByList(problem),
            Random => new PolicyChoice(Shuffled(work, problem.Dice.For(Random)), _ => "Drawn at random."),
            _ => throw new ArgumentOutOfRangeException(nameof(name), name, "There is no such rule."),
        };
    }

    /// <summary>The rule as the base policy of a rollout.</summary>
    public static BaseOrder AsBase(string name, DecisionProblem problem) =>
        name == Random
            ? BaseOrder.Shuffled(problem.Work, problem.Dice.For("orders"))
            : BaseOrder.Fixed(problem.Work, Choose(name, problem).Order);

    // Of two jobs with the same customers behind them, the one nearer the source goes first.
    private static int[] ByCustomers(Workload work)
    {
        var depth = new int[work.Count];
        foreach (var job in work.TopDown.Where(job => work.Parent[job] != Workload.None))
        {
            depth[job] = depth[work.Parent[job]] + 1;
        }

        return [.. work.All.OrderByDescending(job => work.WeightBehind[job]).ThenBy(job => depth[job])];
    }

    private static int[] Shuffled(Workload work, Dice dice)
    {
        var order = work.All.ToArray();
        dice.Shuffle<int>(order, order.Length);
        return order;
    }

    private static PolicyChoice ByList(DecisionProblem problem)
    {
        var places = problem
            .Options.Priorities.Distinct()
            .Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        int? PlaceOf(int job) => places.TryGetValue(problem.Work.Jobs[job].Id, out var place) ? place : null;
        return new PolicyChoice([.. problem.Ratio.Order.OrderBy(job => PlaceOf(job) ?? int.MaxValue)], job =>
            PlaceOf(job) is { } place
                ? $"Number {Words.Number(place)} on the priority list."
                : "Not on the priority list."
        );
    }
}
