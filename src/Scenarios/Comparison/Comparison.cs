using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>Intervals for each measure, of its values or of its paired differences.</summary>
public sealed record Summary(Interval? CustomerHours, Interval? HoursToThreshold, Interval? HoursToFull, Interval? Benefit)
{
    internal static Summary Of(Func<Func<Measures, double?>, IEnumerable<double?>> samples) => new(
        Interval.Of(samples(measures => measures.CustomerHours)),
        Interval.Of(samples(measures => measures.HoursToThreshold)),
        Interval.Of(samples(measures => measures.HoursToFull)),
        Interval.Of(samples(measures => measures.Benefit)));
}

/// <summary>One policy's recoveries, in the order of the scenarios.</summary>
public sealed record Contender(string Name, IReadOnlyList<Outcome> Outcomes)
{
    public Summary Means => Summary.Of(measure => Outcomes.Select(outcome => measure(outcome.Measures)));

    /// <summary>This one less <paramref name="other"/>, scenario by scenario.</summary>
    public Summary Less(Contender other) =>
        Summary.Of(measure => Outcomes.Zip(other.Outcomes, (own, others) => measure(own.Measures) - measure(others.Measures)));
}

/// <summary>Policies on paired scenarios: in each, all meet the same damage and the same true work.</summary>
public sealed record Comparison(IReadOnlyList<long> Seeds, IReadOnlyList<Case> Cases, IReadOnlyList<Contender> Policies, Contender UnlimitedCrews)
{
    private static readonly RecoveryId Id = new("scenario");

    /// <param name="caseOf">The case for a scenario's seed.</param>
    /// <param name="recoveryDone">Called from any thread.</param>
    public static Comparison Run(
        Func<long, Case> caseOf, IReadOnlyList<long> seeds, IReadOnlyList<PolicyOptions> policies, Action recoveryDone, CancellationToken cancel)
    {
        var cases = seeds.Select(caseOf).ToList();
        Field FieldOf(int scenario) => new(Id, cases[scenario], Truth.Draw(cases[scenario].Settings, seeds[scenario]));

        // Whole recoveries share out the cores better than single decisions do.
        var outcomes = policies.Select(_ => new Outcome[seeds.Count]).ToList();
        var runs = Partitioner.Create(0, seeds.Count * policies.Count, 1);
        try
        {
            Parallel.ForEach(runs, new ParallelOptions { MaxDegreeOfParallelism = policies[0].Threads, CancellationToken = cancel }, run =>
            {
                var (scenario, policy) = Math.DivRem(run.Item1, policies.Count);
                var planner = new Policy(policies[policy] with { Seed = seeds[scenario], Threads = 1 });
                outcomes[policy][scenario] = ClosedLoop.Run(FieldOf(scenario), planner, cancel: cancel);
                recoveryDone();
            });
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        var bound = seeds.Select((_, scenario) => new Outcome(FieldOf(scenario).WithUnlimitedCrews(), 0, 0, 0, 0));
        return new Comparison(seeds, cases, [.. policies.Zip(outcomes, (policy, all) => new Contender(policy.Name, all))], new Contender("unlimited crews", [.. bound]));
    }
}
