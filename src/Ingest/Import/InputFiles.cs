using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Finds the files that a user means by a folder, an archive, or one part of a shapefile.</summary>
internal static class InputFiles
{
    public static List<InputFile> At(IEnumerable<string> paths, Spelling spelling, NetworkBuilder builder)
    {
        List<InputFile> FilesAt(string path)
        {
            if (Directory.Exists(path))
            {
                var inFolder = Directory.GetFiles(path).Where(Archives.IsOwnFile).Order(StringComparer.Ordinal);
                return OfNetwork(path, [.. inFolder.Select(each => new InputFile(each, null, spelling))], builder);
            }

            var named = WithCompanions(path).Select(each => InputFile.OnDisk(each, spelling)).ToList();
            return named is [{ Extension: ".zip" }]
                ? OfNetwork(path, named, builder)
                : Archives.WithoutGzip(named, file => file.Extension == ".gz");
        }

        return [.. paths.SelectMany(FilesAt).DistinctBy(file => file.Path)];
    }

    /// <exception cref="InvalidInputException">None is of a format that is read.</exception>
    public static List<InputFile> OfNetwork(string where, List<InputFile> files, NetworkBuilder builder)
    {
        // An archive beside the files that were taken from it would give each twice.
        var all = files.Exists(NetworkFormats.IsSurelyOfNetwork)
            ? Archives.WithoutGzip(files, Archives.IsGzippedXml)
            : Archives.Unpacked(files);
        return NetworkFormats.Among(where, all, builder);
    }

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
}
