using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Recovery.Domain;

/// <summary>The components round a device when it opened, by their index in the network.</summary>
/// <param name="Behind">Its zone on the side that it fed, up to the next protective devices and open switches.</param>
/// <param name="Around">The zones on all its sides, with the devices that end them.</param>
internal sealed record TripZone(HashSet<int> Behind, HashSet<int> Around);

/// <summary>
/// A trip's zone is that of its own time, with the switches as they stood. A switch that is opened afterwards tells
/// nothing of where the fault is, and so does not make the zone smaller.
/// </summary>
internal sealed class TripZones
{
    /// <summary>Most events move no switch, and leave the answers as they are.</summary>
    private static readonly ConditionalWeakTable<object, TripZones> Known = [];

    private readonly Network network;
    private readonly IReadOnlyDictionary<ComponentId, SwitchLog> switches;
    private readonly ConcurrentDictionary<(int Device, DateTimeOffset Time), TripZone> zones = [];

    private TripZones(Network network, IReadOnlyDictionary<ComponentId, SwitchLog> switches)
    {
        this.network = network;
        this.switches = switches;
    }

    public static TripZone Of(RecoveryState state, int device, DateTimeOffset time)
    {
        if (!Known.TryGetValue(state.SwitchesState.Logs, out var known) || known.network != state.Case.Network)
        {
            known = new TripZones(state.Case.Network, state.SwitchesState.Logs);
            Known.AddOrUpdate(state.SwitchesState.Logs, known);
        }

        return known.zones.GetOrAdd((device, time), opening => known.Find(opening.Device, opening.Time));
    }

    private TripZone Find(int device, DateTimeOffset time)
    {
        var isOpen = PositionsBefore(time, device);
        var behind = PowerSupply.ZonesOf(network, SidesFedBy(device, time), index => isOpen[index]);
        var around = PowerSupply.ZonesOf(network, network.NeighboursOf(device).ToArray(), index => isOpen[index]);
        around.UnionWith([.. around.Append(device).SelectMany(index => network.NeighboursOf(index).ToArray())]);
        behind.Add(device);
        around.Add(device);
        return new TripZone(behind, around);
    }

    /// <summary>
    /// Those that had no other way to a source. A device that had none itself may have tripped together with another,
    /// so it is taken as it was last fed.
    /// </summary>
    private int[] SidesFedBy(int device, DateTimeOffset time)
    {
        var sides = network.NeighboursOf(device).ToArray();
        var moves = switches.Values.SelectMany(log => log.Moves).Select(move => move.Stamp.Time);
        foreach (var earlier in moves.Where(moved => moved <= time).Distinct().OrderDescending())
        {
            var isFed = PowerSupply.Energized(network, PositionsBefore(earlier, device));
            var unfed = Array.FindAll(sides, side => !isFed[side]);
            if (unfed.Length == 0)
            {
                break;
            }

            if (unfed.Length < sides.Length)
            {
                return unfed;
            }
        }

        return Array.FindAll(sides, side => side != network.Circuit.NormalSuppliers[device]);
    }

    private bool[] PositionsBefore(DateTimeOffset time, int opened)
    {
        var isOpen = network.Circuit.NormallyOpen.ToArray();
        foreach (var (id, log) in switches)
        {
            var index = network.IndexOf(id);
            isOpen[index] = log.WasOpenBefore(time) ?? isOpen[index];
        }

        isOpen[opened] = true;
        return isOpen;
    }
}
