using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>What reports and patrols say of one component, where damage may be hidden.</summary>
/// <param name="Outage">The id of the probable outage that it lies in; null if there is none.</param>
/// <param name="DarkChance">That it has no power, for any cause.</param>
/// <param name="Reports">Of its own customers, that still count.</param>
/// <param name="Zone">The device or the source at which its zone begins.</param>
/// <param name="DamageChance">That this zone has damage which has not been found.</param>
internal sealed record ComponentPrediction(
    string? Outage,
    double DarkChance,
    int Reports,
    ComponentId Zone,
    double DamageChance,
    double Km,
    DateTimeOffset? PatrolledAt
)
{
    private const int ChanceDecimals = 4;

    /// <summary>Null unless the recovery expects hidden damage, and for what lies in no zone.</summary>
    public static ComponentPrediction? Of(RecoveryState state, Component? component)
    {
        if (component is null || DamageBelief.Of(state) is not { } belief)
        {
            return null;
        }

        var index = belief.Network.IndexOf(component.Id);
        var zones = belief.Network.Zones;
        var normal = zones.ZoneOf[index];
        var present = belief.Tree.ZoneOf[index];
        if (normal == ZoneTree.None || present == ZoneTree.None)
        {
            return null;
        }

        // A trip may lie within another outage, and then it is the nearer cause.
        var outage = belief
            .Outages.Where(each => each.Zone <= present && present < belief.Tree.Ends[each.Zone])
            .Where(each => belief.ZonesOf(each).Contains(present))
            .MaxBy(each => each.Zone);
        var customersOut = state.PowerReports.Loads.GetValueOrDefault(component.Id)?.Out ?? [];
        var device = zones.DeviceOf(normal).Id;
        return new ComponentPrediction(
            outage?.Id,
            Math.Round(belief.DarkChances[present], ChanceDecimals),
            customersOut.Count(customer => customer.LostAt > belief.Evidence.Since[index]),
            device,
            Math.Round(belief.DamageChances[normal], ChanceDecimals),
            Math.Round(Patrols.KmOf(zones, normal), 2),
            state.LogOf(device).PatrolledAt
        );
    }

    /// <summary>That of its outage, for a component that has no customers and so no estimate of its own.</summary>
    public LoadGroup? EstimateIn(RecoveryState state) =>
        Outage is null
            ? null
            : PredictionsView.OutagesOf(state, DamageBelief.Of(state)!).Find(each => each.Id == Outage)?.Middle;
}
