using Recovery.Domain;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>
/// What the search gains over the best rule on the most realistic cases. The same search with the true work in its
/// table shows how much there is to gain, which no real policy can have.
/// </summary>
internal static class GainsTable
{
    public static void Print(int firstSeed, int storms)
    {
        void PrintRow(string name, Func<int, Case> generate)
        {
            List<double> Run(string policy, Func<int, Case> cases) =>
                Recoveries.CustomerHours(storms, cases, new PolicyOptions { Name = policy }, firstSeed);

            var rule = Run("ratio-travel", generate);
            var foreseen = Run("adaptive", seed => WithTrueWork(generate(seed), seed));
            Markdown.Row(name, Markdown.Below(Run("adaptive", generate), rule), Markdown.Below(foreseen, rule));
        }

        Markdown.Head("Case", "`adaptive` below `ratio-travel`", "The same with the true work known");
        PrintRow("`storm`", seed => SyntheticStorm.Draw(seed));
        PrintRow("Work orders", seed => Windstorm.Of(seed));
    }

    private static Case WithTrueWork(Case opening, int seed)
    {
        var truth = Truth.Draw(opening.Settings, seed);
        var jobs = opening.Opened().Jobs;
        Damage Known(Damage damage) => damage with { RepairHours = truth.HoursOf(jobs[damage.Component]) };
        return opening with
        {
            Settings = opening.Settings with { RepairTimes = RepairTimes.Fixed },
            Damage = [.. opening.Damage.Select(Known)],
        };
    }
}
