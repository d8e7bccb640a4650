using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The default policy. With memoryless work, the best action over a base policy is the N jobs with the largest
/// μᵢ (V(s) − V(s − i)). It starts from the best base rule, and improves the order by those savings until the cut after N is settled.
/// </summary>
internal static class AdaptiveRollout
{
    public const string Name = "adaptive";

    private const long UsualBudget = 32_768;
    private const long MostSteps = 80_000_000_000;

    /// <summary>Beyond this, naming the crew in a time's lowest bits leaves too few for the time.</summary>
    private const int MostCrews = 4096;

    public static Choice Choose(Question question)
    {
        var work = question.Work;
        var rule = question.Options.BasePolicies.FirstOrDefault(Rule.Ratio);
        var budget = question.IsOpen ? question.BudgetOr(UsualBudget, MostSteps) : 0;
        var obstacle = !question.IsOpen ? "there is no choice to make"
            : PolicyChecks.BeyondPaperModel(work) is { Count: > 0 } departures ? string.Join(", and ", departures)
            : work.Crews > MostCrews ? $"there are more than {Words.Number(MostCrews)} crews"
            : budget < Block.Futures ? $"the budget is below {Block.Futures} rollouts"
            : null;
        if (obstacle is not null)
        {
            return Choice.WithoutSearch(rule, question, obstacle);
        }

        var race = new BaseRace(question, budget / 4);
        var search = new OrderSearch(question, race.Winner, budget - race.Rollouts);
        while (question.MayContinue(search.Rounds) && search.HasBudget && !search.IsSettled)
        {
            search.RunRound();
        }

        return new Choice(search.SteadyOrder, job => Why(question.Model.Objective, search.SavingOf(job)))
        {
            Rollouts = race.Rollouts + search.Rollouts,
            Rounds = search.Rounds,
            CustomerHours = search.CustomerHours,
            Note = question.Model.Note,
        };
    }

    private static string Why(Objective objective, double saving) => objective switch
    {
        _ when saving <= 0 => "",
        Objective.Outage => $"An hour of work here now saves about {Words.Count(saving, "customer-hour")}.",
        Objective.Threshold => $"An hour of work here now brings the threshold about {Words.Count(saving * 60, "minute")} nearer.",
        _ => $"An hour of work here now raises the benefit by about {Words.Count(saving, "customer")}.",
    };
}
