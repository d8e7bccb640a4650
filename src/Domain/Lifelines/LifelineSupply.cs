namespace Recovery.Domain;

/// <summary>A component, and those of which it needs one, by their numbers.</summary>
internal readonly record struct ComponentNeeds(int Part, int[] Needs);

/// <summary>
/// Who has service, in every network: a path of working components joins it to a source of its own. Customers count by
/// this. Safety goes by <see cref="PowerSupply"/>, since a line whose substation lacks a need may still be live.
/// </summary>
internal static class LifelineSupply
{
    /// <summary>By index in the network.</summary>
    public static bool[] InService(this RecoveryState state) =>
        state.Case.Network.IsPowerAlone ? state.Energized() : With(state, state.Backups.IsRunning(state.Case.Network));

    /// <summary>Without those that will lose it when a backup runs out, unless something is repaired.</summary>
    public static bool[] InServiceForGood(this RecoveryState state) =>
        state.Case.Network.IsPowerAlone ? state.Energized() : With(state, state.Backups.HasEndlessGenerator);

    /// <summary>For a map, on which a power line that may be live must look so.</summary>
    public static bool[] LiveOrInService(this RecoveryState state)
    {
        var network = state.Case.Network;
        var isLive = state.Energized();
        var isServed = network.IsPowerAlone ? isLive : state.InService();
        return [.. isLive.Select((has, index) => network.Components[index].Lifeline.IsPower ? has : isServed[index])];
    }

    /// <summary>Tickets count as power.</summary>
    public static bool IsOfPower(this Network network, ComponentId id) => network.Find(id)?.Lifeline.IsPower ?? true;

    /// <summary>The network of a component that is not of power; otherwise null.</summary>
    public static string? NameBesidePower(this Network network, ComponentId id) =>
        network.IsOfPower(id) ? null : network.Find(id)!.Lifeline.Network;

    /// <summary>With no backup.</summary>
    /// <param name="isCut">The components that pass nothing.</param>
    public static bool[] Of(Network network, bool[] isCut) =>
        Settle(cut => PowerSupply.Reached(network, network.Sources, cut), isCut, network.Dependents);

    /// <summary>
    /// All needs are first taken as met, and whatever then lacks one is cut, until no more is. So components that need
    /// each other in a circle have service once nothing else keeps it from them.
    /// </summary>
    /// <param name="reached">Tells what the sources reach, given what is cut.</param>
    public static bool[] Settle(Func<bool[], bool[]> reached, bool[] isCut, IReadOnlyList<ComponentNeeds> dependents)
    {
        isCut = dependents.Count == 0 ? isCut : [.. isCut];
        while (true)
        {
            var isServed = reached(isCut);
            bool Fails(ComponentNeeds each) => isServed[each.Part] && !Array.Exists(each.Needs, need => isServed[need]);
            var failing = dependents.Where(Fails).ToList();
            if (failing.Count == 0)
            {
                return isServed;
            }

            failing.ForEach(each => isCut[each.Part] = true);
        }
    }

    /// <summary>The customers of each network who are out, given all who are. Tickets count as power.</summary>
    public static SortedDictionary<string, double> OutByNetwork(this RecoveryState state, double customersOut)
    {
        var inService = state.Case.Network.IsPowerAlone ? [] : state.InService();
        return ByNetwork(state.Case.Network, customersOut, index => !inService[index]);
    }

    public static SortedDictionary<string, double> CustomersByNetwork(this RecoveryState state) =>
        ByNetwork(state.Case.Network, state.CustomersTotal, _ => true);

    private static SortedDictionary<string, double> ByNetwork(Network network, double all, Func<int, bool> counts)
    {
        var sums = new SortedDictionary<string, double>(StringComparer.Ordinal);
        foreach (var index in network.BesidePower)
        {
            var name = network.Components[index].Lifeline.Network;
            sums[name] = sums.GetValueOrDefault(name) + (counts(index) ? network.CustomersAt(index) : 0);
        }

        sums[Lifeline.Power] = Math.Round(all - sums.Values.Sum(), 6);
        return sums;
    }

    private static bool[] With(RecoveryState state, Func<ComponentId, bool> isHeldUp)
    {
        var network = state.Case.Network;
        var dependents = network.Dependents.Where(each => !isHeldUp(network.Components[each.Part].Id)).ToList();
        return Settle(cut => PowerSupply.Reached(network, network.Sources, cut), PowerSupply.Cut(state), dependents);
    }
}
