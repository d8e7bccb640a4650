using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// How far a rollout looks: <paramref name="Epochs"/> completions, each weighed <paramref name="Discount"/> times the
/// last.
/// </summary>
internal readonly record struct Horizon(int? Epochs, float Discount)
{
    public bool IsUnlimited => Epochs is null && Discount == 1;

    /// <summary>False as in the first engine, where a discount dropped the threshold's tie-break.</summary>
    public bool BreaksTies { get; init; } = true;
}

internal readonly record struct EpochLanes<T>(T End, T Weight)
    where T : unmanaged, IFloatVector<T>;

/// <summary>Turns hours into discounted hours.</summary>
internal static class Discounting<T>
    where T : unmanaged, IFloatVector<T>
{
    /// <summary>
    /// The schedule has already sorted the epochs: each later start follows a finish, and the last finishes are the
    /// free times.
    /// </summary>
    /// <remarks>
    /// The rollout's first epoch, which the candidate action fills, lies before time zero and has weight 1.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Weigh(
        Span<EpochLanes<T>> epochs,
        Span<JobLanes<T>> jobs,
        Span<T> free,
        ReadOnlySpan<int> order,
        Horizon horizon
    )
    {
        var weight = T.Broadcast(horizon.Discount);
        var left = T.Broadcast(horizon.Epochs - 1 ?? epochs.Length);
        var began = T.Broadcast(2 * ListScheduling<T>.TimeZero);
        for (var epoch = 0; epoch < epochs.Length; epoch++)
        {
            var place = epoch + free.Length - 2;
            var end = place < order.Length ? jobs[order[place]].Start : free[place - order.Length];
            epochs[epoch] = new EpochLanes<T>(end, weight & T.GreaterThan(left, T.Broadcast(0)));

            // The job that is already done takes no time, and is no epoch.
            var counts = T.GreaterThan(end, began);
            weight = T.Select(counts, weight * T.Broadcast(horizon.Discount), weight);
            left -= counts & T.Broadcast(1);
            began = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Hours(ReadOnlySpan<EpochLanes<T>> epochs, T until)
    {
        var sum = T.Broadcast(0);
        var began = T.Broadcast(0);
        foreach (ref readonly var epoch in epochs)
        {
            var end = T.Min(epoch.End, until);
            sum += epoch.Weight * (end - began);
            began = end;
        }

        return sum;
    }

    public static T WeightedCustomerHours(
        KernelModel model,
        Span<SectionLanes<T>> sections,
        ReadOnlySpan<EpochLanes<T>> epochs
    )
    {
        var sum = T.Broadcast(0);
        for (var index = 0; index < model.Sections.Length; index++)
        {
            sum += Hours(epochs, sections[index].PoweredAt) * T.Broadcast(model.Sections[index].Weight);
        }

        return sum;
    }
}
