using System.IO.Compression;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Unpacks zip files into memory, within limits.</summary>
internal static class Archives
{
    private const int MaxInArchive = 2000;

    /// <summary>Each archive replaced by its files. CGMES zips each file, and then all of them.</summary>
    public static List<InputFile> Unpacked(List<InputFile> files)
    {
        var bytesLeft = TextFile.MaxBytes;
        List<InputFile> Once(List<InputFile> some) =>
            [.. some.SelectMany(file => file.Extension == ".zip" ? InArchive(file, ref bytesLeft) : [file])];

        return Once(Once(files));
    }

    /// <summary>macOS and Excel leave files of their own beside a user's.</summary>
    public static bool IsOwnFile(string path) => Path.GetFileName(path) is not ("" or ['.', ..] or ['~', '$', ..]);

    private static List<InputFile> InArchive(InputFile file, ref long bytesLeft)
    {
        try
        {
            using var stream = file.Open();
            using var archive = new ZipArchive(stream);
            var entries = archive.Entries.Where(entry => IsOwnFile(entry.FullName)).ToList();
            bytesLeft -= entries.Sum(entry => (long)Math.Min((ulong)entry.Length, int.MaxValue));
            if (entries.Count > MaxInArchive || bytesLeft < 0)
            {
                throw new InvalidInputException(
                    file.Path,
                    $"It holds over {Words.Number(MaxInArchive)} files or {TextFile.MaxBytes >> 20} MB. Unpack it."
                );
            }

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
        var bytes = new byte[entry.Length];
        content.ReadExactly(bytes);
        return (path, bytes);
    }
}
