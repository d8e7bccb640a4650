namespace Recovery.Domain;

/// <summary>
/// Who has power: a component has it when a path joins it to a source, with no damaged component and no open switch on
/// the path, itself included. The kernels have fast copies of this rule, and tests hold them to it. Each result has a
/// flag for each component, by its index in the network.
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
        foreach (var job in state.Jobs.Values.Where(job => job.Ticket is null))
        {
            isCut[network.IndexOf(job.Id)] = true;
        }

        return Energized(network, isCut);
    }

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

    private static bool[] OpenSwitches(RecoveryState state) =>
        [.. state.Case.Network.Components.Select(state.IsOpenSwitch)];
}
