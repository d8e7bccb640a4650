using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The topology of an OpenDSS circuit as components: buses, what joins them, sources and loads.</summary>
internal sealed partial class DssFeeder(DssScript script, NetworkBuilder builder)
{
    private readonly Dictionary<string, ImportedComponent> buses = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<DssBranch> branches = [];
    private readonly List<(DssElement Element, ImportedComponent Part)> loads = [];

    public static void Read(List<InputFile> named, NetworkBuilder builder)
    {
        var files = new DssFiles(named[0]);
        var script = new DssScript(builder, files);
        foreach (var file in named.OrderBy(DssScript.HoldsCoordinates))
        {
            if (DssScript.HoldsCoordinates(file))
            {
                script.ReadCoordinates(file);
            }
            else
            {
                script.Run(
                    DssScript.Is(file)
                        ? file
                        : throw new InvalidInputException(
                            file.Path,
                            "This is neither an OpenDSS script nor rows of bus, x, y."
                        ),
                    file.Path
                );
            }
        }

        var beside = files.BesideMaster().Where(path => CoordinatesName().IsMatch(Path.GetFileName(path)));
        var likely = script.Points.Count == 0 && beside.ToList() is [var only] ? files.Read(only, only) : null;
        if (likely is not null && DssScript.HoldsCoordinates(likely))
        {
            script.ReadCoordinates(likely);
            builder.Assumed.Add(
                $"The script loads no coordinates, so they are taken from {Path.GetFileName(likely.Path)} beside it."
            );
        }

        new DssFeeder(script, builder).Build();
    }

    private void Build()
    {
        foreach (var control in script.Elements.Values.Where(element => element.IsEnabled))
        {
            PutInNormalState(control);
        }

        var capacitors = new List<DssElement>();
        var passedOver = new List<DssElement>();
        foreach (var element in script.Elements.Values)
        {
            switch (element.Type)
            {
                case "Line" or "Transformer" or "AutoTrans":
                case "Reactor"
                or "Capacitor"
                or "UPFC"
                    when element["bus2"] is { } far
                        && !NameOf(far).Equals(NameOf(element["bus1"] ?? ""), StringComparison.OrdinalIgnoreCase):
                    AddBranch(element);
                    break;
                case "Vsource" when element.IsEnabled && element.OpenTerminals.Count == 0:
                    AddSource(element);
                    break;
                case "Capacitor"
                    when element is { IsEnabled: true, OpenTerminals.Count: 0 } && element["bus1"] is not null:
                    capacitors.Add(element);
                    break;
                case "LineCode" or "LineGeometry" or "LineSpacing" or "WireData" or "CNData" or "TSData" or "XfmrCode":
                case "SwtControl" or "Fuse" or "Recloser" or "Relay" or "RegControl" when element.IsEnabled:
                    // They are read with the lines and transformers that they belong to.
                    break;
                case "Load" when element.IsEnabled && element.OpenTerminals.Count == 0:
                    AddLoad(element);
                    break;
                case var _ when element.IsEnabled && element.OpenTerminals.Count == 0:
                    builder.PassOver(element.Type.ToLowerInvariant());
                    passedOver.Add(element);
                    break;
                default:
                    builder.PassOver($"{element.Type.ToLowerInvariant()} out of service");
                    break;
            }
        }

        foreach (var element in passedOver.Where(DssLoads.MayDrawPower))
        {
            builder.MarkUnread(element.Type, buses.GetValueOrDefault(NameOf(element["bus1"] ?? "")));
        }

        // Other controls switch a bank on as the load rises, so it is on whenever a limit is near.
        foreach (var control in passedOver.Where(DssLoads.IsTimedCapacitorControl))
        {
            var bus = script.Named("Capacitor", control["capacitor"])?["bus1"];
            builder.MarkUnread("a capacitor that is switched by time", buses.GetValueOrDefault(NameOf(bus ?? "")));
        }

        new DssEquipment(script, builder).Describe(branches);
        capacitors.ForEach(AddCapacitor);
        DssOpenPhases.CutOffLoads(branches, loads, builder);
        foreach (var line in branches.Where(branch => branch.Element.Type == "Line"))
        {
            line.Part.Kind = VoltageKinds.OfLine(line.Ends.Select(end => end.Equipment.Kv));
        }

        if (script.Points.Keys.Count(name => !buses.ContainsKey(name)) is > 0 and var unused)
        {
            builder.PassOver("coordinates of no bus", unused);
        }
    }

    /// <summary>A fuse may have a state for each phase.</summary>
    private void PutInNormalState(DssElement control)
    {
        static List<bool> AreOpen(string? states) =>
            DssLine.Split(states ?? "").ConvertAll(state => state.Value is ['o' or 'O' or 't' or 'T', ..]);

        var normal = AreOpen(control["normal"] ?? control.FirstState);
        var target = script.Elements.GetValueOrDefault(control.SwitchedId ?? "");
        if (target is null || normal.Count == 0)
        {
            return;
        }

        if (control["state"] is { } present && AreOpen(present).Contains(true) != normal.Contains(true))
        {
            builder.AssumeOnce("Some switches do not stand as they normally do. Their normal state is taken.");
        }

        if (control["normal"] is not null)
        {
            target.Switch(terminal: 1, conductor: 0, open: false);
            target.Switch(terminal: 2, conductor: 0, open: false);
        }

        foreach (var (index, _) in normal.Index().Where(state => state.Item))
        {
            target.Switch(terminal: 1, conductor: normal.Count == 1 ? 0 : index + 1, open: true);
        }
    }

    private void AddSource(DssElement source)
    {
        var bus = Bus(source["bus1"] ?? "SourceBus");
        var isToNeutral = source.Figure("phases") == 1 && source["bus2"] is null;
        var kv = (source.Figure("basekv") ?? 115) * (isToNeutral ? Math.Sqrt(3) : 1);
        var ohms = DssImpedances.OfSource(source, kv);
        bus.Equipment = bus.Equipment with { Kv = kv };
        builder.Add(
            new ImportedComponent(source.Id, "sources", Kinds.Bus)
            {
                IsSource = true,
                Links = { bus },
                Equipment = new Equipment
                {
                    VoltagePu = source.Figure("pu"),
                    ROhm = ohms?.Real,
                    XOhm = ohms?.Imaginary,
                },
            }
        );
    }

    private void AddCapacitor(DssElement capacitor)
    {
        if (buses.TryGetValue(NameOf(capacitor["bus1"]!), out var bus))
        {
            DssLoads.AddCapacitor(capacitor, bus, builder);
        }
        else
        {
            builder.PassOver("capacitor at no bus");
        }
    }

    private void AddLoad(DssElement load)
    {
        var part = builder.Add(DssLoads.PartOf(load, script, builder));
        part.Links.AddRange(Terminals(load, 1).OfType<ImportedComponent>());
        loads.Add((load, part));
    }

    private void AddBranch(DssElement element)
    {
        var code = element.Code
            ?? script.Named("LineCode", element["linecode"])
            ?? script.Named("LineGeometry", element["geometry"])
            ?? script.Named("XfmrCode", element["xfmrcode"]);
        double? Number(string property) =>
            element.Number(property, builder.Faults) ?? code?.Number(property, builder.Faults);

        // Ratings and lengths only guide a guess, so an odd one is no reason to refuse a model.
        double? Hint(string property) =>
            (element[property] ?? code?[property]) is { } text ? DssLine.Number(text) : null;

        var isTransformer = element.Type is "Transformer" or "AutoTrans";
        var kind = isTransformer
            ? VoltageKinds.OfTransformer(Hint("kv1"), Hint("kv2"), Hint("kva1"), DssLine.IsYes(element["sub"] ?? ""))
            : Kinds.Distribution;
        var part = builder.Add(
            new ImportedComponent(
                element.Id,
                isTransformer ? "transformers" : $"{element.Type.ToLowerInvariant()}s",
                kind
            )
        );
        var terminals = Terminals(
            element,
            isTransformer ? (int)Math.Clamp(Number("windings") ?? (element["bus3"] is null ? 2 : 3), 2, 20) : 2
        );
        var nodes = element.NodesOf(1).Count;
        var spacing = script.Named("LineSpacing", element["spacing"]);
        var stated = Number("phases") ?? Number("nphases") ?? spacing?.Figure("nphases");
        var phases = (int)(stated ?? (nodes is 1 or 2 ? nodes : 3));
        var branch = new DssBranch(element, code, part, terminals, phases);
        part.Links.AddRange(branch.Ends);
        part.IsOpen = branch.IsOpen;
        part.LacksPhases = phases < 3;
        branches.Add(branch);

        var unit = element["units"] ?? (code?.Type == "LineCode" ? code["units"] : null);
        if (
            branch.Ends is [var from, var to]
            && DssUnits.Km(unit) is { } km
            && Hint("length") is { } length
            && !DssLine.IsYes(element["switch"] ?? "")
        )
        {
            builder.AddSpan(part, from, to, length * km);
        }
    }

    private List<ImportedComponent?> Terminals(DssElement element, int count)
    {
        var names = Enumerable
            .Range(1, count)
            .Select(terminal => element[$"bus{terminal}"] is { } bus && NameOf(bus).Length > 0 ? bus : null)
            .ToList();
        if (names.IndexOf(null) is >= 0 and < 2 and var missing)
        {
            builder.Warnings.Add(
                $"{element.Where}: {element.Id} names no bus for terminal {missing + 1}, which is left unconnected."
            );
        }

        bool IsConnected(int index) => index < 2 || !element.OpenTerminals.Contains(index + 1);
        return [.. names.Select((name, index) => name is not null && IsConnected(index) ? Bus(name) : null)];
    }

    private ImportedComponent Bus(string terminal)
    {
        var name = NameOf(terminal);
        if (!buses.TryGetValue(name, out var bus))
        {
            FilePoint? point = script.Points.TryGetValue(name, out var known) ? known : null;
            bus = builder.Add(
                new ImportedComponent($"Bus.{name}", "buses", Kinds.Bus) { IsNode = true, Point = point }
            );
            buses[name] = bus;
        }

        return bus;
    }

    private static string NameOf(string terminal) => terminal.Split('.')[0].Trim();

    [GeneratedRegex(@"bus_?(xy|coord).*\.(csv|dss|dat|txt)$", RegexOptions.IgnoreCase)]
    private static partial Regex CoordinatesName();
}
