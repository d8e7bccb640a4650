using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The topology of a CIM model as components: nodes, what joins them, sources and consumers.</summary>
internal sealed class CimFeeder
{
    private readonly Dictionary<CimObject, ImportedComponent> nodes = [];
    private readonly Dictionary<CimObject, ImportedComponent> parts = [];
    private readonly List<CimInjection> injections = [];
    private readonly CimModel model;
    private readonly NetworkBuilder builder;
    private readonly CimUnits units;
    private readonly CimLimits limits;
    private readonly CimLines lines;
    private readonly CimTransformers transformers;
    private readonly CimSwitches switches;
    private readonly CimPlaces places;

    private CimFeeder(CimModel model, NetworkBuilder builder)
    {
        this.model = model;
        this.builder = builder;
        units = new CimUnits(model);
        limits = new CimLimits(model, units);
        lines = new CimLines(model, units, limits);
        transformers = new CimTransformers(model, units, limits);
        switches = new CimSwitches(model);
        places = new CimPlaces(model, transformers);
    }

    public static void Read(List<InputFile> files, NetworkBuilder builder)
    {
        foreach (var other in files.Where(file => !CimReader.Is(file)))
        {
            builder.Warnings.Add($"{other.Path} is not CIM, as the other files are, and is not read.");
        }

        new CimFeeder(CimReader.Read(files.Where(CimReader.Is)), builder).Build();
    }

    private void Build()
    {
        var conducting = model.Objects.Where(each => each.Type == "Terminal").ToLookup(EquipmentAt);
        foreach (var terminals in conducting.Where(terminals => terminals.Key is not null))
        {
            Add(terminals.Key!, [.. terminals.OrderBy(terminal => terminal.Number("sequenceNumber"))]);
        }

        var loose = model.Objects.Where(each => IsOfNetwork(each) && !conducting.Contains(each)).ToList();
        if (loose.Count > 0)
        {
            builder.Warnings.Add(
                $"Equipment with no terminal is left out: {Words.Few(loose.ConvertAll(each => each.Name))}."
            );
        }

        if (loose.Exists(IsConsumer))
        {
            builder.MarkMissingLoad(at: null);
        }

        if (nodes.Count == 0 && parts.Count > 0)
        {
            builder.Faults.Add("", "No terminal names a node. Name all the files of the model, its topology (TP) too.");
        }

        CountUsagePoints();
        FindSources();
        builder.Unit = places.AreInDegrees() ? CoordinateUnit.Degrees : null;
        builder.Assumed.Add(units.Description);
        builder.ProjectionCode = builder.Unit is null ? places.ProjectionCode() : null;
    }

    private void Add(CimObject thing, List<CimObject> terminals)
    {
        var ends = terminals.Select(NodeAt).OfType<ImportedComponent>().Distinct().ToList();
        places.Locate(thing, ends);
        terminals.ForEach(terminal => GiveVoltage(terminal, thing));
        var isInService =
            (thing.Flag("normallyInService") ?? thing.Flag("inService") ?? thing["SvStatus"]?.Flag("inService"))
                != false
            && terminals.TrueForAll(terminal => terminal.Flag("connected") != false);
        switch (thing.Type)
        {
            case null:
                builder.Faults.Add(
                    "",
                    $"The terminal {Words.Quote(terminals[0].Id)} belongs to {Words.Quote(thing.Id)}, which is in "
                        + "no file. Name all the files of the model."
                );
                break;
            case "BusbarSection" or "Junction":
                break;
            case not "GroundDisconnector" when terminals.Count > 1 && !IsConsumer(thing):
                AddBranch(thing, terminals, ends, isInService);
                break;
            case "EnergySource" or "ExternalNetworkInjection" when isInService:
            case "SynchronousMachine" or "EquivalentInjection" when isInService:
                injections.Add(new CimInjection(thing, terminals[0], ends));
                break;
            case not null when isInService && IsConsumer(thing):
                AddConsumer(thing, terminals[0]["SvPowerFlow"], ends);
                break;
            case "LinearShuntCompensator" or "ShuntCompensator" when isInService && ends is [var node]:
                AddCapacitor(thing, node);
                break;
            case not null when isInService:
                PassOver(thing, ends, MayDrawPower(thing));
                break;
            default:
                builder.PassOver($"{thing.Type} out of service");
                break;
        }
    }

    private void PassOver(CimObject thing, List<ImportedComponent> ends, bool mayDrawPower)
    {
        builder.PassOver(thing.Type!);
        if (mayDrawPower)
        {
            builder.MarkUnread(thing.Type!, ends.FirstOrDefault());
        }
    }

    /// <summary>Exporters differ on the sign of an inverter's power, so only a battery counts.</summary>
    private bool MayDrawPower(CimObject thing) =>
        thing.Type switch
        {
            "AsynchronousMachine" or "EquivalentShunt" or "StaticVarCompensator" or "NonlinearShuntCompensator" => true,
            "CsConverter" or "VsConverter" => true,
            "PowerElectronicsConnection" => thing
                .All("PowerElectronicsUnit")
                .Concat(model.Naming(thing, "PowerElectronicsConnection"))
                .Any(unit => unit.Type == "BatteryUnit"),
            _ => false,
        };

    private void AddSource(CimInjection injection)
    {
        var (thing, _, ends) = injection;
        var source = AddAt(ends, thing, new ImportedComponent($"Source.{thing.Name}", "sources", Kinds.Bus));
        var control = thing["RegulatingControl"];
        var holdsVoltage = control?.Flag("enabled") != false && control?.Text("mode") is null or "voltage";
        var target = thing.Number("voltageMagnitude") ?? (holdsVoltage ? control?.Number("targetValue") : null);
        var kv = injection.Kv;
        double?[] guesses = [target / kv, target / 1000 / kv, target / thing.Number("nominalVoltage")];
        source.IsSource = true;

        // A machine's impedance is for short circuits: in a load flow it holds the voltage at its terminal.
        var ohms = thing.Type == "EnergySource" ? thing.Ohms() : null;
        source.Equipment = new Equipment
        {
            VoltagePu = Array.Find(guesses, perUnit => perUnit is > 0.8 and < 1.2),
            ROhm = ohms?.Real,
            XOhm = ohms?.Imaginary,
        };
    }

    /// <param name="flow">A solved load flow at its terminal, which is all that some files give.</param>
    private void AddConsumer(CimObject consumer, CimObject? flow, List<ImportedComponent> ends)
    {
        double? Power(string name, string fixedName)
        {
            double? Of(CimObject each) => each.Number(name) ?? each.Number(fixedName);

            var ofPhases = model.Naming(consumer, "EnergyConsumer").Select(Of).OfType<double>().ToList();
            return units.Kilo(Of(consumer) ?? (ofPhases.Count > 0 ? ofPhases.Sum() : flow?.Number(name)));
        }

        var load = new ImportedComponent($"Load.{consumer.Name}", "consumers", Kinds.Load)
        {
            IsLoad = true,
            Customers = consumer.Number("customerCount"),
            Kw = Power("p", "pfixed"),
            Equipment = new Equipment { Kvar = Power("q", "qfixed") },
        };
        AddAt(ends, consumer, load);
    }

    private void AddCapacitor(CimObject capacitor, ImportedComponent node)
    {
        // A bank of one phase is rated at its voltage to neutral.
        var rated = units.Kv(capacitor.Number("nomU"));
        var kv = rated is null || Winding.Suits(rated, node.Equipment.Kv) ? node.Equipment.Kv : rated;
        var solved = model.Naming(capacitor, "ShuntCompensator").FirstOrDefault()?.Number("sections");
        var sections = capacitor.Number("sections") ?? solved ?? capacitor.Number("normalSections") ?? 1;
        if (capacitor.Number("bPerSection") is null || capacitor.Number("gPerSection") * sections > 0)
        {
            builder.MarkUnread("the power of a shunt", node);
        }

        var kvar = (1000 * kv * kv * capacitor.Number("bPerSection") * sections) ?? 0;
        node.Equipment = node.Equipment with { ChargingKvar = (node.Equipment.ChargingKvar ?? 0) + kvar };
    }

    private void AddBranch(CimObject thing, List<CimObject> terminals, List<ImportedComponent> ends, bool isInService)
    {
        var kvs = ends.ConvertAll(end => end.Equipment.Kv);
        var kv = kvs.FirstOrDefault();
        double? LimitKva() => limits.Kva(thing, terminals, kv);

        var (prefix, element, electrical) = thing.Type switch
        {
            "PowerTransformer" => ("Transformer", "transformers", Equipment.None),
            "ACLineSegment" => ("Line", "lines", lines.Of(thing, terminals, units.KvOf(thing) ?? kv)),
            _ when CimSwitches.Is(thing) => ("Switch", "switches", switches.Of(thing, kv, LimitKva())),
            _ => (thing.Type!, "other branches", OfOtherBranch(thing, kv, LimitKva())),
        };
        var id = $"{prefix}.{thing.Name}";
        var branch = AddAt(ends, thing, new ImportedComponent(id, element, VoltageKinds.OfLine(kvs)));
        branch.IsOpen = !isInService || switches.IsOpen(thing);
        branch.Equipment = electrical;
        if (thing.Type == "PowerTransformer")
        {
            var kva = transformers.Describe(thing, branch, NodeAt, builder);
            branch.Kind = VoltageKinds.OfTransformer(kv, kvs.ElementAtOrDefault(1), kva);
        }
        else if (!CimSwitches.Is(thing))
        {
            builder.MarkIfNoImpedance(branch);
        }

        if (thing.Flag("open") is { } now && thing.Flag("normalOpen") == !now)
        {
            builder.AssumeOnce("Some switches do not stand as they normally do. Their normal state is taken.");
        }

        if (ends is [var from, var to] && units.Km(thing.Number("length")) is { } km)
        {
            builder.AddSpan(branch, from, to, km);
        }
    }

    private static Equipment OfOtherBranch(CimObject thing, double? kv, double? limitKva) =>
        new() { Kv = kv, ROhm = thing.Ohms()?.Real, XOhm = thing.Ohms()?.Imaginary, RatingKva = limitKva };

    private ImportedComponent AddAt(List<ImportedComponent> ends, CimObject thing, ImportedComponent part)
    {
        part.Links.AddRange(ends);
        parts[thing] = part;
        return builder.Add(part);
    }

    /// <summary>Each is a customer, of its consumer if it names one, and else of its transformer or line.</summary>
    private void CountUsagePoints()
    {
        var counts = model
            .Objects.Where(each => each.Type == "UsagePoint")
            .Select(point => point.All("Equipments").Where(parts.ContainsKey).MaxBy(IsConsumer))
            .OfType<CimObject>()
            .CountBy(thing => parts[thing]);
        if (parts.Values.All(part => part.Customers is null or 0))
        {
            // An exporter that knows no counts writes 0 for each.
            parts.Values.ToList().ForEach(part => part.Customers = null);
        }

        foreach (var (part, count) in counts.Where(entry => !(entry.Key.Customers > 0)))
        {
            part.Customers = count;
        }
    }

    /// <summary>
    /// A GIS often exports feeders without what feeds them, and a transmission model has only plants.
    /// </summary>
    private void FindSources()
    {
        var sources = CimSources.GridConnections(injections, builder);
        var heads = model.Objects.Where(each => sources.Count == 0 && each["NormalHeadFeeder"] is not null);
        var fed = heads.Select(NodeAt).OfType<ImportedComponent>().ToList();
        if (fed.Count > 0)
        {
            fed.ForEach(node => node.IsSource = true);
            builder.Assumed.Add("There is no connection to a grid, so power enters at the head of each feeder.");
        }
        else if (sources.Count == 0)
        {
            sources = CimSources.StandIns(injections, builder);
            builder.Assumed.Add("There is no connection to a grid, so power enters at plants and injections.");
        }

        sources.ForEach(AddSource);
        foreach (var other in injections.Except(sources))
        {
            PassOver(other.Thing, other.Ends, CimSources.Draws(other));
        }
    }

    private void GiveVoltage(CimObject terminal, CimObject thing)
    {
        if (NodeAt(terminal) is not { Equipment.Kv: null } node)
        {
            return;
        }

        var winding =
            thing.Type == "PowerTransformer"
                ? model.Naming(terminal, "Terminal").FirstOrDefault(end => end.Text("endNumber") is not null)
                : null;
        node.Equipment = node.Equipment with { Kv = units.KvOf(winding ?? terminal["ConductingEquipment"]!) };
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
            part.Equipment = new Equipment { Kv = units.KvOf(node) };
            nodes[node] = part;
        }

        return part;
    }

    /// <summary>Before CIM 15, a transformer's terminals belonged to its windings.</summary>
    private static CimObject? EquipmentAt(CimObject terminal) =>
        terminal["ConductingEquipment"] is { Type: "TransformerWinding" } winding
            ? winding["PowerTransformer"]
            : terminal["ConductingEquipment"];

    private static bool IsConsumer(CimObject thing) =>
        thing.Type is "EnergyConsumer" or "ConformLoad" or "NonConformLoad" or "StationSupply" or "CustomerLoad";

    private static bool IsOfNetwork(CimObject thing) =>
        thing.Type is "ACLineSegment" or "PowerTransformer" or "EnergySource" or "Breaker" or "Recloser" or "Fuse"
        || IsConsumer(thing);
}
