using Recovery.Grid;

namespace Recovery.Domain;

/// <summary>A network's components in the units of the network calculations.</summary>
internal static class CircuitElements
{
    private const double KiloInMega = 1000;

    public static Element[] Of(Network network)
    {
        var voltages = NominalKv(network);
        return
        [
            .. network.Components.Select(
                (component, index) => Of(component, voltages[index], JoinsLevels(network, index, voltages))
            ),
        ];
    }

    private static Element Of(Component component, double? kv, bool joinsLevels)
    {
        var given = component.Equipment;
        return new Element
        {
            IsSource = component is { IsSource: true, Lifeline.IsPower: true },
            IsSwitch = given.Switch is not null,
            IsProtective = given.IsProtective,
            IsNormallyOpen = component.IsOpen,
            IsTransformer = joinsLevels && (given.ROhm ?? given.XOhm) is not null,
            Phases = given.Phases ?? Phases.All,
            LoadMw = (given.Kw / KiloInMega) ?? 0,
            LoadMvar = (given.Kvar / KiloInMega) ?? 0,
            IsLoadUnknown = component.Customers > 0 && given.Kw is null,
            IsLoadMissing = given.IsLoadMissing,
            ChargingMvar = (given.ChargingKvar / KiloInMega) ?? 0,
            Resistance = (given.ROhm / (kv * kv)) ?? 0,
            Reactance = (given.XOhm / (kv * kv)) ?? 0,
            RatingMva = (given.RatingKva / KiloInMega) ?? double.PositiveInfinity,
            TapRatio = given.TapRatio ?? 1,
            HeldVoltage = given.VoltagePu,
            RegulatorRange = given.RegulatorRange ?? double.PositiveInfinity,
        };
    }

    private static bool JoinsLevels(Network network, int index, double?[] voltages)
    {
        foreach (var next in network.NeighboursOf(index))
        {
            if (voltages[next] != voltages[index])
            {
                return true;
            }
        }

        return false;
    }

    private static double?[] NominalKv(Network network)
    {
        var voltages = network.Components.Select(component => component.Equipment.Kv).ToArray();
        var frontier = new Queue<int>(Enumerable.Range(0, voltages.Length).Where(index => voltages[index] is not null));
        while (frontier.TryDequeue(out var index))
        {
            foreach (var next in network.NeighboursOf(index))
            {
                if (voltages[next] is null)
                {
                    voltages[next] = voltages[index];
                    frontier.Enqueue(next);
                }
            }
        }

        return voltages;
    }
}
