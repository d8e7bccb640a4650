using System.Diagnostics;
using Recovery.Ingest;

namespace Recovery.Benchmarks;

/// <summary>The time and the peak memory of one import. Each needs a process of its own.</summary>
internal static class ImportTable
{
    private const int NodesInRow = 500;
    private const double DegreesApart = 0.001;

    /// <param name="what">A format to generate, or the path of a file or a folder.</param>
    public static void Print(string what, int components)
    {
        var folder = Directory.CreateTempSubdirectory("recovery-import-");
        try
        {
            var path = Path.Exists(what) ? what : Generate(what, components / 2, folder.FullName);
            var clock = Stopwatch.StartNew();
            var network = Imported.From([path], new ImportOptions()).Network;
            CaseWriter.WriteComponents(Stream.Null, network);
            using var process = Process.GetCurrentProcess();
            Console.WriteLine(
                $"| {what} | {network.Components.Length:N0} components | {network.UnreachableCustomers} unreachable | "
                    + $"{clock.Elapsed.TotalSeconds:0.0} s | {process.PeakWorkingSet64 / 1e9:0.00} GB |"
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>A comb of nodes, each with a line to the one before it.</summary>
    private static string Generate(string format, int nodes, string folder)
    {
        string Write(string name, string head, Func<int, string> line, string foot = "")
        {
            var path = Path.Combine(folder, name);
            File.WriteAllLines(path, Enumerable.Range(1, nodes - 1).Select(line).Prepend(head).Append(foot));
            return path;
        }

        switch (format)
        {
            case "opendss":
                return Write("a.dss", "New Circuit.a basekv=12.47 bus1=n0", node =>
                    $"New Line.l{node} bus1=n{Before(node)} bus2=n{node} length=0.1 units=km\n"
                    + $"SetBusXY n{node} {At(node, " ")}"
                );
            case "tables":
                Write("nodes.csv", "id,source,customers,lon,lat\nn0,1,,10,50", node => $"n{node},,1,{At(node, ",")}");
                Write("links.csv", "id,from,to", node => $"l{node},n{Before(node)},n{node}");
                return folder;
            case "geojson":
                var source = Feature("\"source\":1", "Point", At(0, ","));
                return Write("a.geojson", $"{{\"type\":\"FeatureCollection\",\"features\":[{source}", GeoJsonOf, "]}");
            case "cim":
                const string Root =
                    "<r:RDF xmlns:cim='http://iec.ch/TC57/CIM100#' "
                    + "xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>";
                return Write("a.xml", $"{Root}<cim:EnergySource r:ID='s'/>{Terminal("s", 0)}", CimOf, "</r:RDF>");
            default:
                throw new ArgumentException("Name opendss, tables, geojson, cim, or a file.", nameof(format));
        }
    }

    private static string GeoJsonOf(int node) =>
        $",{Feature($"\"name\":\"n{node}\",\"customers\":1", "Point", At(node, ","))}"
        + $",{Feature($"\"name\":\"l{node}\"", "LineString", $"[{At(Before(node), ",")}],[{At(node, ",")}]")}";

    private static string Feature(string properties, string type, string coordinates) =>
        $"{{\"type\":\"Feature\",\"properties\":{{{properties}}},"
        + $"\"geometry\":{{\"type\":\"{type}\",\"coordinates\":[{coordinates}]}}}}";

    private static string CimOf(int node) =>
        $"<cim:ConnectivityNode r:ID='n{node}'/><cim:ACLineSegment r:ID='l{node}'>"
        + "<cim:Conductor.length>100</cim:Conductor.length><cim:ACLineSegment.r>0.03</cim:ACLineSegment.r>"
        + $"</cim:ACLineSegment>{Terminal($"l{node}", Before(node))}{Terminal($"l{node}", node)}";

    private static string Terminal(string of, int node) =>
        $"<cim:Terminal r:ID='{of}-{node}'><cim:Terminal.ConductingEquipment r:resource='#{of}'/>"
        + $"<cim:Terminal.ConnectivityNode r:resource='#n{node}'/></cim:Terminal>";

    private static int Before(int node) => node % NodesInRow == 0 ? node - NodesInRow : node - 1;

    private static string At(int node, string separator)
    {
        var (row, column) = Math.DivRem(node, NodesInRow);
        return FormattableString.Invariant(
            $"{10 + (column * DegreesApart):0.###}{separator}{50 + (row * DegreesApart):0.###}"
        );
    }
}
