using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>
/// A file states a ratio from one winding to another, and a case in the direction in which power normally flows.
/// </summary>
internal static class TransformerDirections
{
    /// <param name="network">With a component for each of the builder's parts.</param>
    public static Network Resolve(Network network, NetworkBuilder builder)
    {
        var directed = builder.Parts.FindAll(part =>
            part.HasTapFromFirstLink
            && network.Find(new ComponentId(part.Id))!.Equipment is { TapRatio: not null } or { VoltagePu: not null }
        );
        if (directed.Count == 0)
        {
            return network;
        }

        var components = network.Components.ToArray();
        var idle = new List<string>();
        foreach (var part in directed)
        {
            var index = network.IndexOf(new ComponentId(part.Id));
            var supplier = network.Circuit.NormalSuppliers[index];
            var isReversed = supplier != Circuit.None && components[supplier].Id.Value != part.Links[0].Id;
            var equipment = isReversed ? Reversed(components[index].Equipment) : components[index].Equipment;
            if (equipment.VoltagePu is not null && part.RegulatesFirstLink != isReversed)
            {
                equipment = equipment with { VoltagePu = null, RegulatorRange = null };
                idle.Add(part.Id);
            }

            var tap = equipment.VoltagePu is null ? equipment.TapRatio : null;
            components[index] = components[index] with { Equipment = equipment with { TapRatio = tap } };
        }

        if (idle.Count > 0)
        {
            builder.Warnings.Add(
                $"A regulator that controls the side from which it is fed keeps its present tap: {Words.Few(idle)}."
            );
        }

        return new Network(components);
    }

    /// <summary>The impedance stays before the tap, so it is referred to the other side.</summary>
    private static Equipment Reversed(Equipment equipment) =>
        equipment.TapRatio is { } tap
            ? equipment with
            {
                TapRatio = ImportedEquipment.Rounded(1 / tap),
                ROhm = ImportedEquipment.Rounded(equipment.ROhm * tap * tap),
                XOhm = ImportedEquipment.Rounded(equipment.XOhm * tap * tap),
            }
            : equipment;
}
