using System.Globalization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// What the board shows at all times. It is sent as merge patches, so its lists are objects by id, and what changes
/// with every plan stands apart from what does not.
/// </summary>
internal sealed class LiveBoardView
{
    /// <summary>A change to one section sends this many letters.</summary>
    private const int SectionsInBlock = 256;

    public LiveBoardView(
        RecoveryState state,
        Measures measures,
        ActivityLog activity,
        IEnumerable<Entry> recent,
        IEnumerable<RefusedEvent> refused,
        VehiclePositions vehicles
    )
    {
        Status = new LiveBoardStatus(state, measures);
        Jobs = JobRow.AllOf(state);
        Crews = CrewRow.AllOf(state, activity, vehicles);
        Queue = [.. (state.Plan?.Waiting ?? []).Select(row => row.Component).Where(state.Jobs.ContainsKey)];
        Alerts = Domain
            .Alerts.Of(state)
            .Select(alert => (Key: $"{Words.Keyword(alert.Kind)} {alert.Component} {alert.Crew}", alert))
            .GroupBy(entry => entry.Key, entry => AlertRow.Of(state, entry.alert))
            .SelectMany(alike => alike.Select((alert, index) => ($"{alike.Key} {index}", alert)))
            .ToDictionary();
        Curve = BoardView
            .Thinned(measures.Curve)
            .GroupBy(point => point.Hours.ToString("0.###", CultureInfo.InvariantCulture))
            .ToDictionary(points => points.Key, points => Math.Round(points.Last().CustomersOut));
        Forecast = [.. (state.Estimates?.Curve ?? []).Select(point => ForecastPoint.Of(state, point))];
        Recent = recent.ToDictionary(entry => entry.Sequence, EventRow.Of);
        Refused = [.. refused];
        Closures = ClosureRow.AllOf(state);
        SetTimes = SetTimeRow.AllOf(state);
        Areas = Domain.Areas.AllIn(state);

        var switching = SwitchingView.Of(state);
        Switching = switching is null
            ? null
            : new LiveBoardSwitching(
                switching.Steps,
                switching.Blocked,
                [.. switching.Held.Select(held => HeldRow.Of(state, held))],
                switching.Trips
            );
        var letters = LettersOf(state, switching);
        foreach (var index in DamageBelief.Of(state)?.ComponentsOut ?? [])
        {
            letters[index] = letters[index] is 'n' or 'b' ? 'p' : letters[index];
        }

        Sections = InBlocks(letters);
        Predictions = LiveBoardPredictions.Of(state);
        var components = state.Case.Network.Components;
        Open = [.. Enumerable.Range(0, components.Length).Where(index => state.IsOpenSwitch(components[index]))];
        OffNormal =
        [
            .. state
                .SwitchesState.Logs
                .Where(moved => state.Case.Network.Find(moved.Key)!.IsOpen == !moved.Value.LastMove?.Open)
                .Select(moved => moved.Key)
                .Order(),
        ];
    }

    public LiveBoardStatus Status { get; }

    public Dictionary<string, JobRow> Jobs { get; }

    public Dictionary<string, CrewRow> Crews { get; }

    /// <summary>The head of the queue, in order.</summary>
    public List<ComponentId> Queue { get; }

    public Dictionary<string, AlertRow> Alerts { get; }

    /// <summary>The customers out, by the hours since the start.</summary>
    public Dictionary<string, double> Curve { get; }

    public List<ForecastPoint> Forecast { get; }

    public Dictionary<long, EventRow> Recent { get; }

    public List<RefusedEvent> Refused { get; }

    public Dictionary<string, ClosureRow> Closures { get; }

    public List<SetTimeRow> SetTimes { get; }

    /// <summary>Those for which a time can be set.</summary>
    public List<string> Areas { get; }

    /// <summary>Null for a network with no switch and no protective device.</summary>
    public LiveBoardSwitching? Switching { get; }

    /// <summary><see cref="SwitchingView.Sections"/> in numbered blocks, with p for probably dark.</summary>
    public Dictionary<int, string> Sections { get; }

    /// <summary>Null unless the recovery expects hidden damage.</summary>
    public LiveBoardPredictions? Predictions { get; }

    /// <summary>The open switches, by their place in the network.</summary>
    public List<int> Open { get; }

    /// <summary>The switches that do not stand as the case has them.</summary>
    public List<ComponentId> OffNormal { get; }

    public static Dictionary<int, string> InBlocks(char[] letters) =>
        letters.Chunk(SectionsInBlock).Index().ToDictionary(each => each.Index, each => new string(each.Item));

    /// <summary>Switching knows power alone, so other networks go by their service.</summary>
    private static char[] LettersOf(RecoveryState state, SwitchingView? switching)
    {
        var letters = switching?.Sections.ToCharArray();
        if (letters is not null && state.Case.Network.BesidePower.IsEmpty)
        {
            return letters;
        }

        var plain = Array.ConvertAll(state.LiveOrInService(), on => on ? 'n' : 'd');
        return letters?.Select((own, index) => own == SwitchingView.NotPower ? plain[index] : own).ToArray() ?? plain;
    }
}

internal sealed record LiveBoardSwitching(
    IReadOnlyList<SwitchingStep> Steps,
    IReadOnlyList<BlockedSwitch> Blocked,
    IReadOnlyList<HeldRow> Held,
    IReadOnlyList<TripView> Trips
);

/// <summary>A <see cref="HeldClosing"/>.</summary>
/// <param name="Crews">Those of its ids that are crews. One that is on a line need not be on the list.</param>
internal sealed record HeldRow(
    ComponentId Component,
    bool Open,
    double Restores,
    IReadOnlyList<string> WaitsFor,
    List<CrewId> Crews,
    string Reason
)
{
    public static HeldRow Of(RecoveryState state, HeldClosing held)
    {
        var known = state.Crews.Keys.Union(state.CrewsState.LineReports.Keys);
        var crews = known.Where(crew => held.WaitsFor.Contains(crew.Value));
        return new(held.Component, held.Open, held.Restores, held.WaitsFor, [.. crews.Order()], held.Reason);
    }
}

/// <summary>When the customers out will have fallen to a count, in hours since the start.</summary>
internal sealed record ForecastPoint(double CustomersOut, double P10, double P50, double P90)
{
    public static ForecastPoint Of(RecoveryState state, CurvePoint point)
    {
        var estimated = (state.Estimates!.Time - state.Start).TotalHours;
        double At(double hours) => Math.Round(estimated + hours, 2);
        return new(Math.Round(point.CustomersOut), At(point.Hours.P10), At(point.Hours.P50), At(point.Hours.P90));
    }
}
