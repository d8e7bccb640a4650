using System.IO.Compression;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Unpacks zip files into memory, within limits.</summary>
internal static class Archives
{
    /// <summary>Each archive replaced by its files. CGMES zips each file, and then all of them.</summary>
    public static List<InputFile> Unpacked(List<InputFile> files)
    {
        var bytes = 0L;
        var count = 0;
        List<InputFile> Once(List<InputFile> some) =>
            [.. some.SelectMany(file => file.Extension == ".zip" ? InArchive(file, ref bytes, ref count) : [file])];

        return WithoutGzip(Once(Once(files)), IsGzippedXml);
    }

    /// <summary>Among other files, only the profiles of CIM are worth unpacking.</summary>
    public static bool IsGzippedXml(InputFile file) =>
        file.Extension == ".gz" && Path.GetExtension(file.Stem).ToUpperInvariant() is ".XML" or ".RDF";

    /// <summary>The chosen files unpacked, unless they are there unpacked already.</summary>
    public static List<InputFile> WithoutGzip(List<InputFile> files, Predicate<InputFile> isChosen)
    {
        var paths = files.Select(file => file.Path).ToHashSet();
        var total = 0L;
        InputFile Unpack(InputFile file)
        {
            var bytes = SourceFile.WithoutGzip(file.Path, file.Bytes, Limit.FileBytes);
            total += bytes.Length;
            Limit.ZipBytes.Check(total, file.Path);
            return InputFile.Sent([(file.Path[..^3], bytes)], file.Spelling)[0];
        }

        return files.ConvertAll(file => isChosen(file) && !paths.Contains(file.Path[..^3]) ? Unpack(file) : file);
    }

    /// <summary>macOS and Excel leave files of their own beside a user's.</summary>
    public static bool IsOwnFile(string path) => Path.GetFileName(path) is not ("" or ['.', ..] or ['~', '$', ..]);

    /// <param name="bytes">Unpacked so far, like <paramref name="count"/>.</param>
    private static List<InputFile> InArchive(InputFile file, ref long bytes, ref int count)
    {
        try
        {
            using var archive = LimitedZip.Open(file.Path, file.Bytes);
            var entries = archive.Entries.Where(entry => IsOwnFile(entry.FullName)).ToList();
            bytes += LimitedZip.BytesOf(entries);
            count += entries.Count;
            Limit.NetworkFiles.Check(entries.Count, file.Path);
            Limit.ZipEntries.Check(count, file.Path);
            Limit.ZipBytes.Check(bytes, file.Path);
            return InputFile.Sent(entries.Select(entry => Unpack(entry, file.Path)), file.Spelling);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw new InvalidInputException(file.Path, $"The archive cannot be read: {error.Message}");
        }
    }

    private static (string Path, byte[] Bytes) Unpack(ZipArchiveEntry entry, string archive)
    {
        var path = $"{archive}/{entry.FullName.Replace('\\', '/')}";
        if (entry.IsEncrypted)
        {
            throw new InvalidInputException(archive, "The archive has a password. Unpack it.");
        }

        using var content = entry.Open();
        MemoryGuard.Check(entry.Length);
        var bytes = new byte[entry.Length];
        content.ReadExactly(bytes);
        return (path, bytes);
    }
}
