using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>The board's figures for one network. They are named as in <see cref="LiveBoardStatus"/>.</summary>
internal sealed record NetworkRow(
    double CustomersOut,
    double CustomersTotal,
    double? HoursToThreshold,
    double? HoursToFull,
    TimeBand? ThresholdBand,
    TimeBand? FullBand
)
{
    /// <summary>By name. Null where there is only power.</summary>
    public static Dictionary<string, NetworkRow>? AllOf(RecoveryState state, Measures measures)
    {
        if (measures.Networks is not { } networks)
        {
            return null;
        }

        var bands = NetworkBands.AllOf(state.Estimates);
        NetworkRow Of(string name, NetworkStatus status)
        {
            var mostOut = Measures.MostOutAt(state.Settings.Threshold, status.CustomersTotal);
            return new(
                status.CustomersOut,
                status.CustomersTotal,
                status.CustomersOut > mostOut ? null : networks[name].HoursToThreshold,
                status.CustomersOut > 0 ? null : networks[name].HoursToFull,
                bands?.GetValueOrDefault(name)?.Threshold,
                bands?.GetValueOrDefault(name)?.Full
            );
        }

        return NetworkStatus.AllOf(state, measures).ToDictionary(each => each.Key, each => Of(each.Key, each.Value));
    }
}
