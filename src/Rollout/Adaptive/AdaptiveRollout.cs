using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The default policy. In the paper's model the best action over a base policy is the N jobs with the largest
/// μᵢ (V(s) − V(s − i)): it starts from the best base rule, and improves the order by those savings until the cut after N is settled.
/// Any other model goes to <see cref="FieldRollout"/>.
/// </summary>
internal static class AdaptiveRollout
{
    public const string Name = "adaptive";

    /// <summary>Beyond this, naming the crew in a time's lowest bits leaves too few for the time.</summary>
    public const int MaxCrews = 4096;

    private const long DefaultBudget = 32_768;
    private const long MaxSteps = 80_000_000_000;
    private const long MaxInRace = 2048;

    public static PolicyChoice Choose(DecisionProblem problem)
    {
        var work = problem.Work;
        var obstacle =
            work.CrewCount == 0 || (problem.IsPaperModel && !problem.HasChoice) ? "there is no choice to make"
            : work.CrewCount > MaxCrews ? $"there are more than {Words.Number(MaxCrews)} crews"
            : problem.Options.Budget < SampleBlock.Size ? $"the budget is below {SampleBlock.Size} rollouts"
            : null;
        if (obstacle is not null)
        {
            return PolicyChoice.WithoutSearch(
                problem.Options.BasePolicies.FirstOrDefault(Rule.Ratio),
                problem,
                obstacle
            );
        }

        if (!problem.IsPaperModel)
        {
            return FieldRollout.Choose(problem);
        }

        var (search, rollouts) = Search(
            problem,
            problem.BudgetOr(DefaultBudget, MaxSteps / problem.KernelModel.StepsPerRollout),
            problem.MayContinue
        );
        return new PolicyChoice(search.OrderWithFewMoves, job =>
            Why(problem.KernelModel.Objective, search.SavingOf(job))
        )
        {
            Rollouts = rollouts,
            Rounds = search.Rounds,
            CustomerHours = search.CustomerHours,
            Note = problem.KernelModel.Note,
        };
    }

    /// <summary>Policy switching among the base rules, then policy iteration from the winner.</summary>
    public static (OrderSearch Search, long Rollouts) Search(
        DecisionProblem problem,
        long budget,
        Func<int, bool> mayContinue
    )
    {
        var bases = Bases(problem);
        var race = new SuccessiveHalving(
            problem.Kernels,
            (kernel, block) => kernel.SampleDurations(block),
            problem.KernelModel.StepsPerRollout
        );
        var winner = race.FindBest(bases.Length, Math.Min(MaxInRace, budget / 4), 0, (kernel, candidate, block) =>
            kernel.Run(bases[candidate].For(block, kernel.Order)).Cost
        );
        var search = new OrderSearch(problem, bases[winner], budget - race.Rollouts);
        while (mayContinue(search.Rounds) && search.HasBudget && !search.IsSettled)
        {
            search.RunRound();
        }

        return (search, race.Rollouts + search.Rollouts);
    }

    private static BaseOrder[] Bases(DecisionProblem problem)
    {
        if (!problem.Options.BasePolicies.IsEmpty)
        {
            return [.. problem.Options.BasePolicies.Distinct().Select(rule => Rule.AsBase(rule, problem))];
        }

        BaseOrder[] rules = [Rule.AsBase(Rule.Ratio, problem), Rule.AsBase(Rule.MostCustomers, problem)];
        return problem.KernelModel.Objective == Objective.Threshold
            ? [BaseOrder.Fixed(problem.Work, ThresholdRule.Order(problem.Work)), .. rules]
            : rules;
    }

    private static string Why(Objective objective, double saving) =>
        objective switch
        {
            _ when saving <= 0 => "",
            Objective.Outage => $"An hour of work here now saves about {Words.Count(saving, "customer-hour")}.",
            Objective.Threshold =>
                $"An hour of work here now brings the threshold about {Words.Count(saving * 60, "minute")} nearer.",
            _ => $"An hour of work here now raises the benefit by about {Words.Count(saving, "customer")}.",
        };
}
