namespace Recovery.Rollout;

/// <summary>The base policies that <c>adaptive</c> chooses among in the field model.</summary>
internal static class Guides
{
    /// <summary>Savings from fewer rollouts are noisier than the ratios that they would refine.</summary>
    private const long LeastForSavings = 256;

    private const long MostForSavings = 2048;

    /// <summary>The best guide on futures of its own, and the rollouts that were spent beside the race's.</summary>
    public static (Guide Guide, long Rollouts) Best(Question question, Race race, long budget)
    {
        var (work, spent) = (question.Work, 0L);
        var rules = question.Options.BasePolicies.IsEmpty
            ? [Rule.Ratio, Rule.MostCustomers]
            : question.Options.BasePolicies.Distinct().ToArray();
        var ratios = new RatioRule(work, work.Weight, [.. question.Model.Hours.Select(hours => (double)hours)]).GroupRatio;

        // A drive also decides where the crew is for its next job, so it weighs several times its own length.
        List<(double[] Worth, float DriveWeight)> recipes = rules.Contains(Rule.Ratio) ? [(ratios, 12)] : [];
        if (work.Crews < work.Count && budget >= 2 * LeastForSavings)
        {
            // List scheduling knows no places, but it is many times faster and knows what each job is worth to the objective.
            (var search, spent) = AdaptiveRollout.Search(question, Math.Min(MostForSavings, budget / 2), _ => true);
            var savings = work.All.Select(job => Math.Max(0, search.SavingOf(job))).ToArray();
            var blend = savings.Zip(ratios, (saving, ratio) => Math.Sqrt(saving * ratio)).ToArray();
            recipes.InsertRange(0, [(blend, 8), (blend, 4), (savings, 3)]);
        }

        var scarce = work.State.ScarceSkills();
        Guide[] guides =
        [
            .. from recipe in recipes.DistinctBy(recipe => (recipe.Worth, recipe.DriveWeight * question.UsualDriveHours))
            from skills in scarce.Count == 0 ? [scarce] : new[] { scarce, [] }
            select new Guide(work, recipe.Worth, recipe.DriveWeight, skills),
            .. rules.Select(rule => Of(rule, question)),
        ];
        return (
            guides[
                race.Winner(guides.Length, budget - spent, 0, (kernel, guide, _) =>
                    question.Walk(kernel, guides[guide], question.Held).Cost
                )
            ],
            spent
        );
    }

    /// <summary>A rule as simulated crews follow it.</summary>
    public static Guide Of(string rule, Question question) =>
        rule == Rule.Nearest && question.UsualDriveHours > 0
            ? Guide.Nearest(question.Work)
            : Guide.Following(question.Work, Rule.Choose(rule, question).Order);
}
