using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>
/// The true damage of a storm, and the reports that come of it. Who reports and how late depends on the seed and the
/// customer alone, so all policies meet the same.
/// </summary>
internal sealed class HiddenStorm(IEnumerable<Damage> damage, DateTimeOffset fallsAt, long seed)
{
    /// <summary>Reports are passed on in batches, as a head-end system does.</summary>
    private static readonly TimeSpan BatchInterval = TimeSpan.FromMinutes(10);

    private readonly List<(int Load, BatchedReport Report)> pending = [];
    private ILookup<ComponentId, string>? metersOf;
    private bool[]? seemedLive;
    private bool[]? wasLive;

    /// <summary>What has not been found.</summary>
    public SortedDictionary<ComponentId, Damage> Damage { get; } =
        new(damage.Where(each => each.State != DamageState.None).ToDictionary(each => each.Component));

    public DateTimeOffset FallsAt => fallsAt;

    public bool HasFallen { get; set; }

    /// <summary>Null while nobody has anything to report.</summary>
    public DateTimeOffset? NextReportsAt =>
        pending.Min(each => each.Report.Time) is { } first
            ? fallsAt + ((Math.Floor((first - fallsAt) / BatchInterval) + 1) * BatchInterval)
            : null;

    public PowerBatch TakeReportsUntil(DateTimeOffset time)
    {
        var due = pending.Select(each => each.Report).Where(report => report.Time <= time).ToList();
        pending.RemoveAll(each => each.Report.Time <= time);
        return new PowerBatch([.. due.OrderBy(report => report.Time)]);
    }

    /// <summary>With the work that must come before it, wherever that lies.</summary>
    public List<Damage> TakeDamageBehind(Network network, ComponentId device)
    {
        var zone = network.Zones.BegunBy(network.IndexOf(device));
        IEnumerable<ComponentId> AwaitedBy(ComponentId id) => Damage.GetValueOrDefault(id)?.Details.After?.Ids ?? [];
        var found = Damage
            .Keys.Where(id => network.Zones.ZoneOf[network.IndexOf(id)] == zone)
            .SelectMany(id => JobSequence.Reached(id, AwaitedBy))
            .Distinct()
            .Where(Damage.ContainsKey)
            .Select(id => Damage[id])
            .ToList();
        found.ForEach(each => Damage.Remove(each.Component));
        return found;
    }

    /// <summary>
    /// Customers report when they lose power, and afresh when it should have come back and has not.
    /// </summary>
    /// <returns>The trips of monitored devices that power has reached, with damage behind them.</returns>
    public List<DeviceTripped> Observe(RecoveryState state, DateTimeOffset time)
    {
        var network = state.Case.Network;
        var seemsLive = state.Energized();
        var isLive = PowerSupply.EnergizedWith(state, Damage.Keys.Select(network.IndexOf));
        bool IsAnew(int load) =>
            wasLive is null || wasLive[load] != isLive[load] || (seemsLive[load] && !seemedLive![load]);

        var loads = Enumerable.Range(0, isLive.Length).Where(load => network.CustomersAt(load) > 0 && IsAnew(load));
        var anew = loads.ToHashSet();
        pending.RemoveAll(each => anew.Contains(each.Load));
        foreach (var load in anew.Where(load => !isLive[load] || wasLive is null))
        {
            pending.AddRange(ReportsOf(state, load, isLive[load], time).Select(report => (load, report)));
        }

        wasLive = isLive;
        seemedLive = seemsLive;
        var trips = TripsIn(state, isLive);
        trips.ForEach(trip => MarkDarkBehind(network, trip.Component));
        return trips;
    }

    /// <summary>So that closing the device again counts as power that should have come back.</summary>
    private void MarkDarkBehind(Network network, ComponentId device)
    {
        foreach (var index in network.Feeders.AtAndBehind(network.IndexOf(device)))
        {
            seemedLive![index] = false;
        }
    }

    private List<DeviceTripped> TripsIn(RecoveryState state, bool[] isLive)
    {
        var network = state.Case.Network;
        var isOpen = PowerSupply.OpenSwitches(state);
        var lines = Damage.Keys.Select(network.IndexOf).Where(index => !network.Components[index].IsDevice);
        var zones = network.HasZones ? PowerSupply.ZonesOf(network, lines, index => isOpen[index]) : [];
        var devices =
            from index in zones.SelectMany(each => network.NeighboursOf(each).ToArray()).Distinct().Order()
            where isLive[index] && network.Components[index].IsMonitored
            select new DeviceTripped(network.Components[index].Id);
        return [.. devices];
    }

    private IEnumerable<BatchedReport> ReportsOf(RecoveryState state, int load, bool hasPower, DateTimeOffset time)
    {
        var settings = state.HiddenDamage!;
        var id = state.Case.Network.Components[load].Id;
        metersOf ??= state.Case.Meters.All.ToLookup(meter => meter.Component, meter => meter.Id);
        var meters = metersOf[id].ToList();
        var dice = new Dice(seed).For("reports").For(id.Value);
        for (var customer = 0; customer < state.Case.Network.CustomersAt(load); customer++)
        {
            var reports = dice.NextShare() < (hasPower ? settings.FalseReportChance : settings.ReportShare);
            var delay = -Math.Log(dice.NextShare()) * settings.ReportDelay;
            if (reports)
            {
                var meter = customer < meters.Count ? meters[customer] : $"{id}-{customer + 1}";
                var lost = new PowerReported(HasPower: false, id, meter);
                yield return new BatchedReport(lost, Id: null, time + delay + TimeSpan.FromSeconds(1));
            }
        }
    }
}
