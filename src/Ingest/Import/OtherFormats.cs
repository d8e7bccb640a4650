using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Names the formats that are recognised and not read, each with a way out.</summary>
internal static partial class OtherFormats
{
    private const string ByGdal = "Convert it with: ogr2ogr -nlt CONVERT_TO_LINEAR network.gpkg network";
    private const string RoadsByName = "For its roads, name it roads.osm or roads.osm.pbf. ";
    private const string ByDitto = "Export it as CIM, or convert it to OpenDSS, for example with NREL's DiTTo.";

    /// <exception cref="InvalidInputException">The file is in such a format.</exception>
    public static void Refuse(InputFile file)
    {
        var cause = (file.Extension, file.Head) switch
        {
            (".gdbtable" or ".gdbtablx", _) => $"This is a file geodatabase, which is not read. {ByGdal}.gdb",
            (".kml" or ".kmz" or ".gml" or ".dxf" or ".tab" or ".mif" or ".fgb" or ".topojson" or ".geojsonl", _) =>
                $"This format of GIS layer is not read. {ByGdal}{file.Extension}",
            var (_, head) when OtherJsonLayer().IsMatch(head) =>
                $"This is TopoJSON or Esri's JSON, which is not read. {ByGdal}.json",
            var (extension, head) when extension is ".osm" or ".pbf" || Osm().IsMatch(head) =>
                "This is a map of OpenStreetMap. "
                    + (file.Spelling.Wording.IsCommandLine ? "Give its roads with --roads. " : RoadsByName)
                    + "For its power lines, export what is tagged 'power' as GeoJSON.",
            (".ttl" or ".nt" or ".jsonld", _) => "CIM is read as RDF/XML alone. Convert this file to that.",
            var (_, head) when head.Contains("www.multispeak.org", StringComparison.Ordinal) =>
                "This is a MultiSpeak model, which is not read. Export it as CIM, or as GIS layers.",
            (".nc" or ".h5", _) => "This is NetCDF or HDF5. If it is PyPSA's, write it with export_to_csv_folder.",
            (".mat", _) => "This is MATLAB's binary format. Write the case as a .m file with MATPOWER's savecase.",
            (".pfd" or ".dgs", _) => "This is a PowerFactory model, which is not read. Export it as CIM.",
            var (extension, head) when extension == ".glm" || GridLab().IsMatch(head) =>
                $"This is a GridLAB-D model, which is not read. {ByDitto}",
            var (extension, head) when extension is ".sxst" or ".xst" || Cyme().IsMatch(head) =>
                $"This is a CYME model, which is not read. {ByDitto}",
            (".mdb" or ".accdb", _) =>
                $"This is an Access database, as Synergi and CYME keep, which is not read. {ByDitto}",
            var (extension, head) when extension is ".raw" or ".rawx" or ".sav" || Psse().IsMatch(head) =>
                "This is a PSS/E case, which is not read. Convert a .raw file with MATPOWER's psse2mpc and savecase.",
            _ => null,
        };
        if (cause is not null)
        {
            throw new InvalidInputException(file.Path, cause);
        }
    }

    [GeneratedRegex(
        @"^[ \t]*(module powerflow\b|object (node|overhead_line|triplex_\w+)[:\w ]*\{)",
        RegexOptions.Multiline
    )]
    private static partial Regex GridLab();

    [GeneratedRegex("\"type\"\\s*:\\s*\"Topology\"|\"esriGeometry")]
    private static partial Regex OtherJsonLayer();

    [GeneratedRegex(@"<osm\s")]
    private static partial Regex Osm();

    [GeneratedRegex(@"^CYME_VERSION=|<Cyme\b", RegexOptions.Multiline)]
    private static partial Regex Cyme();

    [GeneratedRegex(@"\A *[01] *,[^\n/]*/ *PSS(/|\(R\))E", RegexOptions.IgnoreCase)]
    private static partial Regex Psse();
}
