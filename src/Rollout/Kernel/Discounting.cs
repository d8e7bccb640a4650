using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>How far a rollout looks: <paramref name="Epochs"/> completions, each weighed <paramref name="Discount"/> times the last.</summary>
internal readonly record struct Horizon(int? Epochs, float Discount)
{
    public bool IsWhole => Epochs is null && Discount == 1;
}

/// <summary>Turns hours into discounted hours. The schedule has sorted the epochs: each start follows a finish, and the last finishes are the free times.</summary>
internal static class Discounting<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>Notes when each epoch ends and its weight, in two tables that only <see cref="Savings{T}"/> needs otherwise.</summary>
    /// <remarks>The rollout's first epoch, which the candidate action fills, lies before time zero and has weight 1.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WeighEpochs(Model model, Block block, int lane, ReadOnlySpan<int> order, Horizon horizon)
    {
        var start = block.Rows<T>(Table.Start, lane);
        var ends = block.Rows<T>(Table.RunnerUp, lane);
        var weights = block.Rows<T>(Table.LastStart, lane);
        var free = Schedule<T>.FreeTimes(model, block);
        var (weight, left, began) = (T.Of(horizon.Discount), T.Of(horizon.Epochs - 1 ?? model.Jobs), T.Of(2 * Schedule<T>.Outset));
        for (var epoch = 0; epoch < model.Jobs; epoch++)
        {
            var place = epoch + model.Crews;
            var end = ends[epoch] = place < model.Jobs ? start[order[place]] : free[place - model.Jobs];
            weights[epoch] = weight & T.Above(left, T.Of(0));

            // The job that is already done takes no time, and is no epoch.
            var counts = T.Above(end, began);
            weight = T.Select(counts, weight * T.Of(horizon.Discount), weight);
            left -= counts & T.Of(1);
            began = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Hours(Model model, Block block, int lane, T until)
    {
        var ends = block.Rows<T>(Table.RunnerUp, lane);
        var weights = block.Rows<T>(Table.LastStart, lane);
        var (sum, began) = (T.Of(0), T.Of(0));
        for (var epoch = 0; epoch < model.Jobs; epoch++)
        {
            var end = T.Min(ends[epoch], until);
            sum += weights[epoch] * (end - began);
            began = end;
        }

        return sum;
    }

    public static T CustomerHours(Model model, Block block, int lane)
    {
        var power = block.Rows<T>(Table.Power, lane);
        var sum = T.Of(0);
        foreach (var load in model.Loads)
        {
            sum += Hours(model, block, lane, power[load]) * T.Of(model.Weight[load]);
        }

        return sum;
    }
}
