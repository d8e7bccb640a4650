using System.Numerics;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The balanced equivalent of a CIM transformer.</summary>
internal sealed class CimTransformers(CimModel model, CimUnits units, CimLimits limits)
{
    /// <summary>Impedances are given in ohms, so any base serves where there is no rating.</summary>
    private const double StandInKva = 1000;

    private readonly CimTaps taps = new(model, units);

    public List<CimObject> TanksOf(CimObject transformer) =>
        [.. model.Naming(transformer, "PowerTransformer").Where(part => part.Type == "TransformerTank")];

    /// <summary>It is described by its windings, or by tanks that name a data sheet.</summary>
    /// <param name="part">It links its nodes.</param>
    /// <param name="nodeAt">Of a terminal.</param>
    /// <returns>Its rating in kVA.</returns>
    public double? Describe(
        CimObject transformer,
        ImportedComponent part,
        Func<CimObject, ImportedComponent?> nodeAt,
        NetworkBuilder builder
    )
    {
        var tanks = TanksOf(transformer);
        var all = InOrder(
            tanks.Count > 0
                ? tanks.SelectMany(tank => model.Naming(tank, "TransformerTank"))
                : model.Naming(transformer, "PowerTransformer").Where(each => each.Type != "Terminal")
        );
        var nodes = part.Links.ToList();
        ImportedComponent? NodeOf(CimObject end) =>
            (end["Terminal"] ?? model.Naming(end, "ConductingEquipment").FirstOrDefault()) is { } terminal
                ? nodeAt(terminal)
                : nodes.ElementAtOrDefault((int)(end.Number("endNumber") ?? (all.IndexOf(end) + 1)) - 1);

        var ends = all.Where(end => nodes.Contains(NodeOf(end)!)).DistinctBy(NodeOf).ToList();
        if (ends.Count < 2)
        {
            builder.MarkUnread("a transformer with no windings", part);
            return null;
        }

        var primaries = all.Where(end => end.Number("endNumber") == 1);
        part.Equipment = new Equipment
        {
            Phases = CimPhases.In(primaries.Select(end => end.Text("orderedPhases") ?? end.Text("phases"))),
        };
        var (kva, perUnit) = tanks.Count > 0 ? RatingOfTanks(tanks) : (KvaOf(ends[0]), Between(ends, 0, 1));
        var windings = WindingsOf(ends, ends.ConvertAll(end => NodeOf(end)!), kva, nodeAt, builder);
        if (ends.Exists(taps.ShiftsPhase))
        {
            builder.MarkUnread("a phase shifter", part);
        }

        if (tanks.Count == 0 && ends.Count == 3 && nodes.Count == 3)
        {
            Complex?[] pairs = [perUnit, Between(ends, 0, 2), Between(ends, 1, 2)];
            TransformerModel.JoinThree(builder, part, windings, pairs, kva ?? StandInKva);
            return kva;
        }

        TransformerModel.Join(builder, part, windings[0], windings[1], perUnit, kva ?? StandInKva);
        foreach (var further in nodes.Except(part.Links).ToList())
        {
            part.Links.Add(further);
            builder.MarkUnread("the further windings of a transformer", part);
        }

        return kva;
    }

    private List<Winding> WindingsOf(
        List<CimObject> ends,
        List<ImportedComponent> nodes,
        double? kva,
        Func<CimObject, ImportedComponent?> nodeAt,
        NetworkBuilder builder
    )
    {
        foreach (var (end, node) in ends.Zip(nodes))
        {
            node.Equipment = node.Equipment with { Kv = node.Equipment.Kv ?? units.KvOf(end) };
        }

        Winding WindingOf(CimObject end, ImportedComponent node)
        {
            double?[] ratings = [KvaOf(end) ?? kva, limits.KvaAt(end["Terminal"], node.Equipment.Kv)];
            return new Winding(node, RatedKvOf(end, node.Equipment.Kv), taps.RatioAt(end), ratings.Min());
        }

        var windings = ends.Zip(nodes, WindingOf).ToList();
        foreach (var end in ends.Where(end => taps.ControlAt(end) is not null))
        {
            var watched = taps.ControlAt(end)!["Terminal"] is { } terminal ? nodeAt(terminal) : null;
            var index = nodes.IndexOf(watched!);
            if (index < 0)
            {
                // It watches a busbar or a place further out. The last winding of that level stands for it.
                var onLevel = nodes.FindLastIndex(node => node.Equipment.Kv == watched?.Equipment.Kv);
                index = onLevel < 0 ? 1 : onLevel;
            }

            if ((watched is not null && watched != nodes[index]) || taps.CompensatesLineDrop(end))
            {
                builder.AssumeOnce(TransformerModel.HeldAtOwnBus);
            }

            windings[index] = taps.Regulated(windings[index], end);
        }

        return windings;
    }

    /// <summary>Line to line. Null if it is not given, or is not of the node's level.</summary>
    private double? RatedKvOf(CimObject end, double? nodeKv)
    {
        var ofSheet = SheetOf(end["TransformerTank"]).Find(each => each.Number("endNumber") == end.Number("endNumber"));
        var kv = units.Kv((ofSheet ?? end).Number("ratedU"));
        return Array.Find([kv, kv * Math.Sqrt(3)], rated => Winding.Suits(rated, nodeKv));
    }

    /// <summary>Per unit of the first end's rating: from a mesh, or else from the two ends' own.</summary>
    private Complex? Between(List<CimObject> ends, int one, int other)
    {
        var kva = KvaOf(ends[0]) ?? StandInKva;
        Complex? Mesh(CimObject from, CimObject to) =>
            model.Naming(from, "FromTransformerEnd").FirstOrDefault(each => each["ToTransformerEnd"] == to)?.Ohms()
            / BaseOhms(from, kva);

        Complex? Own(CimObject end) => (end.Ohms() ?? end["StarImpedance"]?.Ohms()) / BaseOhms(end, kva);

        var summed = (Own(ends[one]) + Own(ends[other])) ?? Own(ends[one]) ?? Own(ends[other]);
        return Mesh(ends[one], ends[other]) ?? Mesh(ends[other], ends[one]) ?? summed;
    }

    private List<CimObject> SheetOf(CimObject? tank)
    {
        var sheet = tank?["TransformerTankInfo"] ?? tank?["AssetDatasheet"] ?? tank?["Assets"]?["AssetInfo"];
        return InOrder(model.Naming(sheet, "TransformerTankInfo").Where(each => each.Type == "TransformerEndInfo"));
    }

    private (double? Kva, Complex? PerUnit) RatingOfTanks(List<CimObject> tanks)
    {
        if (SheetOf(tanks[0]) is not [var primary, ..])
        {
            return (null, null);
        }

        var kva = KvaOf(primary);
        var test = model.Naming(primary, "EnergisedEnd").FirstOrDefault(each => each.Type == "ShortCircuitTest");
        var size = test?.Number("leakageImpedance") / BaseOhms(primary, kva);
        return (kva * tanks.Count, TransformerModel.Impedance(size, test?.Number("loss") / kva));
    }

    private double? KvaOf(CimObject winding) => units.Kilo(winding.Number("ratedS")) is > 0 and var kva ? kva : null;

    private double? BaseOhms(CimObject winding, double? kva)
    {
        var kv = units.Kv(winding.Number("ratedU")) ?? units.KvOf(winding);
        return 1000 * kv * kv / kva;
    }

    private static List<CimObject> InOrder(IEnumerable<CimObject> ends) =>
        [
            .. ends.OrderBy(end => end.Number("endNumber"))
                .ThenBy(end => end.Text("windingType"), StringComparer.Ordinal),
        ];
}
