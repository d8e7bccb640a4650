namespace Recovery.Domain;

/// <summary>
/// Who has power: a component has it when a path joins it to a source, with no damaged component, no open switch and no
/// part of a fault's zone on the path, itself included. The kernels and the switching search have fast copies of this
/// rule, and tests hold them to it. Each result has a flag for each component, by its index in the network.
/// </summary>
internal static class PowerSupply
{
    public static bool[] Energized(RecoveryState state) => EnergizedWith(state, more: []);

    /// <param name="more">Damage that the recovery does not know of.</param>
    public static bool[] EnergizedWith(RecoveryState state, IEnumerable<int> more) =>
        state.Case.Network.Components.IsEmpty ? [] : Energized(state.Case.Network, Cut(state, more));

    /// <summary>The components that pass nothing.</summary>
    /// <inheritdoc cref="EnergizedWith" path="/param"/>
    public static bool[] Cut(RecoveryState state, params IEnumerable<int> more)
    {
        var isCut = OpenSwitches(state);
        Faulted(state, isCut, more).ForEach(index => isCut[index] = true);
        return isCut;
    }

    /// <summary>The damaged components, and those in their zones. A switch or a protective device has none.</summary>
    public static List<int> Faulted(RecoveryState state, bool[] isOpen, params IEnumerable<int> more)
    {
        var network = state.Case.Network;
        var damaged = Damaged(state).Concat(more).ToList();
        var lines = damaged.Where(index => !network.Components[index].IsDevice);
        return network.HasZones ? [.. damaged, .. ZonesOf(network, lines, index => isOpen[index])] : damaged;
    }

    /// <summary>To see what a repair would feed, a caller need only take it out of the jobs.</summary>
    public static IEnumerable<int> Damaged(RecoveryState state) =>
        state.JobsState.Damaged.Where(state.Jobs.ContainsKey).Select(state.Case.Network.IndexOf);

    /// <summary>With the switches as they are now, and nothing damaged.</summary>
    public static bool[] EnergizedOnceRepaired(RecoveryState state) =>
        Energized(state.Case.Network, OpenSwitches(state));

    /// <param name="isCut">The components that pass no power.</param>
    public static bool[] Energized(Network network, bool[] isCut) => Reached(network, network.PowerSources, isCut);

    public static bool[] Reached(Network network, IEnumerable<int> sources, bool[] isCut)
    {
        var energized = new bool[network.Components.Length];
        var frontier = new Stack<int>(sources);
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
    /// All that closed components join to these, short of a protective device. In a network that has none, every switch
    /// counts as one.
    /// </summary>
    public static HashSet<int> ZonesOf(Network network, IEnumerable<int> components, Func<int, bool> isOpen)
    {
        bool EndsZone(int index) => isOpen(index) || network.EndsZone(index);

        var ofPower = components.Where(index => network.Components[index].Lifeline.IsPower);
        var zones = ofPower.Where(index => !EndsZone(index)).ToHashSet();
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
