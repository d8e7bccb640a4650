using System.IO.Compression;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>One file that a user has named: by itself, in a folder or in an archive. Gzip is undone.</summary>
/// <param name="Name">As messages give it.</param>
/// <param name="InnerPath">Within the folder or the archive.</param>
/// <param name="Read">It is called again for each pass, so that a large folder is never held whole.</param>
internal sealed record SourceFile(string Name, string InnerPath, long Length, Func<byte[]> Read)
{
    private static readonly string[] DataEndings =
    [
        ".csv",
        ".tsv",
        ".txt",
        ".json",
        ".geojson",
        ".jsonl",
        ".ndjson",
        ".xls",
        ".xlsx",
        ".xlsm",
    ];

    /// <exception cref="InvalidInputException">There is no such path, or nothing in it can be read.</exception>
    public static List<SourceFile> At(string path, Action<string> warn)
    {
        if (Directory.Exists(path))
        {
            var files = Directory
                .EnumerateFiles(path, "*", SearchOption.AllDirectories)
                .Select(file => new SourceFile(file, Path.GetRelativePath(path, file), new FileInfo(file).Length, () =>
                    WithoutGzip(file, TextFile.ReadBytes(file), Limit.FileBytes)
                ));
            return DataAmong(path, files, warn);
        }

        var bytes = WithoutGzip(path, TextFile.ReadBytes(path), Limit.FileBytes);
        if (ArchiveIn(path, bytes) is not { } archive)
        {
            return [new SourceFile(path, Path.GetFileName(path), bytes.Length, () => bytes)];
        }

        var entries = DataAmong(path, EntriesOf(path, archive), warn);
        Limit.Unpacked(bytes.Length).Check(LimitedZip.BytesOf(archive.Entries), path);
        return entries;
    }

    /// <summary>Without its endings: <c>storm.csv.gz</c> is <c>storm</c>.</summary>
    public static string StemOf(string path) =>
        Path.GetFileNameWithoutExtension(WithoutGzipEnding(Path.TrimEndingDirectorySeparator(path)));

    private static string WithoutGzipEnding(string name) =>
        name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;

    private static List<SourceFile> DataAmong(string path, IEnumerable<SourceFile> all, Action<string> warn)
    {
        var files = all.Where(file => !IsHidden(file.InnerPath))
            .OrderBy(file => file.InnerPath, StringComparer.Ordinal)
            .ToLookup(file =>
                DataEndings.Contains(Path.GetExtension(WithoutGzipEnding(file.InnerPath)).ToLowerInvariant())
            );
        if (!files[true].Any())
        {
            throw new InvalidInputException(path, $"It holds no file that ends in {string.Join(", ", DataEndings)}.");
        }

        if (files[false].Any())
        {
            warn($"{path}: not read, by their endings: {Words.Few([.. files[false].Select(file => file.InnerPath)])}.");
        }

        return [.. files[true]];
    }

    /// <summary>What a file manager, an archiver or a spreadsheet leaves beside a user's files.</summary>
    private static bool IsHidden(string innerPath) =>
        innerPath.Split('/', '\\').Any(part => part is "__MACOSX" or ['.', not '.', ..] or ['~', '$', ..]);

    /// <summary>Null for anything else. A workbook is a zip file too, and its own reader names what is wrong.</summary>
    private static ZipArchive? ArchiveIn(string path, byte[] bytes)
    {
        try
        {
            var archive = bytes is [0x50, 0x4B, 3, 4, ..] ? LimitedZip.Open(path, bytes) : null;
            var isWorkbook = archive?.Entries.Any(entry => entry.FullName is "[Content_Types].xml" or "mimetype");
            return isWorkbook == false ? archive : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static IEnumerable<SourceFile> EntriesOf(string path, ZipArchive archive) =>
        from entry in archive.Entries
        where entry.Name.Length > 0
        let name = $"{path}/{Words.Plain(entry.FullName)}"
        select new SourceFile(name, entry.FullName, entry.Length, () => ContentOf(name, entry));

    /// <summary>Gzip within a zip packs twice, so each of many small entries could be a large file.</summary>
    private static byte[] ContentOf(string name, ZipArchiveEntry entry)
    {
        var bytes = Unpack(name, entry.Open, entry.Length, Limit.FileBytes);
        var ofSize = Limit.Unpacked(entry.CompressedLength, least: 1 << 20);
        return WithoutGzip(name, bytes, ofSize.Most < Limit.FileBytes.Most ? ofSize : Limit.FileBytes);
    }

    public static byte[] WithoutGzip(string name, byte[] bytes, Limit limit)
    {
        if (bytes is not [0x1F, 0x8B, ..])
        {
            return bytes;
        }

        // The last four bytes give the length of the last member, unless the file is cut short.
        var stated = bytes.Length >= 18 ? BitConverter.ToUInt32(bytes.AsSpan(^4)) : uint.MaxValue;
        var unpacked = Unpack(
            name,
            () => new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress),
            expected: stated <= limit.Most ? stated : 0,
            limit
        );

        // The library ends in silence where the file does.
        return stated <= unpacked.Length
            ? unpacked
            : throw new InvalidInputException(name, "The gzip file is cut short. Fetch it again.");
    }

    private static byte[] Unpack(string name, Func<Stream> open, long expected, Limit limit)
    {
        try
        {
            using var packed = open();
            return TextFile.ReadAll(name, packed, expected, limit);
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            throw new InvalidInputException(
                name,
                $"It cannot be unpacked ({error.Message.TrimEnd('.')}). Pack it again, with no password."
            );
        }
    }
}
