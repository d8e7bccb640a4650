namespace Recovery.Rollout;

/// <summary>The base policies that <c>adaptive</c> chooses among in the field model.</summary>
internal static class BasePolicySelection
{
    /// <summary>Savings from fewer rollouts are noisier than the ratios that they would refine.</summary>
    private const long MinRolloutsForSavings = 256;

    private const long MaxRolloutsForSavings = 2048;

    /// <summary>The best guide on futures of its own, and the rollouts that were spent beside the race's.</summary>
    public static (BasePolicy Guide, long Rollouts) SelectBest(
        DecisionProblem problem,
        SuccessiveHalving race,
        long budget
    )
    {
        var work = problem.Work;
        var spent = 0L;
        var rules = problem.Options.BasePolicies.IsEmpty
            ? [Rule.Ratio, Rule.MostCustomers]
            : problem.Options.BasePolicies.Distinct().ToArray();
        var ratios = new RatioRule(
            work,
            work.Weight,
            [.. problem.KernelModel.Hours.Select(hours => (double)hours)]
        ).GroupRatio;

        // A drive also decides where the crew is for its next job, so it weighs several times its own length.
        List<(double[] Worth, float DriveWeight)> recipes = rules.Contains(Rule.Ratio) ? [(ratios, 12)] : [];
        if (work.CrewCount < work.Count && budget >= 2 * MinRolloutsForSavings)
        {
            // List scheduling knows no places, but it is many times faster and knows what each job is worth to the objective.
            (var search, spent) = AdaptiveRollout.Search(problem, Math.Min(MaxRolloutsForSavings, budget / 2), _ =>
                true
            );
            var savings = work.All.Select(job => Math.Max(0, search.SavingOf(job))).ToArray();
            var blend = savings.Zip(ratios, (saving, ratio) => Math.Sqrt(saving * ratio)).ToArray();
            recipes.InsertRange(0, [(blend, 8), (blend, 4), (savings, 3)]);
        }

        var scarce = work.State.ScarceSkills();
        BasePolicy[] basePolicies =
        [
            .. from recipe in recipes.DistinctBy(recipe =>
                (recipe.Worth, recipe.DriveWeight * problem.TypicalDriveHours)
            )
            from skills in scarce.Count == 0 ? [scarce] : new[] { scarce, [] }
            select new BasePolicy(work, recipe.Worth, recipe.DriveWeight, skills),
            .. rules.Select(rule => Of(rule, problem)),
        ];
        return (
            basePolicies[
                race.FindBest(basePolicies.Length, budget - spent, 0, (kernel, basePolicy, _) =>
                    problem.SimulateField(kernel, basePolicies[basePolicy], problem.HeldJobs).Cost
                )
            ],
            spent
        );
    }

    /// <summary>A rule as simulated crews follow it.</summary>
    public static BasePolicy Of(string rule, DecisionProblem problem) =>
        rule == Rule.Nearest && problem.TypicalDriveHours > 0
            ? BasePolicy.Nearest(problem.Work)
            : BasePolicy.FromOrder(problem.Work, Rule.Choose(rule, problem).Order);
}
