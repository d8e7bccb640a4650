using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <param name="Component">The protective device or the source at which it begins.</param>
/// <param name="DamageChance">That it has damage which has not been found.</param>
/// <param name="DarkChance">That it has no power, for any cause.</param>
/// <param name="Customers">Its own, as are its <paramref name="Reports"/>.</param>
internal sealed record PredictedZone(
    ComponentId Component,
    double DamageChance,
    double DarkChance,
    double Customers,
    int Reports,
    bool Patrolled,
    double CustomersBehind,
    double Km
);

/// <summary>A probable outage, as a dispatcher knows it.</summary>
/// <param name="Device">The one nearest to the source that has probably opened.</param>
/// <param name="Chance">That its zone has no power.</param>
/// <param name="Since">Of its first report, or of the trip.</param>
/// <param name="Crews">Those on patrol in it.</param>
/// <param name="Etr">That of the middle one of its customers. Null until it has been estimated.</param>
internal sealed record PredictedOutage(
    string Id,
    ComponentId Device,
    double Customers,
    double Chance,
    int Reports,
    bool Tripped,
    DateTimeOffset Since,
    Place? Place,
    List<CrewId> Crews,
    JobEstimate? Etr
)
{
    /// <summary>The model's estimate for that customer.</summary>
    [JsonIgnore]
    public LoadGroup? Middle { get; init; }
}

/// <summary>Where damage probably lies that nobody has seen yet. Both lists are empty where none is expected.</summary>
/// <param name="Zones">Those that may be damaged, have reports, or have been patrolled.</param>
/// <param name="UnknownMeters">The first of those that have reported, and have no load.</param>
/// <param name="Approximated">Where the network is not what the belief takes it to be.</param>
internal sealed record PredictionsView(
    long Epoch,
    DateTimeOffset AsOf,
    List<PredictedZone> Zones,
    List<PredictedOutage> Outages,
    List<string> UnknownMeters,
    List<string> Approximated
)
{
    private const double MinChanceListed = 0.00005;
    private const int ChanceDecimals = 4;
    private const int MaxMetersListed = 1000;

    public static PredictionsView Of(RecoveryState state)
    {
        var unknown = state.PowerReports.FirstUnknownMeters(MaxMetersListed);
        return DamageBelief.Of(state) is { } belief
            ? new(state.Epoch, state.Now, ZonesOf(belief), OutagesOf(state, belief), unknown, [.. NotesOn(belief)])
            : new(state.Epoch, state.Now, [], [], unknown, []);
    }

    public static List<PredictedOutage> OutagesOf(RecoveryState state, DamageBelief belief)
    {
        var tree = belief.Tree;
        var network = belief.Network;
        var estimates = new Lazy<Dictionary<ComponentId, LoadGroup>>(() => LoadOut.GroupsIn(state.Estimates));
        var patrols = state
            .Crews.Values.Where(crew => crew.DeviceTask is { IsPatrol: true })
            .ToLookup(crew => tree.ZoneOf[network.IndexOf(crew.DeviceTask!.Component)], crew => crew.Id);

        PredictedOutage RowOf(ProbableOutage outage)
        {
            var zones = belief.ZonesOf(outage).ToList();
            var device = tree.DeviceOf(outage.Zone);
            var loads = zones
                .SelectMany(zone => tree.ComponentsOf(zone))
                .Where(index => network.CustomersAt(index) > 0)
                .Select(index => network.Components[index].Id)
                .DefaultIfEmpty(device.Id)
                .ToList();
            var estimated = loads.FindAll(estimates.Value.ContainsKey);
            var load = estimated.Count == 0 ? loads[0] : estimated.MedianBy(id => estimates.Value[id].Hours?.P50);
            var middle = estimates.Value.GetValueOrDefault(load);
            return new PredictedOutage(
                outage.Id,
                device.Id,
                zones.Sum(zone => tree.Customers[zone]),
                Math.Round(outage.Chance, ChanceDecimals),
                outage.Signs.Reports,
                belief.Evidence.Causes[outage.Zone] == KnownCause.Trip,
                new DateTimeOffset(outage.Signs.First, TimeSpan.Zero),
                device.Place,
                [.. zones.SelectMany(zone => patrols[zone])],
                JobEstimate.Of(state, load, middle)
            )
            {
                Middle = middle,
            };
        }

        return belief.Outages.ConvertAll(RowOf);
    }

    public static IEnumerable<string> NotesOn(DamageBelief belief)
    {
        var network = belief.Network;
        if (!network.HasZones)
        {
            yield return "The network has no protective device, so all that a source feeds is one zone.";
        }
        else if (!network.HasProtection)
        {
            yield return "The network has no protective device, so every switch is taken to be one.";
        }

        if (belief.Tree.IsMeshed)
        {
            yield return "Part of the network is meshed. There each zone is taken to be fed by its shortest way alone.";
        }

        if (network.Zones.HasAssumedLengths)
        {
            yield return $"A line with neither length_km nor a place counts as {Words.Number(ZoneTree.AssumedKm)} km.";
        }
    }

    private static List<PredictedZone> ZonesOf(DamageBelief belief)
    {
        var zones = belief.Network.Zones;
        var reports = new int[zones.Count];
        foreach (var zone in belief.Tree.Zones.Where(zone => belief.Tree.Stretches[zone].Length > 0))
        {
            reports[belief.Tree.Stretches[zone][0].Patrol] += belief.Evidence.Signs[zone].Reports;
        }

        // An open device lies in the zone before it, so the zone is asked about by its last component.
        double DarkChanceOf(int zone) => belief.DarkChances[belief.Tree.ZoneOf[zones.ComponentsOf(zone)[^1]]];
        return
        [
            .. from zone in zones.Zones
            let isPatrolled = belief.Evidence.PatrolledAt[zone] != default
            where belief.DamageChances[zone] >= MinChanceListed || reports[zone] > 0 || isPatrolled
            select new PredictedZone(
                zones.DeviceOf(zone).Id,
                Math.Round(belief.DamageChances[zone], ChanceDecimals),
                Math.Round(DarkChanceOf(zone), ChanceDecimals),
                zones.Customers[zone],
                reports[zone],
                isPatrolled,
                zones.CustomersBehind[zone],
                Math.Round(Patrols.KmOf(zones, zone), 3)
            ),
        ];
    }
}
