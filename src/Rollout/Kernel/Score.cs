using System.Runtime.CompilerServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The cost of a future. Every objective is a function of the weighted customer-hours and of one moment,
/// the threshold's or that of full power; its slopes by both come with it.
/// </summary>
internal readonly record struct Score<T>(T Cost, T ByCustomerHour, T Moment, T ByMoment)
    where T : unmanaged, IWide<T>
{
    /// <summary>Many plans reach the threshold equally soon. A little of the mean outage in the cost picks the best of them.</summary>
    private const float OutageInThreshold = 0.02f;

    /// <param name="firstHours">The length of an epoch before time zero, in which nobody got power.</param>
    /// <param name="epochs">Empty for no discount and no horizon.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Score<T> Of(Model model, Span<StretchLanes<T>> stretches, float firstHours, ReadOnlySpan<EpochLanes<T>> epochs)
    {
        var outage =
            T.Of(firstHours * model.TotalWeight)
            + (
                epochs.IsEmpty || model.Objective == Objective.Threshold
                    ? Restoration<T>.CustomerHours(model, stretches, weighted: true)
                    : Discounting<T>.WeightedCustomerHours(model, stretches, epochs)
            );
        if (model.Objective == Objective.Outage)
        {
            return new(outage, T.Of(1), default, default);
        }

        var moment =
            model.Objective == Objective.Threshold
                ? Restoration<T>.HoursToThreshold(model, stretches)
                : Restoration<T>.HoursToFull(model, stretches);
        var hours = T.Of(firstHours) + (epochs.IsEmpty ? moment : Discounting<T>.Hours(epochs, moment));
        if (model.Objective == Objective.Threshold)
        {
            var price = T.Of(epochs.IsEmpty ? OutageInThreshold / model.TotalWeight : 0);
            return new(hours + (price * outage), price, moment, T.Of(1));
        }

        // Benefit is all customers less the mean number who are out, so that mean is the cost.
        var perHour = T.Of(1) / T.Max(hours + T.Of(model.PastHours), T.Of(1e-6f));
        var meanOut = (outage + T.Of(model.PastCustomerHours)) * perHour;
        return new(meanOut, perHour, moment, T.Of(0) - (meanOut * perHour));
    }
}
