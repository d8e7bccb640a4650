using Recovery.Domain;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>What the search gains over the best rule on the most realistic cases.</summary>
/// <param name="name">storm or work-orders.</param>
internal sealed class GainsTable(string name, int firstSeed, int storms)
{
    public void Print() => PrintRow("`adaptive`", Draw);

    /// <summary>The same search with the true work in its table, which no real policy can have.</summary>
    public void PrintWithTrueWork() =>
        PrintRow("`adaptive` with the true work", seed => WithTrueWork(Draw(seed), seed));

    private void PrintRow(string policy, Func<int, Case> generate)
    {
        var rule = Recoveries.CustomerHours(storms, Draw, new PolicyOptions { Name = "ratio-travel" }, firstSeed);
        var own = Recoveries.CustomerHours(storms, generate, new PolicyOptions(), firstSeed);
        Markdown.Head("Case", "Storms", $"{policy}, below `ratio-travel`");
        Markdown.Row(name, $"{storms}", Markdown.Below(own, rule));
    }

    private Case Draw(int seed) =>
        name switch
        {
            "storm" => SyntheticStorm.Draw(seed),
            "work-orders" => Windstorm.Of(seed),
            _ => throw new ArgumentException($"The case must be storm or work-orders, not {name}."),
        };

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
