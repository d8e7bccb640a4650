using System.Text;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Text files as editors and spreadsheets save them.</summary>
public static class TextFile
{
    private const long MostBytes = 512L << 20;

    /// <exception cref="InvalidInputException">There is no such file, or it cannot be read.</exception>
    public static byte[] ReadBytes(string path)
    {
        try
        {
            return Directory.Exists(path) ? throw Refusal(path, "This is a folder. Name a file.")
                : new FileInfo(path) is { Exists: true, Length: > MostBytes }
                    ? throw Refusal(path, $"The file is larger than {MostBytes >> 20} MB.")
                : ReadShared(path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw Refusal(path, "There is no such file. Check the path.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal(path, $"The file cannot be read: {error.Message}");
        }
    }

    /// <summary>The object in a JSON file of any encoding.</summary>
    /// <exception cref="InvalidInputException">The file holds something else.</exception>
    public static JsonRow ReadJson(string name, byte[] bytes, Faults faults) =>
        new(Json.Parse(Encoding.UTF8.GetBytes(Decode(name, bytes)), name), name, faults);

    /// <summary>By its byte-order mark; else as UTF-16 if it looks it, as UTF-8 if it is valid, and last as Windows-1252.</summary>
    internal static string Decode(string name, byte[] bytes)
    {
        if (bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..])
        {
            throw Refusal(name, "This is a workbook or an archive, not text. Save it as CSV, or unpack it.");
        }

        var encoding = bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };

        // Old DOS tools end a file with Ctrl-Z, and a file that was saved twice may carry two marks.
        var text = (encoding?.GetString(bytes) ?? DecodeLegacy(bytes)).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw Refusal(name, "This is not a text file. Save it as CSV or JSON.")
            : text;
    }

    /// <summary>Windows-1252, unless the file is mostly UTF-8 with a stray byte pasted in: then only such bytes are.</summary>
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes)
    {
        var windows = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var (mixed, wideLessStray) = (new StringBuilder(), 0);
        for (var rest = bytes; !rest.IsEmpty;)
        {
            var isValid = Rune.DecodeFromUtf8(rest, out var rune, out var length) == System.Buffers.OperationStatus.Done;
            mixed.Append(isValid ? rune.ToString() : windows.GetString(rest[..length]));
            wideLessStray +=
                !isValid ? -1
                : length > 1 ? 1
                : 0;
            rest = rest[length..];
        }

        return wideLessStray >= 0 ? mixed.ToString() : windows.GetString(bytes);
    }

    // A spreadsheet that has the file open holds it for writing.
    private static byte[] ReadShared(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        return bytes.ToArray();
    }

    private static InvalidInputException Refusal(string name, string cause) => new([new Fault(name, cause)]);
}
