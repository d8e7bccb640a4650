using Recovery.Domain;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>
/// Whole recoveries with switching. All columns of a row meet the same faults and the same true work.
/// </summary>
internal static class SwitchingTables
{
    private static readonly PolicyOptions Adaptive = new() { Threads = 1, Forecasts = false };
    private static readonly PolicyOptions Ratio = Adaptive with { Name = "ratio" };
    private static readonly PolicyOptions Greedy = Ratio with { SwitchingMode = SwitchingMode.Greedy };
    private static readonly PolicyOptions NoSwitching = Adaptive with { Switching = false };

    /// <param name="path">MATPOWER's case33bw.m.</param>
    public static void PrintAgainstOptimum(string path, int firstSeed, int count)
    {
        var network = FaultedFeeders.Read(path, remote: true);
        var cases = Cases(firstSeed, count, seed => FaultedFeeders.WithInstantSwitching(network, seed));
        var optimum = Each(cases, scenario => new ExactSwitching(scenario.Case).CustomerHours());
        Markdown.Head("Policy", "Above the optimum, summed", "In the worst case", "Cases at the optimum");
        foreach (
            var (name, options) in new[]
            {
                ("`adaptive`", Adaptive),
                ("`ratio`", Ratio),
                ("Greedy", Greedy),
                ("`--no-switching`", NoSwitching),
            }
        )
        {
            var hours = Run(cases, options);
            var excess = hours.Zip(optimum, (own, best) => (own - best) / Math.Max(1, best)).ToList();
            Markdown.Row(
                name,
                $"{(hours.Sum() / optimum.Sum()) - 1:0.00%}",
                $"{excess.Max():0.0%}",
                $"{excess.Count(share => share < 1e-4)} of {count}"
            );
        }
    }

    /// <param name="networks">Each a file and a number of faults, as in <c>Master.dss:12</c>; or <c>storm</c>.</param>
    public static void PrintAgainstRules(IEnumerable<string> networks, int firstSeed, int count)
    {
        Markdown.Head(
            "Case",
            "Customer-hours",
            "Below `--no-switching`",
            "Below greedy",
            "Below `ratio`",
            "Below `ratio-travel`",
            "The bound is below it by"
        );
        foreach (var name in networks)
        {
            var split = name.LastIndexOf(':');
            var network = split < 0 ? null : FaultedFeeders.Read(name[..split]);
            var cases = Cases(firstSeed, count, seed =>
                network is null
                    ? SyntheticStorm.Draw(seed)
                    : FaultedFeeders.WithManualSwitching(network, int.Parse(name[(split + 1)..], null), seed)
            );
            var adaptive = Run(cases, Adaptive);
            var bound = Run(
                cases.ConvertAll(scenario => scenario with { Case = UnlimitedSwitching.Of(scenario.Case) }),
                Adaptive
            );
            Markdown.Row(
                Path.GetFileName(name),
                $"{adaptive.Average():N0}",
                Markdown.Below(adaptive, Run(cases, NoSwitching)),
                Markdown.Below(adaptive, Run(cases, Greedy)),
                Markdown.Below(adaptive, Run(cases, Ratio)),
                Markdown.Below(adaptive, Run(cases, Ratio with { Name = "ratio-travel" })),
                Markdown.Below(bound, adaptive)
            );
        }
    }

    private static List<Scenario> Cases(int firstSeed, int count, Func<int, Case> generate) =>
        [
            .. from seed in Enumerable.Range(firstSeed, count)
            let opening = generate(seed)
            select new Scenario(seed, opening, Truth.Draw(opening.Settings, seed)),
        ];

    private static List<double> Run(List<Scenario> cases, PolicyOptions options) =>
        Each(cases, scenario =>
            ClosedLoop.Run(scenario.Field(), new Policy(options with { Seed = scenario.Seed })).Measures.CustomerHours
        );

    private static List<double> Each(List<Scenario> cases, Func<Scenario, double> measure) =>
        [.. cases.AsParallel().AsOrdered().Select(measure)];
}
