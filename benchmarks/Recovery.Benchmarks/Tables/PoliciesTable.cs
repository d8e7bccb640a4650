using Recovery.Domain;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>
/// Whole recoveries under <c>adaptive</c> and the best rules. Each scenario has a network, damage and true work of its
/// own.
/// </summary>
internal static class PoliciesTable
{
    private const int Scenarios = 30;

    public static void Print()
    {
        Markdown.Head("Case", "Best rule", "Below it", "Below `ratio`", "Restored within the first estimate");
        PrintRow("Town", seed => Region.Of(damaged: 195, crews: 29, seed));
        PrintRow("Rural", seed => Countryside.Of(ties: 0, seed));
        PrintRow("Rural, with work 30% longer than expected", seed => Countryside.Of(ties: 0, seed), workFactor: 1.3);
        PrintRow("Rural, meshed", seed => Countryside.Of(ties: 120, seed));
        PrintRow("Tickets", Countryside.AsTickets);
        PrintRow("Villages", RoutingCases.Villages);
    }

    private static void PrintRow(string name, Func<int, Case> generate, double workFactor = 1)
    {
        var scenarios =
            from seed in Enumerable.Range(1, Scenarios)
            let damaged = generate(seed)
            select new Scenario(seed, damaged, Truth.Draw(damaged.Settings, seed).Times(workFactor));
        string[] policies = ["adaptive", "ratio", "ratio-travel", "most-customers", "nearest"];
        var entrants = policies.Select(policy => new Entrant(new PolicyOptions { Name = policy }));
        var results = Comparison.Run([.. scenarios], [.. entrants], () => { }, CancellationToken.None).Policies;

        var adaptive = results[0];
        string Below(Contender rule) =>
            Markdown.Percent(rule.Less(adaptive).CustomerHours!, rule.Means.CustomerHours!.Mean);

        var best = results.Skip(1).MinBy(rule => rule.Means.CustomerHours!.Mean)!;
        Markdown.Row(
            name,
            $"`{best.Name}`",
            Below(best),
            Below(results[1]),
            Markdown.Percent(adaptive.BandHeld!, whole: 1)
        );
    }
}
