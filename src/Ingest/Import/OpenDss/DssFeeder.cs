using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The topology of an OpenDSS circuit as components: buses, what joins them, sources and loads.</summary>
internal sealed partial class DssFeeder(DssScript script, NetworkBuilder builder)
{
    private readonly Dictionary<string, ImportedComponent> buses = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<DssBranch> branches = [];
    private readonly DssEquipment equipment = new(script, builder);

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
        foreach (
            var control in script.Elements.Values.Where(element =>
                element.IsEnabled && (element["state"] ?? element["normal"]) is ['o' or 'O', ..]
            )
        )
        {
            script
                .Elements.GetValueOrDefault(control["switchedobj"] ?? control["monitoredobj"] ?? "")
                ?.OpenTerminals.Add(1);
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
                case "Vsource" when element.IsEnabled:
                    var bus = Bus(element["bus1"] ?? "SourceBus");
                    bus.Equipment = bus.Equipment with { Kv = element.Figure("basekv") ?? 115 };
                    builder.Add(
                        new ImportedComponent(element.Id, "sources", Kinds.Bus)
                        {
                            IsSource = true,
                            Links = { bus },
                            Equipment = new Equipment { VoltagePu = element.Figure("pu") },
                        }
                    );
                    break;
                case "Capacitor"
                    when element is { IsEnabled: true, OpenTerminals.Count: 0 } && element["bus1"] is not null:
                    capacitors.Add(element);
                    break;
                case "LineCode" or "LineGeometry" or "WireData" or "XfmrCode":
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

        foreach (var element in passedOver.Where(DssEquipment.MayDrawPower))
        {
            builder.MarkMissingLoad(buses.GetValueOrDefault(NameOf(element["bus1"] ?? "")));
        }

        capacitors.ForEach(capacitor =>
            equipment.AddCapacitor(capacitor, buses.GetValueOrDefault(NameOf(capacitor["bus1"]!)))
        );
        equipment.Describe(branches);
        foreach (var line in branches.Where(branch => branch.Element.Type == "Line"))
        {
            line.Part.Kind = VoltageKinds.OfLine(line.Ends.Select(end => end.Equipment.Kv));
        }

        if (script.Points.Keys.Count(name => !buses.ContainsKey(name)) is > 0 and var unused)
        {
            builder.PassOver("coordinates of no bus", unused);
        }
    }

    private void AddLoad(DssElement load)
    {
        double? Number(string property) => load.Number(property, builder.Faults);

        var factor = Math.Abs(Number("pf") ?? 0.88);
        var part = builder.Add(
            new ImportedComponent(load.Id, "loads", Kinds.Load)
            {
                IsLoad = true,
                Customers = Number("numcust"),
                // The defaults are OpenDSS's.
                Kw = load.SizedBy switch
                {
                    "kva" => Number("kva") * factor,
                    "xfkva" => Number("xfkva") * (Number("allocationfactor") ?? 0.5) * factor,
                    "kwh" => Number("kwh") / (24 * (Number("kwhdays") ?? 30)) * (Number("cfactor") ?? 4),
                    _ => Number("kw") ?? 10,
                },
            }
        );
        part.Links.AddRange(Ends(load, 1));
        part.Equipment = DssEquipment.OfLoad(load, part.Kw);
    }

    private void AddBranch(DssElement element)
    {
        var code = Sibling("LineCode", element["linecode"])
            ?? Sibling("LineGeometry", element["geometry"])
            ?? Sibling("XfmrCode", element["xfmrcode"]);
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
            {
                IsOpen = !element.IsEnabled || element.OpenTerminals.Any(terminal => terminal <= 2),
            }
        );
        var ends = Ends(
            element,
            isTransformer ? (int)Math.Clamp(Number("windings") ?? (element["bus3"] is null ? 2 : 3), 2, 20) : 2
        );
        var nodes = element.NodesOf(1).Count;
        var phases = (int)(Number("phases") ?? Number("nphases") ?? (nodes is 1 or 2 ? nodes : 3));
        part.Links.AddRange(ends);
        part.LacksPhases = phases < 3;
        branches.Add(new DssBranch(element, code, part, ends, phases));

        var unit = element["units"] ?? (code?.Type == "LineCode" ? code["units"] : null);
        if (
            ends is [var from, var to]
            && DssImpedances.KmIn.TryGetValue(unit ?? "", out var km)
            && Hint("length") is { } length
            && !DssLine.IsYes(element["switch"] ?? "")
        )
        {
            builder.AddSpan(part, from, to, length * km);
        }
    }

    private List<ImportedComponent> Ends(DssElement element, int count)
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

        return
        [
            .. names
                .Where((_, index) => index < 2 || !element.OpenTerminals.Contains(index + 1))
                .OfType<string>()
                .Select(Bus)
                .Distinct(),
        ];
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

    private DssElement? Sibling(string type, string? name) =>
        name is null ? null : script.Elements.GetValueOrDefault($"{type}.{name}");

    private static string NameOf(string terminal) => terminal.Split('.')[0].Trim();

    [GeneratedRegex(@"bus_?(xy|coord).*\.(csv|dss|dat|txt)$", RegexOptions.IgnoreCase)]
    private static partial Regex CoordinatesName();
}
