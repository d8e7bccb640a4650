using System.IO.Compression;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Finds the files that a user means by a folder, an archive, or one part of a shapefile.</summary>
internal static class InputFiles
{
    private const int MaxInArchive = 2000;

    /// <summary>Of a folder or an archive, the files of the first of these kinds that it has are read.</summary>
    private static readonly string[][] Kinds =
    [
        [".gdbtable"],
        [".shp", ".gpkg", ".geojson"],
        [".rdf", ".xml"],
        [".csv"],
    ];

    public static List<InputFile> At(IEnumerable<string> paths, Spelling spelling, NetworkBuilder builder)
    {
        InputFile OnDisk(string path) => InputFile.OnDisk(path, spelling);

        var named = paths.SelectMany(path =>
            Directory.Exists(path)
                ? OfNetwork(path, [.. Directory.GetFiles(path).Order(StringComparer.Ordinal).Select(OnDisk)], builder)
                : WithCompanions(path).Select(OnDisk)
        );
        return Unpacked(named.DistinctBy(file => file.Path), builder);
    }

    public static List<InputFile> Unpacked(IEnumerable<InputFile> files, NetworkBuilder builder) =>
        [
            .. files.SelectMany(file =>
                file.Extension == ".zip" ? OfNetwork(file.Path, InArchive(file), builder) : [file]
            ),
        ];

    private static IEnumerable<string> WithCompanions(string path)
    {
        string[] parts = [".shp", .. ShapefileLayer.Companions];
        if (!File.Exists(path) || !parts.Contains(Path.GetExtension(path).ToLowerInvariant()))
        {
            return [path];
        }

        var folder = Path.GetDirectoryName(path)!;
        var names = parts.Select(part => Path.GetFileNameWithoutExtension(path) + part).ToList();
        return Directory
            .EnumerateFiles(folder.Length > 0 ? folder : ".")
            .Select(each => Path.GetFileName(each))
            .Where(name => names.Contains(name, StringComparer.OrdinalIgnoreCase))
            .Select(name => Path.Combine(folder, name));
    }

    private static List<InputFile> OfNetwork(string where, List<InputFile> all, NetworkBuilder builder)
    {
        var kind = Array.Find(Kinds, extensions => all.Exists(file => extensions.Contains(file.Extension)));
        if (kind is null || kind == Kinds[0])
        {
            throw new InvalidInputException(
                where,
                kind is null
                    ? "It has no GIS layers, CIM files or tables. For another format, name the file itself."
                    : OtherFormats.Geodatabase
            );
        }

        var isRead = all.ToLookup(file =>
            kind.Contains(file.Extension) || (kind[0] == ".shp" && ShapefileLayer.Companions.Contains(file.Extension))
        );
        foreach (var file in isRead[false])
        {
            builder.PassOver(Words.Plain(Path.GetFileName(file.Path)));
        }

        return [.. isRead[true]];
    }

    private static List<InputFile> InArchive(InputFile file)
    {
        try
        {
            using var archive = new ZipArchive(file.Open());
            var entries = archive
                .Entries.Where(entry => entry.Name.Length > 0 && !entry.Name.StartsWith("._", StringComparison.Ordinal))
                .ToList();
            if (entries.Count > MaxInArchive || entries.Sum(entry => (double)entry.Length) > TextFile.MaxBytes)
            {
                throw new InvalidInputException(
                    file.Path,
                    $"It holds over {MaxInArchive} files or {TextFile.MaxBytes >> 20} MB. Unpack it."
                );
            }

            return entries.ConvertAll(entry =>
            {
                using var content = entry.Open();
                var path = $"{file.Path}/{entry.FullName}";
                return new InputFile(path, TextFile.ReadAll(path, content), file.Spelling) { IsOnDisk = false };
            });
        }
        catch (InvalidDataException error)
        {
            throw new InvalidInputException(file.Path, $"The archive cannot be read: {error.Message}");
        }
    }
}
