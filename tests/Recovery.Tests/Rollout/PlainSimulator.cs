namespace Recovery.Tests;

/// <summary>The yardstick for the kernel: one epoch at a time, in doubles, asking the domain who has power.</summary>
internal static class PlainSimulator
{
    /// <summary>
    /// The first jobs of the order are worked on until one ends, and so on. Returns each epoch's length and the state
    /// during it.
    /// </summary>
    public static List<(double Hours, RecoveryState State)> Run(
        RecoveryState state,
        IEnumerable<(ComponentId Job, double Hours)> order
    )
    {
        var left = order.ToList();
        var epochs = new List<(double, RecoveryState)>();
        while (left.Count > 0)
        {
            var first = left.Take(state.Crews.Count).MinBy(job => job.Hours);
            epochs.Add((first.Hours, state));
            left =
            [
                .. left.Select(
                        (job, place) => place < state.Crews.Count ? job with { Hours = job.Hours - first.Hours } : job
                    )
                    .Where(job => job.Job != first.Job),
            ];
            state = state.Without(first.Job);
        }

        return epochs;
    }

    public static RecoveryState Without(this RecoveryState state, ComponentId job) =>
        state with
        {
            Jobs = state.Jobs.Remove(job),
            Epoch = state.Epoch + 1,
        };

    public static double WeightOut(this RecoveryState state)
    {
        var components = state.Case.Network.Components;
        var energized = PowerSupply.Energized(state);
        return components
            .Where((_, index) => !energized[index])
            .Sum(component => component.Customers * component.Priority);
    }

    public static bool IsBelowThreshold(this RecoveryState state) =>
        state.CountCustomersOut() > Measures.MostOutAt(state.Settings.Threshold, state.CustomersTotal);

    /// <summary>
    /// The exact expected cost, in the paper's model, of always taking the best of the actions that are offered.
    /// </summary>
    public static double Expect(
        RecoveryState start,
        Func<RecoveryState, double> hourlyCost,
        Func<RecoveryState, IEnumerable<IEnumerable<ComponentId>>> actions
    )
    {
        var known = new Dictionary<string, double> { [""] = 0 };
        double ValueOf(RecoveryState state)
        {
            var key = string.Join(' ', state.Jobs.Keys);
            return known.TryGetValue(key, out var value)
                ? value
                : known[key] = actions(state)
                    .Select(action => action.ToList())
                    .Min(action =>
                        (hourlyCost(state) + action.Sum(job => ValueOf(state.Without(job)) / state.Jobs[job].WorkHours))
                        / action.Sum(job => 1 / state.Jobs[job].WorkHours)
                    );
        }

        return ValueOf(start);
    }

    public static double Expect(
        RecoveryState start,
        Func<RecoveryState, double> hourlyCost,
        Recovery.Rollout.Policy policy
    ) => Expect(start, hourlyCost, state => [policy.Rank(state).Order.Take(state.Crews.Count)]);
}
