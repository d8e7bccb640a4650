using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// The peak of a real storm, worked off by 500 crews from 20 yards. No policy can do much better than <c>ratio</c> does
/// with no drives at all, so that shows how much there is to gain.
/// </summary>
internal static class PeakTable
{
    private const int Tickets = 3091;
    private const int Crews = 500;
    private const int Yards = 20;

    public static void Print(string log, int storms)
    {
        var peak = new StormPeak(log, Tickets);
        Markdown.Head("Case", "First decision", "Later ones, median", "Later ones, slowest");
        DecisionsTable.PrintRow("The peak", seed => peak.With(Crews, Yards, seed));
        if (storms == 0)
        {
            return;
        }

        Case WithDrives(int seed) => peak.With(Crews, Yards, seed);
        Case WithNone(int seed) => WithDrives(seed) with { Settings = new Settings { TravelKmh = 0 } };
        List<double> HoursUnder(string policy, Func<int, Case> generate) =>
            Recoveries.CustomerHours(storms, generate, new PolicyOptions { Name = policy });

        var rule = HoursUnder("ratio-travel", WithDrives);
        Console.WriteLine();
        Markdown.Head("Policy", "Below `ratio-travel`", "In each storm");
        void PrintRow(string name, List<double> hours) =>
            Markdown.Row(
                name,
                Markdown.Below(hours, rule),
                string.Join("; ", hours.Zip(rule, (own, other) => $"{1 - (own / other):0.0%}"))
            );

        PrintRow("`ratio`", HoursUnder("ratio", WithDrives));
        PrintRow("`ratio` with no drives", HoursUnder("ratio", WithNone));
        PrintRow("`adaptive`", HoursUnder("adaptive", WithDrives));
    }
}
