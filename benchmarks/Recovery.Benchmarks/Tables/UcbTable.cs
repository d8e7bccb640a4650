using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// The paper's Algorithm 4 against its Algorithm 3 at equal budgets, on towns of 60 jobs and nine crews.
/// </summary>
internal static class UcbTable
{
    private const int Scenarios = 40;

    public static void Print()
    {
        Markdown.Head("Budget", "`paper-linear` below `random`", "`paper-adaptive` below `paper-linear`");
        var random = HoursUnder("random", null);
        foreach (var budget in new[] { 8192, 32_768, 131_072, 524_288 })
        {
            var linear = HoursUnder("paper-linear", budget);
            Markdown.Row(
                $"{budget:N0}",
                Markdown.Below(linear, random),
                Markdown.Below(HoursUnder("paper-adaptive", budget), linear)
            );
        }
    }

    private static List<double> HoursUnder(string policy, long? budget) =>
        Recoveries.CustomerHours(
            Scenarios,
            seed => Region.Of(damaged: 60, crews: 9, seed),
            new PolicyOptions { Name = policy, Budget = budget }
        );
}
