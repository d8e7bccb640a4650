using Recovery.Domain;

namespace Recovery.Projections;

/// <param name="By">Who sent it, where the service asks for tokens.</param>
public sealed record RecentEvent(
    long Sequence,
    DateTimeOffset Time,
    string Type,
    ComponentId? Component,
    CrewId? Crew,
    string? By
);

/// <summary>Percentiles, over whole futures, of the time at which the customers out fall to each count.</summary>
public sealed record ForecastCurves(
    IReadOnlyList<OutagePoint> P10,
    IReadOnlyList<OutagePoint> P50,
    IReadOnlyList<OutagePoint> P90
);

/// <summary>All that the dispatch board shows, at one position of the journal.</summary>
/// <param name="Power">A bit for each component of the network, in its order, the lowest bit first.</param>
/// <param name="Open">The open switches, by their place in the network.</param>
public sealed record BoardView(
    long Position,
    StatusView Status,
    double Threshold,
    string? Fallback,
    TimeBand? ThresholdBand,
    TimeBand? FullBand,
    IReadOnlyList<OutagePoint> Curve,
    ForecastCurves? Forecast,
    byte[] Power,
    IReadOnlyList<int> Open,
    IReadOnlyList<CrewView> Crews,
    IReadOnlyList<JobView> Jobs,
    IReadOnlyList<RecentEvent> Recent,
    IReadOnlyList<RefusedEvent> Refused
)
{
    private const int MaxPoints = 400;

    /// <summary>Who made the plan in force; null before the first.</summary>
    public string? Policy { get; init; }

    /// <summary>It rises when the components are amended, and the network must be read again.</summary>
    public int NetworkVersion { get; init; }

    /// <summary>Null for a network with no switch and no protective device.</summary>
    public SwitchingView? Switching { get; init; }

    internal static BoardView Of(
        RecoveryState state,
        Measures measures,
        IEnumerable<Entry> recent,
        IReadOnlyList<RefusedEvent> refused
    )
    {
        var status = new StatusView(state, measures);
        var network = state.Case.Network;
        var estimates = state.Estimates;
        var power = new byte[(network.Components.Length + 7) / 8];
        new System.Collections.BitArray(state.LiveOrInService()).CopyTo(power, 0);
        return new BoardView(
            state.Position,
            status,
            state.Settings.Threshold,
            state.Plan?.Fallback,
            estimates is null ? null : TimeBand.Of(estimates.Threshold, estimates.Time),
            estimates is null ? null : TimeBand.Of(estimates.Full, estimates.Time),
            Thinned(measures.Curve),
            estimates?.Curve is null
                ? null
                : new ForecastCurves(
                    Falling(status, estimates, band => band.P10),
                    Falling(status, estimates, band => band.P50),
                    Falling(status, estimates, band => band.P90)
                ),
            power,
            [
                .. Enumerable
                    .Range(0, network.Components.Length)
                    .Where(index => state.IsOpenSwitch(network.Components[index])),
            ],
            [.. state.ListedCrews.Select(crew => CrewViewBuilder.Of(state, crew, withWay: false))],
            JobView.AllOf(state),
            [
                .. recent.Select(entry => new RecentEvent(
                    entry.Sequence,
                    entry.Time,
                    EventTypes.NameOf(entry.Event),
                    entry.Event.ComponentNamed,
                    entry.Event.CrewNamed,
                    entry.By
                )),
            ],
            refused
        )
        {
            Policy = state.Plan?.Policy,
            NetworkVersion = state.Amendments?.NetworkVersion ?? 0,
            Switching = SwitchingView.Of(state),
        };
    }

    private static List<OutagePoint> Falling(StatusView status, Estimates estimates, Func<Band, double> hoursOf)
    {
        var now = (status.AsOf - status.Start).TotalHours;
        var estimated = (estimates.Time - status.Start).TotalHours;
        return
        [
            new(now, status.CustomersOut),
            .. from point in estimates.Curve!
            where point.CustomersOut < status.CustomersOut
            select new OutagePoint(Math.Max(now, estimated + hoursOf(point.Hours)), point.CustomersOut),
        ];
    }

    internal static List<OutagePoint> Thinned(IReadOnlyList<OutagePoint> curve) =>
        curve.Count <= MaxPoints
            ? [.. curve]
            :
            [
                curve[0],
                .. curve.Chunk(1 + (curve.Count / MaxPoints)).Select(chunk => chunk.MaxBy(point => point.CustomersOut)),
                curve[^1],
            ];
}
