using System.Text;
using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Text files as editors and spreadsheets save them.</summary>
public static partial class TextFile
{
    private const int CharactersPerStrayNul = 1000;

    /// <summary>So many words tell the alphabet.</summary>
    private const int AccentedWordsTried = 10_000;

    /// <summary>Windows-1252, as which text is read that is not Unicode and names no code page.</summary>
    internal static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <exception cref="InvalidInputException">There is no such file, or it cannot be read.</exception>
    public static byte[] ReadBytes(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                throw new InvalidInputException(path, "This is a folder. Name a file.");
            }

            return MemoryGuard.Read(path, () => ReadShared(path));
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InvalidInputException(path, "There is no such file. Check the path.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException(path, $"The file cannot be read: {error.Message}");
        }
    }

    /// <exception cref="InvalidInputException">There is no such file, or it is not text.</exception>
    public static string ReadText(string path) => Decode(path, ReadBytes(path));

    /// <summary>The object in a JSON file of any encoding.</summary>
    /// <exception cref="InvalidInputException">The file holds something else.</exception>
    public static JsonRow ReadJson(string name, byte[] bytes, Faults faults)
    {
        var utf8 = Utf8Of(name, bytes);
        LimitedJson.Check(utf8, name);
        return JsonRow.OfFile(name, utf8, faults);
    }

    /// <summary>Is it UTF-8 in which <see cref="Decode"/> would change nothing? It then needs no copy.</summary>
    internal static bool IsPlainUtf8(ReadOnlySpan<byte> bytes) =>
        bytes is [>= (byte)' ' and < 0x80, ..]
        && System.Text.Unicode.Utf8.IsValid(bytes)
        && !bytes.ContainsAny((byte)0, (byte)0x1A);

    /// <inheritdoc cref="Decode"/>
    internal static byte[] Utf8Of(string name, byte[] bytes, Spelling? spelling = null, Action<string>? warn = null) =>
        IsPlainUtf8(bytes) ? bytes : Encoding.UTF8.GetBytes(Decode(name, bytes, spelling, warn));

    /// <summary>The text with line feeds alone between its lines.</summary>
    internal static string WithLineFeeds(string text)
    {
        MemoryGuard.Check(text.Contains('\r', StringComparison.Ordinal) ? sizeof(char) * (long)text.Length : 0);
        return text.ReplaceLineEndings("\n");
    }

    /// <summary>
    /// By its byte-order mark; else as UTF-16 if it looks it, as UTF-8 if it is valid, and last as Windows-1252.
    /// </summary>
    /// <param name="warnOfNul">By default <paramref name="warn"/>. With neither, a stray NUL refuses the file.</param>
    internal static string Decode(
        string name,
        byte[] bytes,
        Spelling? spelling = null,
        Action<string>? warn = null,
        Action<string>? warnOfNul = null
    )
    {
        if (Workbook.Is(bytes) || bytes is [0x1F, 0x8B, ..])
        {
            throw new InvalidInputException(
                name,
                "This is a workbook or an archive, not text. Save it as CSV, or unpack it."
            );
        }

        MemoryGuard.Check(sizeof(char) * (long)bytes.Length);
        var encoding =
            WideEncodingOf(bytes) ?? (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : spelling?.CodePage);

        // Old DOS tools end a file with Ctrl-Z, and a file that was saved twice may carry two marks.
        var text = (encoding?.GetString(bytes) ?? DecodeLegacy(bytes)).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            text = WithoutStrayNuls(name, text, warnOfNul ?? warn);
        }

        if (encoding is null && warn is not null)
        {
            CheckWestern(name, text, spelling?.Wording ?? default, warn);
        }

        return text;
    }

    /// <summary>UTF-16 or UTF-32, by the first four bytes. Null for any other encoding.</summary>
    internal static Encoding? WideEncodingOf(ReadOnlySpan<byte> start) =>
        start switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>A binary file has many, and other control characters too.</summary>
    private static string WithoutStrayNuls(string name, string text, Action<string>? warn)
    {
        var isStray =
            text.AsSpan().Count('\0') <= 1 + (text.Length / CharactersPerStrayNul)
            && !text.AsSpan().ContainsAnyInRange('\u0001', '\u0008');
        if (!isStray || warn is null)
        {
            throw new InvalidInputException(name, "This is not a text file. Save it as CSV or JSON.");
        }

        var line = text.AsSpan(0, text.IndexOf('\0', StringComparison.Ordinal)).Count('\n') + 1;
        warn($"{name}, line {line}: a stray NUL byte is left out.");
        return text.Replace("\0", "", StringComparison.Ordinal);
    }

    /// <summary>
    /// Western words seldom have three accents in a row. Other alphabets, read as Windows-1252, have nothing else.
    /// </summary>
    internal static void CheckWestern(string name, string text, OptionWording wording, Action<string> warn)
    {
        var words = AccentedWord().Matches(text).Take(AccentedWordsTried).ToList();
        if (words.Count > 0)
        {
            var where = $"{name}, line {text.AsSpan(0, words[0].Index).Count('\n') + 1}";
            warn(
                2 * words.Count(word => AccentRun().IsMatch(word.Value)) > words.Count
                    ? throw new InvalidInputException(
                        where,
                        $"The text is neither Unicode nor Western: it would read {Words.Quote(words[0].Value)}. "
                            + $"Set {wording.Name("encoding")}, as in windows-1251, or save it as UTF-8."
                    )
                    : $"{where}: the text is not Unicode, and is read as Windows-1252, "
                        + $"as in {Words.Quote(words[0].Value)}. If that is wrong, set {wording.Name("encoding")}."
            );
        }
    }

    /// <summary>
    /// Windows-1252, unless the file is mostly UTF-8 with a stray byte pasted in: then only such bytes are.
    /// </summary>
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes)
    {
        MemoryGuard.Check(2L * sizeof(char) * bytes.Length);
        var western = Western;
        var mixed = new char[bytes.Length];
        var written = 0;
        var wideLessStray = 0;
        for (var rest = bytes; !rest.IsEmpty;)
        {
            if (Rune.DecodeFromUtf8(rest, out var rune, out var length) == System.Buffers.OperationStatus.Done)
            {
                written += rune.EncodeToUtf16(mixed.AsSpan(written));
                wideLessStray += length > 1 ? 1 : 0;
            }
            else
            {
                written += western.GetChars(rest[..length], mixed.AsSpan(written));
                wideLessStray--;
            }

            rest = rest[length..];
        }

        return wideLessStray >= 0 ? new string(mixed, 0, written) : western.GetString(bytes);
    }

    // A spreadsheet that has the file open holds it for writing.
    private static byte[] ReadShared(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return ReadAll(path, file, file.CanSeek ? file.Length : 0, Limit.FileBytes);
    }

    /// <param name="expected">Zero if it is not known. A pipe or a device states no length, and may never end.</param>
    /// <exception cref="InvalidInputException">There are too many bytes.</exception>
    internal static byte[] ReadAll(string path, Stream file, long expected, Limit limit)
    {
        limit.Check(expected, path);
        MemoryGuard.Check(expected);
        using var bytes = new MemoryStream((int)Math.Max(0, expected));
        var block = new byte[1 << 16];
        for (var count = file.Read(block); count > 0; count = file.Read(block))
        {
            limit.Check(bytes.Length + count, path);
            MemoryGuard.Check(bytes.Length + count > bytes.Capacity ? 2L * bytes.Capacity : 0);
            bytes.Write(block, 0, count);
        }

        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    [GeneratedRegex(@"[A-Za-z]{0,20}[^\x00-\x7F]+[A-Za-z]{0,20}")]
    private static partial Regex AccentedWord();

    [GeneratedRegex(@"[^\x00-\x7F]{3}")]
    private static partial Regex AccentRun();
}
