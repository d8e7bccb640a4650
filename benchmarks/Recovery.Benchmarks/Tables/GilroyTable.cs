using Recovery.Domain;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>The days to 80% of Gilroy's customers that each policy gains over <c>random</c>.</summary>
internal static class GilroyTable
{
    private const int ScenariosOfPaper = 25;
    private const int ScenariosOfOthers = 200;

    public static void Print()
    {
        Markdown.Head("Policy", "N", "With `--median-event`", "Without");
        PrintRows(ScenariosOfPaper, ["paper-linear", "paper-adaptive"]);
        PrintRows(ScenariosOfOthers, ["ratio", "adaptive"]);
    }

    private static void PrintRows(int count, string[] policies)
    {
        var median = GainsOf(count, policies, medianEvent: true);
        var any = GainsOf(count, policies, medianEvent: false);
        foreach (var (one, other) in median.Zip(any))
        {
            Markdown.Row(one.Name, $"{count}", one.Days, other.Days);
        }
    }

    private static List<(string Name, string Days)> GainsOf(int count, string[] policies, bool medianEvent)
    {
        var scenarios =
            from seed in Enumerable.Range((int)Gilroy.DefaultSeed, count)
            let drawn = Gilroy.Draw(seed, medianEvent)
            let opening = drawn with { Settings = drawn.Settings with { Objective = Objective.Threshold } }
            select new Scenario(seed, opening, Truth.Draw(opening.Settings, seed));
        var entrants = policies.Prepend("random").Select(name => new Entrant(new PolicyOptions { Name = name }));
        var comparison = Comparison.Run([.. scenarios], [.. entrants], () => { }, CancellationToken.None);
        string DaysOf(Contender contender)
        {
            var hours = comparison.Policies[0].Less(contender).HoursToThreshold!;
            return $"{hours.Mean / Shift.HoursInDay:0.00} ± {(hours.High - hours.Mean) / Shift.HoursInDay:0.00}";
        }

        var rows = comparison.Policies.Skip(1).Append(comparison.UnlimitedCrews);
        return [.. rows.Select(each => (each.Name, DaysOf(each)))];
    }
}
