using Recovery.Domain;

namespace Recovery.Benchmarks;

/// <summary>
/// How long <c>adaptive</c> takes over the first decision of a recovery, and over the 30 that follow.
/// </summary>
internal static class DecisionsTable
{
    private const int Cases = 5;
    private const int Later = 30;

    public static void Print()
    {
        Markdown.Head("Case", "First decision", "Later ones, median", "Later ones, slowest");
        PrintRow("Villages, 150 jobs and 8 crews", RoutingCases.Villages);
        PrintRow("The same size with fixed work", seed => RoutingCases.Repairmen(seed, jobs: 150, crews: 8));
        PrintRow("Rural", seed => Countryside.Of(ties: 0, seed));
        PrintRow("Work orders", seed => Windstorm.Of(seed));
        PrintRow("Ninety storms: 3,000 jobs, 500 crews", LargeStorm.Of, cases: 2);
        PrintRow("The same with `--no-switching`", LargeStorm.Of, cases: 2, switching: false);
    }

    /// <summary>One more case runs first and is not counted, so that the code is compiled.</summary>
    public static void PrintRow(string name, Func<int, Case> generate, int cases = Cases, bool switching = true)
    {
        var runs = Enumerable
            .Range(0, cases + 1)
            .Select(seed => Recoveries.DecisionTimes(generate(seed), seed, switching).Take(1 + Later).ToList())
            .ToList()[1..];
        var later = runs.SelectMany(times => times.Skip(1)).Order().ToList();
        Markdown.Row(
            name,
            $"{runs.Min(times => times[0]):N0} to {runs.Max(times => times[0]):N0} ms",
            $"{later[later.Count / 2]:N0} ms",
            $"{later[^1]:N0} ms"
        );
    }
}
