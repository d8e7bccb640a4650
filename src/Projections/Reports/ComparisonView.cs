using Recovery.Domain;
using Recovery.Scenarios;

namespace Recovery.Projections;

/// <summary>One comparison for the terminal, for scripts and for the report.</summary>
internal sealed class ComparisonView(string title, Comparison comparison)
{
    private const int CurveSteps = 200;

    private Settings Settings => comparison.Scenarios[0].Case.Settings;

    private IEnumerable<Case> Cases => comparison.Scenarios.Select(scenario => scenario.Case);

    private Contender Baseline => comparison.Policies[0];

    private IEnumerable<Contender> All => comparison.Policies.Append(comparison.UnlimitedCrews);

    /// <summary>Empty where there is only power.</summary>
    private List<string> Networks => [.. Baseline.Outcomes[0].Measures.Networks?.Keys ?? []];

    public string Setting =>
        $"{title}, {Words.Keyword(Settings.Objective)} objective: "
        + $"{Words.Count(comparison.Scenarios.Count, "paired scenario")} "
        + $"(seeds {comparison.Scenarios[0].Seed} to {comparison.Scenarios[^1].Seed}), "
        + $"with {RangeOf(opening => opening.DamagedCount)} "
        + (
            Baseline.Entrant?.Crews is null
                ? $"damaged and {RangeOf(opening => opening.Crews.Length)} crews."
                : "damaged."
        );

    public IEnumerable<ReportTable> Tables()
    {
        string[] headings = ["Policy", .. MeasureColumns.Headings(Settings).Select(heading => heading.TrimEnd('>'))];
        yield return new ReportTable(
            "Means. Unlimited crews start every repair at once: no policy can restore anyone sooner.",
            [.. headings, "Within first estimate", "ms a decision"],
            [
                .. All.Select(policy =>
                    (string[])
                        [
                            policy.Name,
                            .. Cells(policy.Means, (interval, format) => interval.Mean.ToString(format, null)),
                            BandHeld(policy),
                            DecisionMs(policy),
                        ]
                ),
            ]
        );
        if (Networks.Count > 0)
        {
            var rows =
                from policy in All
                let hours = Networks.Select(name => MeasuresOf(policy, name).Average(run => run.CustomerHours))
                select (string[])[policy.Name, .. hours.Select(mean => $"{mean:N0}")];
            yield return new ReportTable("Mean customer-hours by network.", ["Policy", .. Networks], [.. rows]);
        }

        yield return new ReportTable(
            $"Paired differences from {Baseline.Name}, with 95% intervals. Lower is better, except for benefit.",
            [.. headings, "Customer-hours, %"],
            [
                .. All.Skip(1)
                    .Select(policy =>
                        (string[])[policy.Name, .. Cells(policy.Less(Baseline), Difference), Percent(policy)]
                    ),
            ]
        );
    }

    public object Json() =>
        new
        {
            Case = title,
            Settings.Objective,
            Settings.Threshold,
            Scenarios = comparison.Scenarios.Count,
            FirstSeed = comparison.Scenarios[0].Seed,
            Baseline = Baseline.Name,
            Policies = comparison.Policies.Select(JsonOf),
            UnlimitedCrews = JsonOf(comparison.UnlimitedCrews),
        };

    public ComparisonReport Page() =>
        new(
            title,
            Setting,
            Settings.Threshold,
            [.. Tables()],
            [.. Cases.Select(opening => opening.Network.Customers)],
            [
                .. All.Select(policy => new ReportSeries(
                    policy.Name,
                    [.. policy.Outcomes.Select(outcome => outcome.Measures)],
                    policy == comparison.UnlimitedCrews
                )),
            ]
        );

    private object JsonOf(Contender policy) =>
        new
        {
            Policy = policy.Entrant?.Policy.Name ?? policy.Name,
            policy.Entrant?.Crews,
            policy.BandHeld,
            policy.Means,
            Differences = policy.Less(Baseline),
            MeanDecisionMs = policy.Outcomes.Average(outcome => outcome.MeanDecisionMs),
            Curve = CurveOf([.. policy.Outcomes.Select(outcome => outcome.Measures)]),
            Networks = Networks.Count == 0
                ? null
                : Networks.ToDictionary(name => name, name => new
                {
                    CustomerHours = Interval.Of(MeasuresOf(policy, name).Select(run => (double?)run.CustomerHours)),
                    Curve = CurveOf(MeasuresOf(policy, name)),
                }),
            Runs = policy.Outcomes.Zip(comparison.Scenarios, (outcome, scenario) => new
            {
                scenario.Seed,
                outcome.Measures.CustomerHours,
                outcome.Measures.HoursToThreshold,
                outcome.Measures.HoursToFull,
                outcome.Measures.Benefit,
            }),
        };

    private static List<Measures> MeasuresOf(Contender policy, string network) =>
        [.. policy.Outcomes.Select(outcome => outcome.Measures.Networks![network])];

    /// <summary>The mean and its band over the scenarios, at the same hours for every policy.</summary>
    private IEnumerable<object> CurveOf(List<Measures> runs)
    {
        var end = All.SelectMany(policy => policy.Outcomes).Max(outcome => outcome.Measures.Curve[^1].Hours);
        return from point in Enumerable.Range(0, CurveSteps + 1)
               let hours = end * ((double)point / CurveSteps)
               let counts = runs.ConvertAll(run => run.CustomersOutAt(hours))
               let band = Percentiles.Of(counts)
               select new { Hours = hours, CustomersOut = counts.Average(), band.P10, band.P90 };
    }

    private string RangeOf(Func<Case, int> count) =>
        (Cases.Min(count), Cases.Max(count)) is var (least, most) && least == most
            ? $"{least:N0}"
            : $"{least:N0} to {most:N0} (mean {Cases.Average(count):N0})";

    private static string BandHeld(Contender policy) => policy.BandHeld is { } share ? $"{100 * share.Mean:N1}%" : "";

    private string DecisionMs(Contender policy) =>
        policy == comparison.UnlimitedCrews ? "" : $"{policy.Outcomes.Average(outcome => outcome.MeanDecisionMs):N1}";

    private string Percent(Contender policy) =>
        (policy.Less(Baseline).CustomerHours, Baseline.Means.CustomerHours) is ({ } change, { Mean: > 0 and var whole })
            ? Difference(
                new Interval(100 * change.Mean / whole, 100 * change.Low / whole, 100 * change.High / whole),
                "N2"
            )
            : "";

    private static IEnumerable<string> Cells(Summary summary, Func<Interval, string, string> write) =>
        new[]
        {
            (summary.CustomerHours, "N0"),
            (summary.HoursToThreshold, "N1"),
            (summary.HoursToFull, "N1"),
            (summary.Benefit, "N0"),
        }.Select(cell => cell.Item1 is { } interval ? write(interval, cell.Item2) : "not always reached");

    private static string Difference(Interval interval, string format) =>
        (interval.Mean > 0 ? "+" : "")
        + interval.Mean.ToString(format, null)
        + (interval.High - interval.Mean is { } reach ? $" ± {reach.ToString(format, null)}" : "");
}
