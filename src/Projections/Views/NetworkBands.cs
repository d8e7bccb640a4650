using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>When the threshold share of one network's customers, and all of them, are likely to have service.</summary>
internal sealed record NetworkBands(TimeBand Threshold, TimeBand Full)
{
    /// <summary>By name. Null where there is only power.</summary>
    public static Dictionary<string, NetworkBands>? AllOf(Estimates? estimates) =>
        estimates?.Networks?.ToDictionary(
            each => each.Network,
            each => new NetworkBands(
                TimeBand.Of(each.Threshold, estimates.Time),
                TimeBand.Of(each.Full, estimates.Time)
            )
        );
}
