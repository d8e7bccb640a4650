namespace Recovery.Domain;

/// <summary>
/// Who has power: a component has it when a path joins it to a source, with no damaged component, no open switch and no
/// part of a fault's zone on the path, itself included. The kernels and the switching search have fast copies of this
/// rule, and tests hold them to it. Each result has a flag for each component, by its index in the network.
/// </summary>
internal static class PowerSupply
{
    public static bool[] Energized(RecoveryState state)
    {
        var network = state.Case.Network;
        if (network.Components.IsEmpty)
        {
            return [];
        }

        var isCut = OpenSwitches(state);
        Faulted(state, isCut).ForEach(index => isCut[index] = true);
        return Energized(network, isCut);
    }

    /// <summary>The damaged components, and those in their zones.</summary>
    public static List<int> Faulted(RecoveryState state, bool[] isOpen)
    {
        var damaged = Damaged(state).ToList();
        return state.Case.Network.HasZones ? [.. damaged, .. ZonesOf(state.Case.Network, damaged, isOpen)] : damaged;
    }

    public static IEnumerable<int> Damaged(RecoveryState state) =>
        state.Jobs.Values.Where(job => job.Ticket is null).Select(job => state.Case.Network.IndexOf(job.Id));

    /// <summary>With the switches as they are now, and nothing damaged.</summary>
    public static bool[] EnergizedOnceRepaired(RecoveryState state) =>
        Energized(state.Case.Network, OpenSwitches(state));

    /// <param name="isCut">The components that pass no power.</param>
    public static bool[] Energized(Network network, bool[] isCut)
    {
        var energized = new bool[network.Components.Length];
        var frontier = new Stack<int>(network.Sources);
        while (frontier.TryPop(out var index))
        {
            if (isCut[index] || energized[index])
            {
                continue;
            }

            energized[index] = true;
            foreach (var neighbour in network.NeighboursOf(index))
            {
                frontier.Push(neighbour);
            }
        }

        return energized;
    }

    public static bool[] OpenSwitches(RecoveryState state) =>
        [.. state.Case.Network.Components.Select(state.IsOpenSwitch)];

    /// <summary>
    /// All that closed components join to the damage, short of a protective device. In a network that has none, every
    /// switch counts as one. A damaged switch or protective device has no zone.
    /// </summary>
    private static HashSet<int> ZonesOf(Network network, List<int> damaged, bool[] isOpen)
    {
        bool IsSwitch(int index) => network.Components[index].Equipment.Switch is not null;
        bool IsProtective(int index) => network.Components[index].Equipment.IsProtective;
        bool EndsZone(int index) => isOpen[index] || (network.HasProtection ? IsProtective(index) : IsSwitch(index));

        var zones = damaged.Where(index => !IsSwitch(index) && !EndsZone(index)).ToHashSet();
        var frontier = new Stack<int>(zones);
        while (frontier.TryPop(out var index))
        {
            foreach (var neighbour in network.NeighboursOf(index))
            {
                if (!EndsZone(neighbour) && zones.Add(neighbour))
                {
                    frontier.Push(neighbour);
                }
            }
        }

        return zones;
    }
}
