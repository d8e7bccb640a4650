using System.Diagnostics;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>What <c>adaptive</c> loses among villages by a shift and a link that change nothing.</summary>
internal static class InertFeaturesTable
{
    public static void Print(int jobs, int cases)
    {
        (List<double> Hours, TimeSpan Time) Run(Func<int, Case> generate, int count)
        {
            var clock = Stopwatch.StartNew();
            return (Recoveries.CustomerHours(count, generate, new PolicyOptions()), clock.Elapsed);
        }

        Case Inert(int seed) => RoutingCases.WithInertFeatures(RoutingCases.Villages(seed, jobs));

        // So that the code is compiled.
        Run(seed => RoutingCases.WithInertFeatures(RoutingCases.Villages(seed)), 2);
        var plain = Run(seed => RoutingCases.Villages(seed, jobs), cases);
        var inert = Run(Inert, cases);
        Markdown.Head("Jobs", "Fewer customer-hours without them", "Times as long with them");
        Markdown.Row($"{jobs}", Markdown.Below(plain.Hours, inert.Hours), $"{inert.Time / plain.Time:0.00}");
    }
}
