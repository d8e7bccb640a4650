using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// A recovery at a glance, as of its last event. The status route returns these properties as they are named here.
/// </summary>
/// <remarks>It holds figures and not the state, so it can stay when its recovery has left memory.</remarks>
public sealed class StatusView
{
    /// <summary>A storm with no crews yet has an alert for every job.</summary>
    private const int MaxAlerts = 500;

    internal StatusView(RecoveryState state, Measures measures)
    {
        Position = state.Position;
        Id = state.Id;
        Epoch = state.Epoch;
        PlanEpoch = state.Plan?.Epoch;
        Closed = state.IsClosed;
        Clock = state.Settings.Clock;
        Start = state.Start;
        AsOf = state.Now;
        Damaged = state.Jobs.Count;
        Blocked = state.Jobs.Values.Count(job => job.BlockedBy is not null);
        CustomersTotal = state.CustomersTotal;
        CustomersOut = measures.Curve[^1].CustomersOut + (DamageBelief.Of(state)?.CustomersProbablyOut ?? 0);
        Networks = NetworkStatus.AllOf(state, measures);
        Hidden = HiddenView.Of(state);
        CustomersWaitingForSwitching = NetworkStatus.CustomersSwitchedOff(state);
        CustomersUnreachable = state.Case.Network.UnreachableCustomers;
        CustomerHours = measures.CustomerHours;
        HoursToThreshold = CustomersOut > Measures.MostOutAt(state.Settings.Threshold, CustomersTotal)
            ? null
            : measures.HoursToThreshold;
        HoursToFull = CustomersOut > 0 ? null : measures.HoursToFull;
        Crews = state.ListedCrews.Count();
        CrewsOnDuty = state.Crews.Values.Count(state.IsOnDuty);
        Unmatched = [.. state.Unmatched];
        RoadsClosed = state.Case.Roads is { } roads
            ? [.. state.RoadClosures.InForce(roads).Select(closure => ClosedRoad.Of(closure.Key))]
            : null;
        Learned = LearnedView.Of(state);
        var alerts = Domain.Alerts.Of(state);
        Alerts = [.. alerts.Take(MaxAlerts)];
        AlertsTotal = alerts.Count;
    }

    public RecoveryId Id { get; }

    public long Epoch { get; }

    /// <summary>Equal to <see cref="Epoch"/> once planning has caught up.</summary>
    public long? PlanEpoch { get; }

    public bool Closed { get; }

    public Clock Clock { get; }

    public DateTimeOffset Start { get; }

    public DateTimeOffset AsOf { get; }

    /// <summary>Damaged components and open tickets.</summary>
    public int Damaged { get; }

    public int Blocked { get; }

    public double CustomersTotal { get; }

    /// <summary>By known damage and open switches, and in the probable outages.</summary>
    public double CustomersOut { get; }

    /// <summary>Those of power among <see cref="CustomersOut"/> whom no repair will restore.</summary>
    public double CustomersWaitingForSwitching { get; }

    public double CustomersUnreachable { get; }

    public double CustomerHours { get; }

    public double? HoursToThreshold { get; }

    public double? HoursToFull { get; }

    public int Crews { get; }

    public int CrewsOnDuty { get; }

    public IEnumerable<ComponentId> Unmatched { get; }

    /// <summary>The closures that still close something, the oldest first. Null where the case has no roads.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ClosedRoad>? RoadsClosed { get; }

    /// <summary>Null where the recovery does not learn.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public LearnedView? Learned { get; }

    /// <summary>What needs a person, the gravest first.</summary>
    public IReadOnlyList<Alert> Alerts { get; }

    /// <summary>It may be more than <see cref="Alerts"/> lists.</summary>
    public int AlertsTotal { get; }

    /// <summary>Each network apart, by its name.</summary>
    [JsonInclude]
    internal IReadOnlyDictionary<string, NetworkStatus> Networks { get; }

    /// <summary>Null unless the recovery expects hidden damage.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal HiddenView? Hidden { get; }

    /// <summary>The sequence of the last entry that it counts.</summary>
    internal long Position { get; }
}
