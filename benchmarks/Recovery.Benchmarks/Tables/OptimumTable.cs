using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// Each policy's expected customer-hours against the optimum. They are computed exactly, with no sampling.
/// </summary>
internal static class OptimumTable
{
    private const int CasesOfKind = 20;

    /// <summary>With a budget that is set, <c>adaptive</c> searches even where it could solve.</summary>
    private const long UsualBudget = 32_768;

    public static void Print()
    {
        Markdown.Head("Network", "`adaptive`", "Its search alone", "`ratio`");
        foreach (var (name, ties) in new[] { ("Radial", 0), ("Meshed", 4) })
        {
            var cases = Enumerable.Range(1, CasesOfKind).Select(seed => Village.Of(seed, ties).Opened()).ToList();
            var optima = cases.ConvertAll(state => Expected(state, new() { Name = "exact" }));
            string Losses(PolicyOptions policy)
            {
                var losses = cases.Zip(optima, (state, best) => 100 * ((Expected(state, policy) / best) - 1)).ToList();
                return $"{Math.Abs(losses.Average()):0.00}%; {Math.Abs(losses.Max()):0.00}%";
            }

            Markdown.Row(name, Losses(new()), Losses(new() { Budget = UsualBudget }), Losses(new() { Name = "ratio" }));
        }
    }

    /// <summary>Over every order in which the repairs can end, with the policy deciding afresh after each.</summary>
    private static double Expected(RecoveryState start, PolicyOptions options)
    {
        var policy = new Policy(options with { Threads = 1 });
        var known = new Dictionary<string, double> { [""] = 0 };
        double ValueOf(RecoveryState state)
        {
            var key = string.Join(' ', state.Jobs.Keys);
            if (!known.TryGetValue(key, out var value))
            {
                var action = policy.Rank(state).Order.Take(state.Crews.Count).Select(id => state.Jobs[id]).ToList();
                double After(Job job) =>
                    ValueOf(state with { Jobs = state.Jobs.Remove(job.Id), Epoch = state.Epoch + 1 });
                var rate = action.Sum(job => 1 / job.WorkHours);
                value = (state.CountCustomersOut() + action.Sum(job => After(job) / job.WorkHours)) / rate;
                known[key] = value;
            }

            return value;
        }

        return ValueOf(start);
    }
}
