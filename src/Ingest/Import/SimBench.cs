using Recovery.Domain;
using static Recovery.Ingest.ElectricalCells;

namespace Recovery.Ingest;

/// <summary>
/// SimBench's tables are read as any nodes and links. Their electrical data are in tables of types, which this reads.
/// </summary>
/// <param name="tableOf">Reads the file or the sheet of a name, if there is one.</param>
internal sealed class SimBench(Func<string, Columns, Table?> tableOf)
{
    private static readonly Columns Lines = new("id", ["type"], ["length"]);
    private static readonly Columns LineTypes = new("imax", ["id"], ["r", "x", "b"]);
    private static readonly Columns Transformers = new("id", ["type"], ["tappos"]);
    private static readonly Columns Nodes = new("vmsetp", ["id"], []);

    private static readonly Columns TransformerTypes =
        new("vmimp", ["id", "tapside"], ["sr", "vmhv", "vmlv", "pcu", "dvm", "tapneutr"]);

    private readonly Dictionary<string, Row> lineTypes = ById(tableOf("LineType", LineTypes));
    private readonly Dictionary<string, Row> transformerTypes = ById(tableOf("TransformerType", TransformerTypes));

    public bool Reads(string table) =>
        (table.Equals("LineType", StringComparison.OrdinalIgnoreCase) && lineTypes.Count > 0)
        || (table.Equals("TransformerType", StringComparison.OrdinalIgnoreCase) && transformerTypes.Count > 0);

    /// <param name="links">With the ids that their rows give them.</param>
    public void DescribeLinks(List<ImportedComponent> links, NetworkBuilder builder)
    {
        if (lineTypes.Count + transformerTypes.Count == 0)
        {
            return;
        }

        var lines = ById(tableOf("Line", Lines));
        var transformers = ById(tableOf("Transformer", Transformers));
        var switches = ById(tableOf("Switch", Lines));
        foreach (var link in links.Where(link => link.Links.Count == 2))
        {
            var name = link.Type ?? "";
            if (lines.TryGetValue(link.Id, out var line) && lineTypes.TryGetValue(name, out var type))
            {
                DescribeLine(link, Figure(line, "length"), type);
            }
            else if (transformers.TryGetValue(link.Id, out var row) && transformerTypes.TryGetValue(name, out type))
            {
                DescribeTransformer(link, Figure(row, "tappos"), type, builder);
            }
            else if (!switches.ContainsKey(link.Id))
            {
                builder.MarkUnread("the impedance of a link with no known type", link);
            }
        }
    }

    /// <summary>A source holds the voltage that is set at its node.</summary>
    public void DescribeSources(NetworkBuilder builder)
    {
        var nodes = ById(tableOf("Node", Nodes));
        foreach (var source in builder.Parts.Where(part => part is { IsSource: true, Equipment.VoltagePu: null }))
        {
            if (source.Links is [var node] && nodes.TryGetValue(node.Id, out var row))
            {
                source.Equipment = source.Equipment with { VoltagePu = Figure(row, "vmsetp") };
            }
        }
    }

    /// <summary>A type has ohms and microsiemens for each km, and amperes.</summary>
    private static void DescribeLine(ImportedComponent line, double? km, Row type)
    {
        var kv = line.Links[0].Equipment.Kv;
        line.LengthKm = km;
        line.Equipment = line.Equipment with
        {
            Kv = kv,
            ROhm = Figure(type, "r") * km,
            XOhm = Figure(type, "x") * km,
            ChargingKvar = Figure(type, "b") * km * kv * kv / 1000,
            RatingKva = Math.Sqrt(3) * kv * Figure(type, "imax"),
        };
    }

    /// <summary>A type has MVA, a short-circuit voltage and a step in percent, and copper losses in kW.</summary>
    private static void DescribeTransformer(
        ImportedComponent transformer,
        double? position,
        Row type,
        NetworkBuilder builder
    )
    {
        var kva = 1000 * Figure(type, "sr");
        var tap = 1 + (((position - (Figure(type, "tapneutr") ?? 0)) * Figure(type, "dvm") / 100) ?? 0);
        var isOnLowSide = "LV".Equals(type.Text("tapside"), StringComparison.OrdinalIgnoreCase);
        TransformerModel.Join(
            builder,
            transformer,
            new Winding(transformer.Links[0], Figure(type, "vmhv"), isOnLowSide ? 1 : tap, kva),
            new Winding(transformer.Links[1], Figure(type, "vmlv"), isOnLowSide ? tap : 1, kva),
            TransformerModel.Impedance(Figure(type, "vmimp") / 100, Figure(type, "pcu") / kva),
            kva
        );
    }

    private static Dictionary<string, Row> ById(Table? table) =>
        (table?.Rows(new Faults()) ?? [])
            .DistinctBy(row => row.Text("id") ?? "")
            .ToDictionary(row => row.Text("id") ?? "");
}
