using System.Text.Json;
using Recovery.Projections;

namespace Recovery.Tests;

/// <summary>
/// S - CB - T1 - T2, a trunk of 2 km behind a monitored breaker. Three fuses F1, F2 and F3 at T2 each feed a span of
/// 1 km (P1...) and a load (L1...) with 20 customers. Their meters are M1-0 to M3-19. Half of the dark customers report,
/// after six minutes on average.
/// </summary>
internal sealed class CallCentre
{
    public CallCentre(string policy = "adaptive", string breaker = "'monitored': false", int customers = 20)
    {
        int[] laterals = [1, 2, 3];
        string[] rows =
        [
            "'id': 'S', 'source': true",
            $"'id': 'CB', 'connects_to': 'S', 'protection': true, 'switch': 'remote', {breaker}",
            "'id': 'T1', 'connects_to': 'CB', 'length_km': 1",
            "'id': 'T2', 'connects_to': 'T1', 'length_km': 1",
            .. laterals.SelectMany(n => new[]
            {
                $"'id': 'F{n}', 'connects_to': 'T2', 'protection': true",
                $"'id': 'P{n}', 'connects_to': 'F{n}', 'length_km': 1",
                $"'id': 'L{n}', 'connects_to': 'P{n}', 'kind': 'load', 'customers': {customers}",
            }),
        ];
        var components = rows.Select(row => StormRoom.Parse("'x_km': 0, 'y_km': 0", row));
        var meters =
            from n in laterals
            from number in Enumerable.Range(0, customers)
            select new { meter = $"M{n}-{number}", component = $"L{n}" };
        Parts = $"'components': {JsonSerializer.Serialize(components)}, 'meters': {JsonSerializer.Serialize(meters)}";
        Room = new StormRoom(["A", "B", "C"], Parts, Settings, policy);
    }

    public static string Settings =>
        "'learning': false, 'repair_hours': {'distribution': 2}, "
        + "'hidden_damage': {'report_share': 0.5, 'report_minutes': 6}";

    public string Parts { get; }

    public StormRoom Room { get; }

    public RecoveryState State => Room.State;

    public PredictionsView Predictions => PredictionsView.Of(State);

    /// <summary>Their devices.</summary>
    public string Outages => string.Join(' ', Predictions.Outages.Select(outage => outage.Device));

    /// <summary>The devices of the zones to which crews are sent.</summary>
    public string Patrols =>
        string.Join(
            ' ',
            State.Plan!.Assignments.Where(each => each.Task == "patrol").Select(each => each.Component).Order()
        );

    public double ChanceAt(string device) =>
        Predictions.Zones.Find(zone => zone.Component.Value == device)?.DamageChance ?? 0;

    public CallCentre Lost(double hour, int lateral, int meters) => Batch(hour, lateral, meters, hasPower: false);

    public CallCentre Confirmed(double hour, int lateral, int meters) => Batch(hour, lateral, meters, hasPower: true);

    public CallCentre Send(double hour, string type, string? component = null, string more = "")
    {
        Room.Send(hour, type, component, more);
        return this;
    }

    private CallCentre Batch(double hour, int lateral, int meters, bool hasPower)
    {
        var reports = Enumerable.Range(0, meters).Select(n => new { meter = $"M{lateral}-{n}", power = hasPower });
        return Send(hour, "power.batch", more: $"'reports': {JsonSerializer.Serialize(reports)}");
    }
}
