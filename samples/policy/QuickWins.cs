using Recovery.Domain;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Samples;

/// <summary>Repairs that bring power back at once go first, the most customers for each hour of work ahead.</summary>
public sealed class QuickWins : ICustomPolicy
{
    public string Name => "quick-wins";

    public IEnumerable<CandidateJob> Rank(IReadOnlyList<CandidateJob> jobs, RecoveryState state, Dice dice) =>
        jobs.Where(job => job.Upstream is null).OrderByDescending(job => job.Customers / job.HoursLeft);

    /// <summary>The ratio rule, this policy, and rollout on top of this policy, on the same earthquakes.</summary>
    public static Comparison Compare(int earthquakes)
    {
        var options = new PolicyOptions { Registry = PolicyRegistry.BuiltIn.With(new QuickWins()) };
        Entrant[] entrants =
        [
            new(options with { Name = "ratio" }),
            new(options with { Name = "quick-wins" }),
            new(options with { Name = "adaptive", BasePolicies = ["quick-wins"], Budget = 2048 }),
        ];
        var scenarios =
            from seed in Enumerable.Range(1, earthquakes)
            let damaged = Gilroy.Draw(seed)
            select new Scenario(seed, damaged, Truth.Draw(damaged.Settings, seed));
        return Comparison.Run([.. scenarios], entrants, recoveryDone: () => { }, CancellationToken.None);
    }
}
