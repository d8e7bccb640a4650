using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>Intervals for each measure, of its values or of its paired differences.</summary>
public sealed record Summary(
    Interval? CustomerHours,
    Interval? HoursToThreshold,
    Interval? HoursToFull,
    Interval? Benefit
)
{
    internal static Summary Of(Func<Func<Measures, double?>, IEnumerable<double?>> samples) =>
        new(
            Interval.Of(samples(measures => measures.CustomerHours)),
            Interval.Of(samples(measures => measures.HoursToThreshold)),
            Interval.Of(samples(measures => measures.HoursToFull)),
            Interval.Of(samples(measures => measures.Benefit))
        );
}

/// <summary>One policy's recoveries, in the order of the scenarios.</summary>
/// <param name="Entrant">Null for the bound that unlimited crews set.</param>
public sealed record Contender(Entrant? Entrant, IReadOnlyList<Outcome> Outcomes)
{
    public string Name => Entrant?.Name ?? "unlimited crews";

    /// <summary>The share of loads that got power within their first estimate's band.</summary>
    public Interval? BandHeld =>
        Outcomes.Any(outcome => outcome.BandHeld is not null)
            ? Interval.Of(Outcomes.Select(outcome => outcome.BandHeld).Where(share => share is not null))
            : null;

    public Summary Means => Summary.Of(measure => Outcomes.Select(outcome => measure(outcome.Measures)));

    /// <summary>This one less <paramref name="other"/>, scenario by scenario.</summary>
    public Summary Less(Contender other) =>
        Summary.Of(measure =>
            Outcomes.Zip(other.Outcomes, (own, others) => measure(own.Measures) - measure(others.Measures))
        );
}

/// <summary>A policy to be tried, with the case's crews or with <paramref name="Crews"/> of them.</summary>
public sealed record Entrant(PolicyOptions Policy, int? Crews = null)
{
    internal string Name => Crews is { } count ? $"{Policy.Name}, {Words.Count(count, "crew")}" : Policy.Name;
}

/// <summary>The damage and the true work that every entrant meets.</summary>
public sealed record Scenario(long Seed, Case Case, Truth Truth)
{
    internal Field Field(int? crews = null) =>
        new(new RecoveryId("scenario"), crews is { } count ? Case.WithCrews(count) : Case, Truth);
}

/// <summary>Policies on paired scenarios.</summary>
public sealed record Comparison(
    IReadOnlyList<Scenario> Scenarios,
    IReadOnlyList<Contender> Policies,
    Contender UnlimitedCrews
)
{
    /// <param name="recoveryDone">Called from any thread.</param>
    public static Comparison Run(
        IReadOnlyList<Scenario> scenarios,
        IReadOnlyList<Entrant> entrants,
        Action recoveryDone,
        CancellationToken cancel
    )
    {
        var outcomes = entrants.Select(_ => new Outcome[scenarios.Count]).ToList();
        void RunOne(int run)
        {
            var (row, column) = Math.DivRem(run, entrants.Count);
            var policy = new Policy(entrants[column].Policy with { Seed = scenarios[row].Seed, Threads = 1 });
            var field = scenarios[row].Field(entrants[column].Crews);
            outcomes[column][row] = ClosedLoop.Run(field, policy, checkEstimates: true, cancel: cancel);
            recoveryDone();
        }

        SideBySide.Run(scenarios.Count * entrants.Count, entrants[0].Policy.Threads, RunOne, cancel);
        return new Comparison(
            scenarios,
            [.. entrants.Zip(outcomes, (entrant, all) => new Contender(entrant, all))],
            new Contender(
                null,
                [
                    .. scenarios.Select(scenario => new Outcome(
                        (scenario with { Truth = scenario.Truth.Hidden(null) })
                            .Field()
                            .WithUnlimitedCrews(entrants.Any(entrant => entrant.Policy.Switching)),
                        0,
                        0,
                        0,
                        0
                    )),
                ]
            )
        );
    }
}
