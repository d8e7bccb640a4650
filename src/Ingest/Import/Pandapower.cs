using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// A network that pandapower's <c>to_json</c> wrote: pandas tables, each as JSON text inside the JSON.
/// </summary>
internal sealed class Pandapower(string path, JsonElement net, NetworkBuilder builder)
{
    private static readonly (string Table, string Element, string[] Buses)[] Branches =
    [
        ("line", "lines", ["from_bus", "to_bus"]),
        ("trafo", "transformers", ["hv_bus", "lv_bus"]),
        ("trafo3w", "transformers", ["hv_bus", "mv_bus", "lv_bus"]),
        ("impedance", "impedances", ["from_bus", "to_bus"]),
        ("tcsc", "impedances", ["from_bus", "to_bus"]),
        ("dcline", "lines", ["from_bus", "to_bus"]),
    ];

    private static readonly string[] UnreadTables =
        "sgen asymmetric_sgen storage svc ssc vsc b2b_vsc bi_vsc vsc_stacked vsc_bipolar line_dc".Split(' ');

    private static readonly Dictionary<string, string> Switched = new()
    {
        ["b"] = "bus",
        ["l"] = "line",
        ["t"] = "trafo",
        ["t3"] = "trafo3w",
    };

    private readonly Dictionary<(string Table, double? Index), ImportedComponent> parts = [];
    private readonly Dictionary<ImportedComponent, double> busKv = [];
    private readonly PandapowerEquipment equipment = new(net);
    private readonly PandapowerTransformers transformers = new(builder, needsChangerType: MajorVersion(net) >= 3);

    /// <summary>The components of three-winding transformers' windings.</summary>
    private readonly Dictionary<ImportedComponent, List<ImportedComponent>> windings = [];

    public static void Read((string Path, JsonElement Json) file, NetworkBuilder builder) =>
        new Pandapower(file.Path, Unwrap(file.Json, file.Path), builder).Build();

    private void Build()
    {
        if (net.ValueKind != JsonValueKind.Object || !net.TryGetProperty("bus", out _))
        {
            throw new InvalidInputException(
                path,
                "This JSON is neither a pandapower network nor GeoJSON. Save it with pandapower.to_json."
            );
        }

        AddBuses();
        CoordinateResolver.ForgetZeros(builder);
        foreach (var (table, element, columns) in Branches)
        {
            foreach (var (index, row) in Rows(table))
            {
                var ends = columns.Select(column => Find("bus", row, column)).OfType<ImportedComponent>().ToList();
                var kvs = ends.ConvertAll(bus => (double?)busKv[bus]);
                var kind =
                    element == "transformers"
                        ? VoltageKinds.OfTransformer(kvs.ElementAtOrDefault(0), kvs.ElementAtOrDefault(1))
                        : VoltageKinds.OfLine(kvs);
                var branch = Add(table, index, row, new ImportedComponent("", element, kind));
                branch.Links.AddRange(ends);
                if (ends.Count == columns.Length)
                {
                    Describe(branch, table, row);
                }

                if (ends is [var from, var to] && row.Number("length_km") is { } km)
                {
                    builder.AddSpan(branch, from, to, km);

                    // Its switches will come between it and its buses.
                    parts[(table, index)].Point = (from.Point, to.Point) is ({ } a, { } b)
                        ? new FilePoint((a.X + b.X) / 2, (a.Y + b.Y) / 2)
                        : null;
                }
            }
        }

        AddSwitches();
        AddAtBuses("ext_grid", Source);
        AddAtBuses("gen", row => row.Flag("slack") == true ? Source(row) : null);
        AddAtBuses("load", PandapowerLoads.OfLoad);
        AddAtBuses("asymmetric_load", PandapowerLoads.OfLoad);
        AddAtBuses("motor", PandapowerLoads.OfMotor);
        AddAtBuses("ward", PandapowerLoads.OfWard);
        AddAtBuses("xward", PandapowerLoads.OfWard);
        foreach (var (_, ward) in parts.Where(entry => entry.Key.Table == "xward"))
        {
            builder.MarkUnread("the voltage source of an xward", ward);
        }

        AddShunts();
        MarkControllers();
        if (Rows("load").Any(load => PandapowerLoads.FollowsVoltage(load.Row)))
        {
            builder.Assumed.Add("Loads that depend on the voltage are taken at their nominal power.");
        }

        foreach (var table in UnreadTables)
        {
            AddAtBuses(table, _ => null);
        }

        // Names are free text. One that several elements share says less than the table and index.
        foreach (
            var shared in parts
                .GroupBy(entry => entry.Value.Id)
                .Where(group => group.Key.Length == 0 || group.Count() > 1)
        )
        {
            shared
                .ToList()
                .ForEach(entry =>
                    entry.Value.Id =
                        $"{entry.Key.Table} {entry.Key.Index}{(shared.Key.Length > 0 ? $" ({shared.Key})" : "")}"
                );
        }

        foreach (var (transformer, legs) in windings)
        {
            TransformerModel.NameWindings(transformer, legs);
        }
    }

    private void Describe(ImportedComponent branch, string table, Row row)
    {
        if (branch.Element == "transformers")
        {
            windings[branch] = transformers.Describe(branch, row);
        }
        else if (equipment.OfBranch(table, row, busKv[branch.Links[0]]) is { } electrical)
        {
            branch.Equipment = electrical;
            builder.MarkIfNoImpedance(branch);
        }
        else if (!branch.IsOpen)
        {
            builder.MarkUnread($"the control of a {table}", branch);
        }
    }

    private static int MajorVersion(JsonElement net) =>
        net.ValueKind == JsonValueKind.Object
        && net.TryGetProperty("format_version", out var version)
        && int.TryParse(version.ToString().Split('.')[0], out var major)
            ? major
            : 0;

    private void AddBuses()
    {
        foreach (var (index, row) in Rows("bus"))
        {
            var bus = Add("bus", index, row, new ImportedComponent("", "buses", Kinds.Bus) { IsNode = true });
            busKv[bus] = row.Number("vn_kv") ?? 0;
            bus.Equipment = new Equipment { Kv = busKv[bus] };
            if (
                row.Text("geo") is { } text
                && LooseJson.Parse(text, row.Where) is { ValueKind: JsonValueKind.Object } point
                && point.TryGetProperty("coordinates", out var pair)
                && Items(pair) is [{ ValueKind: JsonValueKind.Number } x, { ValueKind: JsonValueKind.Number } y, ..]
            )
            {
                bus.Point = new FilePoint(x.GetDouble(), y.GetDouble());
            }
        }

        foreach (var (index, row) in Rows("bus_geodata"))
        {
            if (
                parts.TryGetValue(("bus", index), out var bus)
                && row.Number("x", -1e9) is { } x
                && row.Number("y", -1e9) is { } y
            )
            {
                bus.Point = new FilePoint(x, y);
            }
        }
    }

    /// <summary>
    /// A switch goes between its bus and its element. A second one on the same end goes in series with the first.
    /// </summary>
    private void AddSwitches()
    {
        var nearest = new Dictionary<(ImportedComponent Bus, ImportedComponent Element), ImportedComponent>();
        foreach (var (index, row) in Rows("switch"))
        {
            var table = Switched.GetValueOrDefault(row.Text("et") ?? "")
                ?? row.Bad<string>("et", "is not known. Use b, l, t or t3.");
            if (
                table is null
                || Find("bus", row, "bus") is not { } bus
                || Find(table, row, "element") is not { } element
            )
            {
                continue;
            }

            var part = Add(
                "switch",
                index,
                row,
                new ImportedComponent("", "switches", Kinds.Distribution) { Links = { bus } }
            );
            part.IsOpen = row.Flag("closed") == false;
            part.Equipment = PandapowerEquipment.OfSwitch(row, busKv[bus]);
            var winding = windings.GetValueOrDefault(element)?.Find(leg => leg.Links.Contains(bus));
            var behind = nearest.GetValueOrDefault((bus, element), winding ?? element);
            if (table == "bus")
            {
                part.Links.Add(element);
            }
            else if (behind.Links.IndexOf(bus) is >= 0 and var end)
            {
                nearest[(bus, element)] = part;
                behind.Links[end] = part;
            }
            else
            {
                row.Bad<string>("bus", $"is not an end of that {table}. Correct the switch.");
            }
        }
    }

    private void AddAtBuses(string table, Func<Row, ImportedComponent?> make)
    {
        foreach (var (index, row) in Rows(table))
        {
            if (row.Flag("in_service") == false)
            {
                builder.PassOver($"{table} out of service");
            }
            else if (make(row) is not { } part)
            {
                PassOver(table, row);
            }
            else if (Find("bus", row, "bus") is { } bus)
            {
                Add(table, index, row, part).Links.Add(bus);
            }
        }
    }

    private void PassOver(string table, Row row)
    {
        builder.PassOver(table);
        if (PandapowerEquipment.MayDrawPower(table, row))
        {
            var bus = row.Tolerating(cells => cells.Number("bus"));
            builder.MarkUnread(table, parts.GetValueOrDefault(("bus", bus)));
        }
    }

    private void AddShunts()
    {
        foreach (var (_, row) in Rows("shunt"))
        {
            if (row.Flag("in_service") == false)
            {
                builder.PassOver("shunt out of service");
            }
            else if (Find("bus", row, "bus") is { } bus)
            {
                var kvar = PandapowerEquipment.KvarOfShunt(row, busKv[bus]);
                bus.Equipment = bus.Equipment with { ChargingKvar = (bus.Equipment.ChargingKvar ?? 0) + kvar };
                if (PandapowerEquipment.MayDrawPower("shunt", row))
                {
                    builder.MarkUnread("the losses or the steps of a shunt", bus);
                }
            }
        }
    }

    /// <summary>One may move a tap, or set loads from a series, anywhere in the network.</summary>
    private void MarkControllers()
    {
        foreach (var _ in Rows("controller").Where(controller => controller.Row.Flag("in_service") != false))
        {
            builder.PassOver("controller");
            builder.MarkUnread("a controller", at: null);
        }
    }

    private static ImportedComponent Source(Row row) =>
        new("", "sources", Kinds.Bus) { IsSource = true, Equipment = PandapowerEquipment.OfSource(row) };

    private ImportedComponent Add(string table, double index, Row row, ImportedComponent part)
    {
        part.Id = row.Text("name") ?? "";
        part.IsOpen = row.Flag("in_service") == false;
        if (!parts.TryAdd((table, index), builder.Add(part)))
        {
            row.Fault("The index is used twice. Reindex the table.");
        }

        return part;
    }

    private ImportedComponent? Find(string table, Row row, string column) =>
        parts.GetValueOrDefault((table, row.Number(column)))
        ?? row.Bad<ImportedComponent>(column, $"is not an index of the {table} table. Correct it.");

    /// <summary>In pandas's split form: the columns, the index and the rows, each as an array.</summary>
    private IEnumerable<(double Index, Row Row)> Rows(string table)
    {
        if (!net.TryGetProperty(table, out var wrapped))
        {
            return [];
        }

        var frame = Unwrap(wrapped, $"{path}, table {table}");
        List<JsonElement> Member(string name) =>
            frame.ValueKind == JsonValueKind.Object && frame.TryGetProperty(name, out var member)
                ? Items(member)
                : throw new InvalidInputException(
                    $"{path}, table {table}",
                    $"The table has no '{name}'. Load the file in pandapower 2 or later, and save it again."
                );

        var columns = Member("columns").ConvertAll(column => column.ToString());
        var indexes = Member("index");
        Limit.Columns.Check(columns.Count, $"{path}, table {table}");
        Limit.Rows.Check(indexes.Count, $"{path}, table {table}");
        return indexes
            .Zip(Member("data"), (index, cells) =>
                (
                    index.ValueKind == JsonValueKind.Number ? index.GetDouble() : double.NaN,
                    (Row)
                        new NamedValues(
                            $"{path}, {table} {index}",
                            columns.Zip(Items(cells), (column, cell) => (column, (string?)cell.ToString())),
                            builder.Faults
                        )
                )
            );
    }

    private static List<JsonElement> Items(JsonElement array) =>
        array.ValueKind == JsonValueKind.Array ? [.. array.EnumerateArray()] : [];

    private static JsonElement Unwrap(JsonElement json, string where)
    {
        var content =
            json.ValueKind == JsonValueKind.Object && json.TryGetProperty("_object", out var inner) ? inner : json;
        return content.ValueKind == JsonValueKind.String ? LooseJson.Parse(content.GetString()!, where) : content;
    }
}
