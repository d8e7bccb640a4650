using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>The board's figures, and what it must know of the recovery's settings and plan.</summary>
internal sealed class LiveBoardStatus(RecoveryState state, Measures measures)
{
    private const int MaxUnmatched = 100;

    public RecoveryId Id => state.Id;

    public long Position => state.Position;

    public long Epoch => state.Epoch;

    public long? PlanEpoch => state.Plan?.Epoch;

    public string? Policy => state.Plan?.Policy;

    public string? Fallback => state.Plan?.Fallback;

    public bool Closed => state.IsClosed;

    /// <inheritdoc cref="EstimatesView.Withheld"/>
    public bool EstimatesWithheld => state.Promises.IsWithheld;

    public Clock Clock => state.Settings.Clock;

    public string? TimeZone => state.Settings.IanaTimeZone;

    public DateTimeOffset Start => state.Start;

    public DateTimeOffset AsOf => state.Now;

    /// <inheritdoc cref="BoardView.NetworkVersion"/>
    public int NetworkVersion => state.Amendments?.NetworkVersion ?? 0;

    public bool HasRoads => state.Case.Roads is not null;

    /// <summary>A place that is further than this from every other raises an alert.</summary>
    public double FarKm { get; } = DoubtfulPlaces.FarKm;

    /// <summary>Null where it is not known, as with tickets alone and no <c>customers_total</c>.</summary>
    public double? CustomersTotal =>
        state.Case.Network.Components.IsEmpty && state.Settings.CustomersTotal is null ? null : state.CustomersTotal;

    /// <summary>The setting. <see cref="CustomersTotal"/> is never less than the customers who are out.</summary>
    public double? StatedCustomersTotal => state.Settings.CustomersTotal;

    /// <inheritdoc cref="StatusView.CustomersOut"/>
    public double CustomersOut { get; } =
        measures.Curve[^1].CustomersOut + (DamageBelief.Of(state)?.CustomersProbablyOut ?? 0);

    /// <inheritdoc cref="NetworkRow.AllOf"/>
    public Dictionary<string, NetworkRow>? Networks => NetworkRow.AllOf(state, measures);

    public HiddenView? Hidden => HiddenView.Of(state);

    /// <summary>Can a caller be looked up by their meter?</summary>
    public bool HasMeters => !state.Case.Meters.All.IsEmpty;

    public double CustomersWaitingForSwitching => NetworkStatus.CustomersSwitchedOff(state);

    /// <summary>The most that were out at one time.</summary>
    public double CustomersOutAtPeak { get; } = OutlookMilestone.PeakOf(measures.Curve);

    public List<OutlookMilestone> Milestones => OutlookMilestone.AllOf(state, measures, CustomersOutAtPeak);

    public double Threshold => state.Settings.Threshold;

    public double? HoursToThreshold =>
        CustomersOut > Measures.MostOutAt(Threshold, state.CustomersTotal) ? null : measures.HoursToThreshold;

    public double? HoursToFull => CustomersOut > 0 ? null : measures.HoursToFull;

    public TimeBand? ThresholdBand => state.Estimates is { } known ? TimeBand.Of(known.Threshold, known.Time) : null;

    public TimeBand? FullBand => state.Estimates is { } known ? TimeBand.Of(known.Full, known.Time) : null;

    public IEnumerable<ComponentId> Unmatched => state.Unmatched.Take(MaxUnmatched);

    public IEnumerable<string> Learned => LearnedView.Of(state)?.Summary ?? [];
}
