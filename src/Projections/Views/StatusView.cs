using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A recovery at a glance, as of its last event. The status route returns these properties as they are named here.</summary>
public sealed class StatusView
{
    private readonly RecoveryState state;
    private readonly Measures measures;

    internal StatusView(RecoveryState state, Measures measures) => (this.state, this.measures) = (state, measures);

    public RecoveryId Id => state.Id;

    public long Epoch => state.Epoch;

    /// <summary>Equal to <see cref="Epoch"/> once planning has caught up.</summary>
    public long? PlanEpoch => state.Plan?.Epoch;

    public bool Closed => state.IsClosed;

    public Clock Clock => state.Settings.Clock;

    public DateTimeOffset Start => state.Start;

    public DateTimeOffset AsOf => state.Now;

    /// <summary>Damaged components and open tickets.</summary>
    public int Damaged => state.Jobs.Count;

    public int Blocked => state.Jobs.Values.Count(job => job.BlockedBy is not null);

    public double CustomersTotal => state.CustomersTotal;

    public double CustomersOut => measures.Curve[^1].CustomersOut;

    /// <summary>The part of <see cref="CustomersOut"/> that no repair will restore.</summary>
    public double CustomersWaitingForSwitching => state.CountCustomersSwitchedOff();

    public double CustomersUnreachable => state.Case.Network.UnreachableCustomers;

    public double CustomerHours => measures.CustomerHours;

    public double? HoursToThreshold => measures.HoursToThreshold;

    public double? HoursToFull => measures.HoursToFull;

    public int Crews => state.Crews.Count;

    public int CrewsOnDuty => state.Crews.Values.Count(state.IsOnDuty);

    public IEnumerable<ComponentId> Unmatched => state.Unmatched;

    internal RecoveryState State => state;

    internal Measures Measures => measures;
}
