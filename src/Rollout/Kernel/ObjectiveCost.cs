using System.Runtime.CompilerServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The cost of a future. Every objective is a function of the weighted customer-hours and of one moment,
/// the threshold's or that of full power; its slopes by both come with it.
/// </summary>
internal readonly record struct ObjectiveCost<T>(T Cost, T ByCustomerHour, T MilestoneHours, T ByMilestoneHour)
    where T : unmanaged, IFloatVector<T>
{
    /// <summary>
    /// Many plans reach the threshold equally soon. A little of the mean outage in the cost picks the best of them.
    /// </summary>
    private const float OutageInThreshold = 0.02f;

    /// <param name="firstHours">The length of an epoch before time zero, in which nobody got power.</param>
    /// <param name="epochs">Empty for no discount and no horizon.</param>
    /// <param name="spared">See <see cref="ServiceTimes{T}.SparedWeight"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ObjectiveCost<T> Of(
        KernelModel model,
        Span<SectionLanes<T>> sections,
        float firstHours,
        ReadOnlySpan<EpochLanes<T>> epochs,
        T spared,
        bool breaksTies = true
    )
    {
        var outage =
            T.Broadcast(firstHours * model.TotalWeight)
            - spared
            + (
                epochs.IsEmpty
                    ? RestorationTimes<T>.CustomerHours(model, sections, weighted: true)
                    : Discounting<T>.WeightedCustomerHours(model, sections, epochs)
            );
        if (model.Objective == Objective.Outage)
        {
            return new(outage, T.Broadcast(1), default, default);
        }

        var milestone =
            model.Objective == Objective.Threshold
                ? RestorationTimes<T>.HoursToThreshold(model, sections)
                : RestorationTimes<T>.HoursToFull(model, sections);
        var hours = T.Broadcast(firstHours) + (epochs.IsEmpty ? milestone : Discounting<T>.Hours(epochs, milestone));
        if (model.Objective == Objective.Threshold)
        {
            var price = T.Broadcast(breaksTies ? OutageInThreshold / model.TotalWeight : 0);
            return new(hours + (price * outage), price, milestone, T.Broadcast(1));
        }

        // Benefit is all customers less the mean number who are out, so that mean is the cost.
        var perHour = T.Broadcast(1) / T.Max(hours + T.Broadcast(model.PastHours), T.Broadcast(1e-6f));
        var meanOut = (outage + T.Broadcast(model.PastCustomerHours)) * perHour;
        return new(meanOut, perHour, milestone, T.Broadcast(0) - (meanOut * perHour));
    }
}
