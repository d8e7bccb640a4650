using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// Whole recoveries with tree work and two shifts. Every row meets the same storms and the same true work.
/// </summary>
internal static class WorkOrdersTable
{
    /// <summary>
    /// Constants are tried on other storms than those that are reported, by giving another first seed.
    /// </summary>
    public static void Print(int firstSeed, int storms)
    {
        List<double> Run(string policy, Func<int, Case> generate) =>
            Recoveries.CustomerHours(storms, generate, new PolicyOptions { Name = policy }, firstSeed);

        Case Usual(int seed) => Windstorm.Of(seed);
        Case WithPoles(int seed) => Windstorm.Of(seed, poles: 0.2);
        var adaptive = Run("adaptive", Usual);
        var adaptiveWithPoles = Run("adaptive", WithPoles);
        Markdown.Head(
            "`adaptive` against",
            "Fewer customer-hours",
            "The same where a fifth of the spans need two crews"
        );
        foreach (var rule in "ratio-travel ratio most-customers nearest random".Split(' '))
        {
            Markdown.Row(
                $"`{rule}`",
                Markdown.Below(adaptive, Run(rule, Usual)),
                Markdown.Below(adaptiveWithPoles, Run(rule, WithPoles))
            );
        }

        Console.WriteLine();
        Markdown.Head("Fewer customer-hours from", "Under `adaptive`", "Under `ratio`");
        var ratio = Run("ratio", Usual);
        Case Kept(int seed) => Windstorm.Of(seed, handover: false);
        Case Overtime(int seed) => Windstorm.Of(seed, overtime: 2);
        Markdown.Row(
            "Handover",
            Markdown.Below(adaptive, Run("adaptive", Kept)),
            Markdown.Below(ratio, Run("ratio", Kept))
        );
        Markdown.Row(
            "Two hours of overtime on top",
            Markdown.Below(Run("adaptive", Overtime), adaptive),
            Markdown.Below(Run("ratio", Overtime), ratio)
        );
    }
}
