using System.Collections.Concurrent;
using System.Diagnostics;
using Recovery.Domain;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

internal static class Recoveries
{
    /// <summary>Of whole recoveries. A seed gives every policy the same true work.</summary>
    public static List<double> CustomerHours(
        int count,
        Func<int, Case> generate,
        PolicyOptions options,
        int firstSeed = 1
    ) =>
        [
            .. Partitioner
                .Create(Enumerable.Range(firstSeed, count), EnumerablePartitionerOptions.NoBuffering)
                .AsParallel()
                .AsOrdered()
                .Select(seed => Run(generate(seed), seed, options with { Threads = 1 }).Measures.CustomerHours),
        ];

    public static Outcome Run(Case opening, int seed, PolicyOptions options) =>
        ClosedLoop.Run(FieldOf(opening, seed), new Policy(options with { Seed = seed, Forecasts = false }));

    public static Field FieldOf(Case opening, int seed) =>
        new(new RecoveryId("benchmark"), opening, Truth.Draw(opening.Settings, seed));

    /// <summary>The milliseconds of each decision in turn, from the state to the plan with its reasons.</summary>
    public static IEnumerable<double> DecisionTimes(Case opening, int seed, bool switching = true)
    {
        var field = FieldOf(opening, seed);
        var policy = new Policy(new PolicyOptions { Seed = seed, Switching = switching });
        do
        {
            var began = Stopwatch.GetTimestamp();
            var plan = Fitting.Fit(field.State, policy.Rank(field.State));
            yield return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
            field.Follow(plan);
        } while (field.Advance().Count > 0);
    }
}
