using Recovery.Grid;

namespace Recovery.Domain;

/// <summary>The chance that a closing meets damage which nobody has seen. Fused laterals are left aside.</summary>
internal sealed class ClosingRisk(RecoveryState state, SectionGraph graph, DamageBelief belief)
{
    private readonly ZoneTree zones = state.Case.Network.Zones;

    /// <summary>
    /// For each node, the chance that it has hidden damage. A zone's is shared out by its nodes' lengths.
    /// </summary>
    private double[] Chances => field ??= ChancesOfNodes();

    /// <summary>Null unless the recovery expects hidden damage.</summary>
    public static ClosingRisk? Of(RecoveryState state, SectionGraph graph) =>
        DamageBelief.Of(state) is { } belief ? new ClosingRisk(state, graph, belief) : null;

    /// <summary>Of the dead nodes that a step puts power on.</summary>
    public double Of(Exposure exposure) => AnyOf(UnfusedIn(exposure));

    /// <summary>The zones that must be patrolled before a step is within the limit.</summary>
    public IEnumerable<SwitchingHazard> HazardsIn(Exposure exposure) => ZonesToPatrol(UnfusedIn(exposure));

    /// <summary>
    /// In each dead area the likeliest zones must be patrolled first, until all the rest together are within the limit.
    /// So a plan knows beforehand what it may feed. No step feeds an area that has no switch and no open device.
    /// </summary>
    public IEnumerable<SwitchingHazard> Hazards(bool[] isLive, bool[] isOpen)
    {
        var areas = new DisjointSets(graph.Count);
        var dead = graph.Nodes.Where(node => !isLive[node]).ToList();
        foreach (var node in dead.Where(node => !graph.IsFuse[node]))
        {
            foreach (var next in graph.Neighbours[node].Where(next => !isLive[next] && !graph.IsFuse[next]))
            {
                areas.Join(node, next);
            }
        }

        return dead.Where(node => Chances[node] > 0)
            .GroupBy(areas.LeaderOf)
            .Where(area => area.Any(node => graph.Neighbours[node].Any(next => isOpen[next] || IsSwitch(next))))
            .SelectMany(ZonesToPatrol);
    }

    private static IEnumerable<int> UnfusedIn(Exposure exposure) =>
        exposure.Nodes.ToArray().Where(node => !exposure.IsBehindFuse(node));

    private bool IsSwitch(int node) =>
        state.Case.Network.Components[graph.ElementOf(node)].Equipment.Switch is not null;

    private IEnumerable<SwitchingHazard> ZonesToPatrol(IEnumerable<int> area)
    {
        var byZone = area.GroupBy(node => zones.ZoneOf[graph.ElementOf(node)]).OrderBy(AnyOf).ThenBy(each => each.Key);
        var isSound = 1.0;
        foreach (var nodes in byZone)
        {
            isSound *= 1 - AnyOf(nodes);
            if (nodes.Key != ZoneTree.None && 1 - isSound > state.Settings.Switching.MaxClosingRisk)
            {
                var components = nodes.Select(graph.ElementOf).ToList();
                yield return new SwitchingHazard(HazardKind.HiddenDamage, zones.DeviceOf(nodes.Key).Id, components);
            }
        }
    }

    private double AnyOf(IEnumerable<int> nodes) =>
        1 - nodes.Aggregate(1.0, (isSound, node) => isSound * (1 - Chances[node]));

    private double[] ChancesOfNodes()
    {
        var lengths = graph.Sum(index => zones.Lengths[index]);
        double ChanceOf(int node)
        {
            var zone = zones.ZoneOf[graph.ElementOf(node)];
            var km = zone == ZoneTree.None ? 0 : Patrols.KmOf(zones, zone);
            var share = km > 0 ? lengths[node] / km : 1;
            return zone == ZoneTree.None || share == 0 ? 0 : 1 - Math.Pow(1 - belief.DamageChances[zone], share);
        }

        return [.. graph.Nodes.Select(ChanceOf)];
    }
}
