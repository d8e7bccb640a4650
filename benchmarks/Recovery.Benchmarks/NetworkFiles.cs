using System.Text.Json;

namespace Recovery.Benchmarks;

/// <summary>Writes a network of any size in another tool's format, so that its import can be measured.</summary>
internal static class NetworkFiles
{
    private const int NodesInRow = 500;
    private const double DegreesApart = 0.001;

    /// <summary>A comb of nodes, each with a line to the one before it.</summary>
    /// <returns>What to import.</returns>
    public static string Generate(string format, int components, string folder)
    {
        var nodes = components / 2;
        Directory.CreateDirectory(folder);
        IEnumerable<string> Each(Func<int, string> line) => Enumerable.Range(1, nodes - 1).Select(line);
        string Write(string name, string head, Func<int, string> line, string foot = "")
        {
            var path = Path.Combine(folder, name);
            File.WriteAllLines(path, Each(line).Prepend(head).Append(foot));
            return path;
        }

        switch (format)
        {
            case "opendss":
                const string Circuit =
                    "New Circuit.a basekv=12.47 bus1=n0\nNew LineCode.c units=km "
                    + "rmatrix=[0.3 | 0.1 0.3 | 0.1 0.1 0.3] xmatrix=[0.6 | 0.2 0.6 | 0.2 0.2 0.6]";
                return Write("a.dss", Circuit, node =>
                    $"New Line.l{node} bus1=n{Before(node)} bus2=n{node} linecode=c length=0.1 units=km\n"
                    + $"SetBusXY n{node} {At(node, " ")}"
                );
            case "tables":
                Write("nodes.csv", "id,source,customers,lon,lat\nn0,1,,10,50", node => $"n{node},,1,{At(node, ",")}");
                Write("links.csv", "id,from,to", node => $"l{node},n{Before(node)},n{node}");
                return folder;
            case "geojson":
                var source = Feature("\"source\":1", "Point", At(0, ","));
                return Write("a.geojson", $"{{\"type\":\"FeatureCollection\",\"features\":[{source}", GeoJsonOf, "]}");
            case "pypsa":
                Write("buses.csv", "name,v_nom,control,x,y\nn0,20,Slack,10,50", node => $"n{node},20,,{At(node, ",")}");
                Write("lines.csv", "name,bus0,bus1,r,x", node => $"l{node},n{Before(node)},n{node},0.03,0.04");
                return folder;
            case "matpower":
                var branches = Each(node => $"{Before(node) + 1} {node + 1} 0.01 0.01 0 0 0 0 0 0 1 -360 360;\n");
                const string Head = "mpc.baseMVA = 10;\nmpc.bus = [\n1 3 0 0 0 0 1 1 0 20 1 1.1 0.9;";
                return Write(
                    "a.m",
                    Head,
                    node => $"{node + 1} 1 0.01 0 0 0 1 1 0 20 1 1.1 0.9;",
                    $"];\nmpc.branch = [\n{string.Concat(branches)}];"
                );
            case "pandapower":
                var buses = Frame("name vn_kv", Each(node => $"\"n{node}\",20").Prepend("\"n0\",20"));
                var lines = Frame("from_bus to_bus length_km", Each(node => $"{Before(node)},{node},0.1"));
                var tables = $"\"bus\":{buses},\"line\":{lines},\"ext_grid\":{Frame("bus", ["0"])}";
                return Write("a.json", $"{{\"_object\":{{{tables}}}}}", _ => "");
            case "cim":
                const string Root =
                    "<r:RDF xmlns:cim='http://iec.ch/TC57/CIM100#' "
                    + "xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>";
                var grid = $"<cim:EnergySource r:about='{Urn('s', 0)}'/>{Terminal('s', 0, 1, 0)}";
                return Write("a.xml", Root + grid, CimOf, "</r:RDF>");
            default:
                throw new ArgumentException($"{format} is not a format that can be generated.", nameof(format));
        }
    }

    /// <summary>A pandas table, as JSON text inside JSON.</summary>
    private static string Frame(string columns, IEnumerable<string> rows)
    {
        var data = rows.Select(row => $"[{row}]").ToList();
        var frame =
            $"{{\"columns\":{JsonSerializer.Serialize(columns.Split(' '))},"
            + $"\"index\":[{string.Join(',', Enumerable.Range(0, data.Count))}],\"data\":[{string.Join(',', data)}]}}";
        return JsonSerializer.Serialize(new Dictionary<string, string> { ["_object"] = frame });
    }

    private static string GeoJsonOf(int node) =>
        $",{Feature($"\"name\":\"n{node}\",\"customers\":1", "Point", At(node, ","))}"
        + $",{Feature($"\"name\":\"l{node}\"", "LineString", $"[{At(Before(node), ",")}],[{At(node, ",")}]")}";

    private static string Feature(string properties, string type, string coordinates) =>
        $"{{\"type\":\"Feature\",\"properties\":{{{properties}}},"
        + $"\"geometry\":{{\"type\":\"{type}\",\"coordinates\":[{coordinates}]}}}}";

    /// <summary>As exporters write it: with UUIDs, names, and a location of two points.</summary>
    private static string CimOf(int node)
    {
        string Point(char kind, int number, int at) =>
            Cim(
                "PositionPoint",
                kind,
                node,
                Link("PositionPoint.Location", 'c', node),
                Value("PositionPoint.sequenceNumber", number),
                Value("PositionPoint.xPosition", At(at, " ").Split(' ')[0]),
                Value("PositionPoint.yPosition", At(at, " ").Split(' ')[1])
            );

        return Cim("ConnectivityNode", 'n', node, Value("IdentifiedObject.name", $"n{node}"))
            + Cim(
                "ACLineSegment",
                'l',
                node,
                Value("IdentifiedObject.name", $"l{node}"),
                Value("Conductor.length", 100),
                Value("ACLineSegment.r", "0.03"),
                Link("PowerSystemResource.Location", 'c', node)
            )
            + Cim("Location", 'c', node)
            + Point('p', 1, Before(node))
            + Point('q', 2, node)
            + Terminal('l', node, 1, Before(node))
            + Terminal('l', node, 2, node);
    }

    private static string Terminal(char kind, int of, int number, int node) =>
        Cim(
            "Terminal",
            (char)('t' + number),
            of,
            Link("Terminal.ConductingEquipment", kind, of),
            Link("Terminal.ConnectivityNode", 'n', node),
            Value("ACDCTerminal.sequenceNumber", number)
        );

    private static string Cim(string type, char kind, int number, params string[] properties) =>
        $"<cim:{type} r:about='{Urn(kind, number)}'>{string.Concat(properties)}</cim:{type}>";

    private static string Value(string property, object value) => $"<cim:{property}>{value}</cim:{property}>";

    private static string Link(string role, char kind, int number) => $"<cim:{role} r:resource='{Urn(kind, number)}'/>";

    private static string Urn(char kind, int number) => $"urn:uuid:{(int)kind:x8}-0000-4000-8000-{number:x12}";

    private static int Before(int node) => node % NodesInRow == 0 ? node - NodesInRow : node - 1;

    private static string At(int node, string separator)
    {
        var (row, column) = Math.DivRem(node, NodesInRow);
        return FormattableString.Invariant(
            $"{10 + (column * DegreesApart):0.###}{separator}{50 + (row * DegreesApart):0.###}"
        );
    }
}
