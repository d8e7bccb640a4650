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
    public const int MostCrews = 4096;

    private const long UsualBudget = 32_768;
    private const long MostSteps = 80_000_000_000;
    private const long MostInRace = 2048;

    public static Choice Choose(Question question)
    {
        var work = question.Work;
        var obstacle =
            work.Crews == 0 || (question.IsPaperModel && !question.IsOpen) ? "there is no choice to make"
            : work.Crews > MostCrews ? $"there are more than {Words.Number(MostCrews)} crews"
            : question.Options.Budget < Block.Futures ? $"the budget is below {Block.Futures} rollouts"
            : null;
        if (obstacle is not null)
        {
            return Choice.WithoutSearch(question.Options.BasePolicies.FirstOrDefault(Rule.Ratio), question, obstacle);
        }

        if (!question.IsPaperModel)
        {
            return FieldRollout.Choose(question);
        }

        var (search, rollouts) = Search(question, question.BudgetOr(UsualBudget, MostSteps / question.Model.Steps), question.MayContinue);
        return new Choice(search.SteadyOrder, job => Why(question.Model.Objective, search.SavingOf(job)))
        {
            Rollouts = rollouts,
            Rounds = search.Rounds,
            CustomerHours = search.CustomerHours,
            Note = question.Model.Note,
        };
    }

    /// <summary>Policy switching among the base rules, then policy iteration from the winner.</summary>
    public static (OrderSearch Search, long Rollouts) Search(Question question, long budget, Func<int, bool> mayContinue)
    {
        var bases = Bases(question);
        var race = new Race(question.Workers, (kernel, block) => kernel.Draw(block), question.Model.Steps);
        var winner = race.Winner(bases.Length, Math.Min(MostInRace, budget / 4), 0, (kernel, entrant, block) =>
            kernel.Run(bases[entrant].For(block, kernel.Order)).Cost
        );
        var search = new OrderSearch(question, bases[winner], budget - race.Rollouts);
        while (mayContinue(search.Rounds) && search.HasBudget && !search.IsSettled)
        {
            search.RunRound();
        }

        return (search, race.Rollouts + search.Rollouts);
    }

    private static BaseOrder[] Bases(Question question)
    {
        if (!question.Options.BasePolicies.IsEmpty)
        {
            return [.. question.Options.BasePolicies.Distinct().Select(rule => Rule.AsBase(rule, question))];
        }

        BaseOrder[] rules = [Rule.AsBase(Rule.Ratio, question), Rule.AsBase(Rule.MostCustomers, question)];
        return question.Model.Objective == Objective.Threshold
            ? [BaseOrder.Fixed(question.Work, ThresholdRule.Order(question.Work)), .. rules]
            : rules;
    }

    private static string Why(Objective objective, double saving) =>
        objective switch
        {
            _ when saving <= 0 => "",
            Objective.Outage => $"An hour of work here now saves about {Words.Count(saving, "customer-hour")}.",
            Objective.Threshold => $"An hour of work here now brings the threshold about {Words.Count(saving * 60, "minute")} nearer.",
            _ => $"An hour of work here now raises the benefit by about {Words.Count(saving, "customer")}.",
        };
}
