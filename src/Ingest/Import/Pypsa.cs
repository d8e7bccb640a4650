using System.Text.RegularExpressions;
using Recovery.Domain;
using static Recovery.Ingest.ElectricalCells;

namespace Recovery.Ingest;

/// <summary>The tables that PyPSA's <c>export_to_csv_folder</c> writes, and those that ding0 adds to them.</summary>
internal sealed partial class Pypsa(List<InputFile> files, NetworkBuilder builder)
{
    private static readonly string[] Branches = ["lines", "transformers", "links"];

    private static readonly string[] BusColumns = ["bus", "bus0", "bus1"];

    private static readonly string[] Series = ["loads-p_set", "loads-q_set"];

    private static readonly string[] OtherTables =
        "buses loads generators transformers_hvmv switches line_types transformer_types".Split(' ');

    /// <summary>They are passed over, and what they hold may draw power.</summary>
    private static readonly string[] DrawingTables = ["storage_units", "stores", "shunt_impedances"];

    private static readonly Columns Known = new(
        "name",
        ["bus", "bus0", "bus1", "control", "active", "type", "under_construction", "bus_open", "bus_closed"],
        ["v_nom", "x", "y", "r", "s_nom", "length", "p_set", "q_set", "customers", "num_parallel", "peak_load"]
    )
    {
        OptionalNumbers = ["v_mag_pu_set", "sign", .. PypsaBranches.Numbers],
    };

    private readonly Dictionary<string, ImportedComponent> buses = [];
    private readonly Dictionary<ImportedComponent, double?> setVoltages = [];

    /// <summary>A model of several sectors has buses of gas and heat, through which no power passes.</summary>
    private readonly HashSet<string?> otherBuses = [];

    public static bool Is(List<InputFile> files)
    {
        bool Has(string table, string heading) =>
            files.Exists(file =>
                NameOf(file) == table
                && Columns.LettersOf(file.Head).Contains(Columns.LettersOf(heading), StringComparison.Ordinal)
            );

        return (Has("buses", "v_nom") || Has("network", "pypsa_version"))
            && Array.Exists(Branches, table => Has(table, "bus0"));
    }

    public void Read()
    {
        var rows = Rows("buses");
        bool IsWritten(string column) => rows.Exists(row => row.Text(column) is not null);
        var (hasX, hasY) = (IsWritten("x"), IsWritten("y"));
        foreach (var row in rows)
        {
            if (OtherCarrier().IsMatch(row.Text("carrier") ?? ""))
            {
                otherBuses.Add(row.Id("name"));
                builder.PassOver("bus of another carrier, with all that is on it");
                continue;
            }

            var bus = builder.Add(new ImportedComponent($"Bus.{row.Id("name")}", "buses", Kinds.Bus) { IsNode = true });
            bus.Equipment = new Equipment { Kv = row.Number("v_nom") };
            bus.Customers = row.Number("customers");
            bus.IsSource = IsSlack(row) || row.Flag("source") == true;
            setVoltages[bus] = Figure(row, "v_mag_pu_set");

            // A column of zeros is not written, and a bus that was given no place has 0, 0.
            var x = hasX ? row.Number("x", -1e9) : 0;
            var y = hasY ? row.Number("y", -1e9) : 0;
            bus.Point = (x, y) is ({ } across, { } up) and not (0, 0) ? new FilePoint(across, up) : null;
            if (!buses.TryAdd(row.Id("name"), bus))
            {
                row.Bad<string>("name", "is there twice. Keep one of the two rows.");
            }
        }

        var electrical = new PypsaBranches(Rows("line_types"), Rows("transformer_types"), builder);
        Array.ForEach(Branches, table => Rows(table).ForEach(row => AddBranch(table, row, electrical)));
        Rows("transformers_hvmv").ForEach(AddGridConnection);
        AddTies();
        var loads = Rows("loads");
        var series = new PypsaSeries(loads.Select(row => row.Text("name")).OfType<string>(), builder);
        var (active, reactive) = series.Peak(FileOf(Series[0]), FileOf(Series[1]));
        loads.ForEach(row => AddLoad(row, active, reactive));
        FindSources();
        MarkMissingLoads();
        foreach (var name in files.Select(NameOf).Except([.. Branches, .. OtherTables, .. Series]))
        {
            builder.PassOver(Words.Plain(name));
        }
    }

    private void AddBranch(string table, Row row, PypsaBranches electrical)
    {
        var ends = new[] { BusOf(row, "bus0"), BusOf(row, "bus1") }.OfType<ImportedComponent>().ToList();
        var kvs = ends.ConvertAll(bus => bus.Equipment.Kv);
        var kind =
            table == "transformers"
                ? VoltageKinds.OfTransformer(kvs.FirstOrDefault(), kvs.ElementAtOrDefault(1), PypsaBranches.KvaOf(row))
                : VoltageKinds.OfLine(kvs);
        var id = $"{char.ToUpperInvariant(table[0])}{table[1..^1]}.{row.Id("name")}";
        var branch = builder.Add(new ImportedComponent(id, table, kind));
        branch.IsOpen =
            row.Flag("active") == false || row.Flag("under_construction") == true || row.Number("num_parallel") == 0;
        branch.Links.AddRange(ends);
        if (table == "links")
        {
            builder.MarkUnread("the control of a link", branch);
        }
        else if (ends.Count == 2 && table == "lines")
        {
            electrical.DescribeLine(branch, row);
        }
        else if (ends.Count == 2)
        {
            electrical.DescribeTransformer(branch, row);
        }

        if (ends is [var from, var to] && row.Number("length") is { } km)
        {
            builder.AddSpan(branch, from, to, km);
        }
    }

    /// <summary>The bus on its high side is in no table.</summary>
    private void AddGridConnection(Row row)
    {
        var id = $"Transformer.{row.Id("name")}";
        var transformer = builder.Add(new ImportedComponent(id, "transformers", Kinds.Substation) { IsSource = true });
        transformer.Links.AddRange(BusOf(row, "bus1") is { } bus ? [bus] : []);
    }

    /// <summary>
    /// They are not made switches: the model has no fuses, so any fault would then darken the whole network.
    /// </summary>
    private void AddTies()
    {
        if (FileOf("switches")?.Head.Contains("bus_open", StringComparison.OrdinalIgnoreCase) == false)
        {
            builder.PassOver("switches");
            return;
        }

        foreach (var row in Rows("switches"))
        {
            var tie = builder.Add(new ImportedComponent($"Switch.{row.Id("name")}", "switches", Kinds.Distribution));
            tie.IsOpen = true;
            tie.Links.AddRange(new[] { BusOf(row, "bus_open"), BusOf(row, "bus_closed") }.OfType<ImportedComponent>());
        }
    }

    private void AddLoad(Row row, Dictionary<string, double?> active, Dictionary<string, double?> reactive)
    {
        var name = row.Id("name");
        if (row.Flag("active") == false)
        {
            builder.PassOver("load that is not active");
            return;
        }

        // The sign is -1 for MW drawn. Some models use it as a factor, to give their loads in kW.
        var kwEach = -1000 * (Figure(row, "sign") ?? -1);
        var power = active.GetValueOrDefault(name) ?? row.Number("p_set", -1e6, 1e6) ?? row.Number("peak_load");
        var reactivePower = reactive.GetValueOrDefault(name) ?? row.Number("q_set", -1e6, 1e6);
        var load = new ImportedComponent($"Load.{name}", "loads", Kinds.Load)
        {
            IsLoad = true,
            Customers = row.Number("customers"),
            Kw = kwEach * power,
            Equipment = new Equipment { Kvar = kwEach * reactivePower },
        };
        builder.Add(load).Links.AddRange(BusOf(row, "bus") is { } bus ? [bus] : []);
    }

    private void FindSources()
    {
        var generators = Rows("generators");
        var slack = generators.FindAll(IsSlack);
        if (slack.Count == 0 && generators.Count > 0 && !builder.Parts.Exists(part => part.IsSource))
        {
            slack = generators.FindAll(row => !DrawsPower(row) && !TypeWords.IsWindOrSolar(row.Text("carrier")));
            builder.Assumed.Add("Nothing is marked Slack, so every generator is a source, but for wind and solar.");
        }

        foreach (var bus in slack.Select(row => BusOf(row, "bus")).OfType<ImportedComponent>())
        {
            bus.IsSource = true;
        }

        foreach (var source in buses.Values.Where(bus => bus.IsSource))
        {
            source.Equipment = source.Equipment with { VoltagePu = setVoltages[source] };
        }

        if (generators.Count > slack.Count)
        {
            builder.PassOver("generator", generators.Count - slack.Count);
        }
    }

    /// <summary>A link to another carrier is a heat pump, an electrolyser or the like.</summary>
    private void MarkMissingLoads()
    {
        var converters = AllRows("links").Where(row => otherBuses.Contains(row.Text("bus1")));
        var consuming = Rows("generators").Where(row => !IsSlack(row) && DrawsPower(row));
        var drawing = files.Where(file => DrawingTables.Contains(NameOf(file))).SelectMany(RowsWithBus);
        foreach (var row in drawing.Concat(converters).Concat(consuming))
        {
            var bus = row.Text("bus") ?? row.Text("bus0");
            if (row.Tolerating(cells => cells.Flag("active")) != false && !otherBuses.Contains(bus))
            {
                builder.MarkMissingLoad(buses.GetValueOrDefault(bus ?? ""));
            }
        }
    }

    /// <summary>The table is not needed for the network, so nothing in it is an error.</summary>
    private static IEnumerable<Row> RowsWithBus(InputFile file)
    {
        var sheets = Sheet.AllOf(file.Path, file.Bytes, file.Spelling, _ => { });
        return Table.Find(sheets, new Columns("bus", ["active"], []), file.Spelling, [])?.Rows(new Faults()) ?? [];
    }

    private static bool DrawsPower(Row generator) => Figure(generator, "p_set") * (Figure(generator, "sign") ?? 1) < 0;

    private ImportedComponent? BusOf(Row row, string column) =>
        buses.GetValueOrDefault(row.Id(column))
        ?? row.Bad<ImportedComponent>(column, "is not in buses.csv. Add it there, or correct the name.");

    private List<Row> Rows(string table) =>
        [.. AllRows(table).Where(row => !BusColumns.Any(column => otherBuses.Contains(row.Text(column))))];

    private IEnumerable<Row> AllRows(string table)
    {
        // Some versions head the names with the component's class, as in Line.
        var columns = Known with
        {
            Texts = table switch
            {
                "buses" => ["control", "source", "carrier"],
                "generators" => [.. Known.Texts.Union(["carrier"])],
                _ => Known.Texts,
            },
            Synonyms = new Dictionary<string, string[]> { ["name"] = [table == "buses" ? "bus" : table[..^1]] },
        };
        return files
            .Where(file => NameOf(file) == table)
            .SelectMany(file => Table.Read(file.Path, file.Bytes, columns, file.Spelling).Rows(builder.Faults));
    }

    private InputFile? FileOf(string table) => files.Find(file => NameOf(file) == table);

    private static bool IsSlack(Row row) => row.Text("control") is "Slack" or "slack";

    private static string NameOf(InputFile file) => file.Stem.ToLowerInvariant();

    [GeneratedRegex(
        "heat|gas|h2|hydrogen|co2|oil|coal|lignite|biomass|uranium|methan|ammonia|water",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OtherCarrier();
}
