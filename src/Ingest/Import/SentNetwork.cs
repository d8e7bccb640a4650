namespace Recovery.Ingest;

/// <summary>Another tool's network among the files that are sent to open a recovery.</summary>
internal static class SentNetwork
{
    private const string ComponentsFile = "components.csv";

    private static readonly string[] Extensions =
    [
        .. ".shp .gpkg .zip .geojson .json .xml .rdf .m .dss .glm .raw .sxst .mdb".Split(' '),
        .. ShapefileLayer.Companions,
    ];

    private static readonly string[] Tables =
        "buses bus nodes lines links branch branches edges transformers loads generators network".Split(' ');

    /// <summary>Replaces its files with a components.csv, unless there is one.</summary>
    /// <returns>What was assumed, and the warnings.</returns>
    public static List<string> Import(List<(string Name, byte[] Bytes)> parts, Spelling spelling)
    {
        var ofNetwork = parts.FindAll(part => IsOfNetwork(part.Name));
        if (ofNetwork.Count == 0 || parts.Exists(HasComponents))
        {
            return [];
        }

        var builder = new NetworkBuilder();
        var files = ofNetwork.Select(part => new InputFile(part.Name, part.Bytes, spelling) { IsOnDisk = false });
        var imported = Imported.From(InputFiles.Unpacked(files, builder), builder, new() { Spelling = spelling });
        using var table = new MemoryStream();
        CaseWriter.WriteComponents(table, imported.Network);
        parts.RemoveAll(part => IsOfNetwork(part.Name));
        parts.Add((ComponentsFile, table.ToArray()));
        return [.. imported.Warnings, .. imported.Assumed];
    }

    private static bool HasComponents((string Name, byte[] Bytes) part) =>
        part.Name == ComponentsFile
        || (part.Name == "case.json" && part.Bytes.AsSpan().IndexOf("\"components\""u8) >= 0);

    private static bool IsOfNetwork(string name) =>
        CaseFiles.NameFor(name) is null
        && (
            Extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
            || Tables.Contains(Path.GetFileNameWithoutExtension(name), StringComparer.OrdinalIgnoreCase)
        );
}
