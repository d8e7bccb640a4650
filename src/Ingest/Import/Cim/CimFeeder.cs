using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The topology of a CIM model as components: nodes, what joins them, sources and consumers.</summary>
internal sealed class CimFeeder(CimModel model, NetworkBuilder builder)
{
    private readonly Dictionary<CimObject, ImportedComponent> nodes = [];
    private readonly CimEquipment equipment = new(model);

    public static void Read(List<InputFile> files, NetworkBuilder builder)
    {
        if (files.Find(file => !CimModel.Is(file)) is { } other)
        {
            throw new InvalidInputException(other.Path, "This is not CIM, as the other files are. Leave it out.");
        }

        new CimFeeder(CimModel.Read(files), builder).Build();
    }

    private void Build()
    {
        var conducting = model
            .Objects.Where(each => each.Type == "Terminal" && each["ConductingEquipment"] is not null)
            .GroupBy(terminal => terminal["ConductingEquipment"]!);
        foreach (var terminals in conducting)
        {
            Add(terminals.Key, [.. terminals.OrderBy(terminal => terminal.Number("sequenceNumber"))]);
        }

        if (!builder.Parts.Exists(part => part.IsSource))
        {
            FeedAtHeads();
        }

        var systems = model.Objects.Select(each => each.Text("crsUrn")).OfType<string>().ToList();
        if (systems.Count > 0 && systems.TrueForAll(urn => urn.EndsWith(":4326", StringComparison.Ordinal)))
        {
            builder.Unit = CoordinateUnit.Degrees;
        }

        builder.Assumed.Add(
            equipment.IsInBaseUnits
                ? "Figures are in volts, watts and metres."
                : "Figures are in kV, MW and km, since no voltage is above 1,200."
        );
    }

    private void Add(CimObject thing, List<CimObject> terminals)
    {
        var ends = terminals.Select(NodeAt).OfType<ImportedComponent>().Distinct().ToList();
        Locate(thing, ends);
        equipment.GiveVoltages(thing, terminals, NodeAt);
        var isInService =
            (thing.Flag("normallyInService") ?? thing.Flag("inService")) != false
            && terminals.TrueForAll(terminal => terminal.Flag("connected") != false);
        switch (thing.Type)
        {
            case null:
                builder.Faults.Add(
                    "",
                    $"The terminal {Words.Quote(terminals[0].Name)} belongs to {Words.Quote(thing.Id)}, which is in "
                        + "no file. Name all the files of the model."
                );
                break;
            case "BusbarSection" or "Junction":
                break;
            case not "GroundDisconnector" when terminals.Count > 1:
                AddBranch(thing, terminals, ends, isInService);
                break;
            case "EnergySource" or "ExternalNetworkInjection" when isInService:
                var source = AddAt(ends, new ImportedComponent($"Source.{thing.Name}", "sources", Kinds.Bus));
                source.IsSource = true;
                source.Equipment = CimEquipment.OfSource(thing);
                break;
            case "EnergyConsumer" or "ConformLoad" or "NonConformLoad" or "StationSupply" when isInService:
                AddConsumer(thing, ends);
                break;
            case "LinearShuntCompensator" or "ShuntCompensator" when isInService && ends is [var node]:
                var kvar = (node.Equipment.ChargingKvar ?? 0) + equipment.KvarOf(thing);
                node.Equipment = node.Equipment with { ChargingKvar = kvar };
                break;
            default:
                builder.PassOver(isInService ? thing.Type : $"{thing.Type} out of service");
                break;
        }
    }

    private void AddConsumer(CimObject consumer, List<ImportedComponent> ends)
    {
        var meters = model.Naming(consumer, "Equipments").Count(each => each.Type == "UsagePoint");
        var load = new ImportedComponent($"Load.{consumer.Name}", "consumers", Kinds.Load)
        {
            IsLoad = true,
            Customers = consumer.Number("customerCount") ?? (meters > 0 ? meters : null),
            Kw = equipment.Kilo(consumer.Number("p") ?? consumer.Number("pfixed")),
            Equipment = new Equipment { Kvar = equipment.Kilo(consumer.Number("q") ?? consumer.Number("qfixed")) },
        };
        AddAt(ends, load);
    }

    private void AddBranch(CimObject thing, List<CimObject> terminals, List<ImportedComponent> ends, bool isInService)
    {
        var (prefix, element, electrical) = thing.Type switch
        {
            "PowerTransformer" => ("Transformer", "transformers", equipment.OfTransformer(thing)),
            "ACLineSegment" => ("Line", "lines", equipment.OfLine(thing, terminals)),
            _ when CimEquipment.IsSwitch(thing) => ("Switch", "switches", equipment.OfSwitch(thing)),
            _ => (thing.Type!, "other branches", Equipment.None),
        };
        var kvs = ends.ConvertAll(end => end.Equipment.Kv);
        var kind =
            thing.Type == "PowerTransformer"
                ? VoltageKinds.OfTransformer(kvs.ElementAtOrDefault(0), kvs.ElementAtOrDefault(1), electrical.RatingKva)
                : VoltageKinds.OfLine(kvs);
        var branch = AddAt(ends, new ImportedComponent($"{prefix}.{thing.Name}", element, kind));
        branch.IsOpen = !isInService || (thing.Flag("normalOpen") ?? thing.Flag("open") ?? false);
        branch.Equipment = electrical;
        if (thing.Flag("open") is { } now && thing.Flag("normalOpen") == !now)
        {
            builder.AssumeOnce("Some switches do not stand as they normally do. Their normal state is taken.");
        }

        if (ends is [var from, var to] && equipment.KmOf(thing) is { } km)
        {
            builder.Spans.Add((from, to, km));
        }
    }

    private ImportedComponent AddAt(List<ImportedComponent> ends, ImportedComponent part)
    {
        part.Links.AddRange(ends);
        return builder.Add(part);
    }

    /// <summary>A GIS often exports feeders without what feeds them.</summary>
    private void FeedAtHeads()
    {
        var heads = model.Objects.SelectMany(each =>
            each["NormalHeadFeeder"] is null ? each.All("NormalHeadTerminal") : [each]
        );
        foreach (var node in heads.Select(NodeAt).OfType<ImportedComponent>())
        {
            node.IsSource = true;
            builder.AssumeOnce("There is no EnergySource, so power enters at the head of each feeder.");
        }
    }

    /// <summary>A line's points run from its first terminal to its last.</summary>
    private void Locate(CimObject thing, List<ImportedComponent> ends)
    {
        var points = (
            from point in model.Naming(thing["Location"], "Location")
            let x = point.Number("xPosition")
            let y = point.Number("yPosition")
            where x is not null && y is not null
            orderby point.Number("sequenceNumber")
            select new FilePoint(x.Value, y.Value)
        ).ToList();
        if (points.Count > 0 && ends.Count > 0)
        {
            ends[0].Point ??= points[0];
            ends[^1].Point ??= points[^1];
        }
    }

    private ImportedComponent? NodeAt(CimObject terminal)
    {
        if ((terminal["ConnectivityNode"] ?? terminal["TopologicalNode"]) is not { } node)
        {
            return null;
        }

        if (!nodes.TryGetValue(node, out var part))
        {
            part = builder.Add(new ImportedComponent($"Bus.{node.Name}", "nodes", Kinds.Bus) { IsNode = true });
            nodes[node] = part;
        }

        return part;
    }
}
