using System.Text;
using System.Text.Unicode;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The code page of a shapefile's table.</summary>
internal static class DbaseEncoding
{
    private const int LanguageDriverAt = 29;

    /// <summary>By dBASE's language driver ids. 0x57 means the writer's own code page, so it tells nothing.</summary>
    private static readonly Dictionary<int, int> CodePages = new()
    {
        [0x01] = 437,
        [0x02] = 850,
        [0x03] = 1252,
        [0x13] = 932,
        [0x26] = 866,
        [0x4D] = 936,
        [0x4E] = 949,
        [0x4F] = 950,
        [0x50] = 874,
        [0x58] = 1252,
        [0x59] = 1252,
        [0x64] = 852,
        [0x65] = 866,
        [0x7D] = 1255,
        [0x7E] = 1256,
        [0xC8] = 1250,
        [0xC9] = 1251,
        [0xCA] = 1254,
        [0xCB] = 1253,
        [0xCC] = 1257,
    };

    /// <summary>By the option, the .cpg file, being valid UTF-8, or the table's own mark; else as Western.</summary>
    /// <exception cref="InvalidInputException">It is not known, and the text is not Western.</exception>
    public static Encoding Of(InputFile table, ReadOnlySpan<byte> records, InputFile? codePage, Action<string> warn)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        if ((table.Spelling.CodePage ?? NamedIn(codePage)) is { } stated)
        {
            return stated;
        }

        if (Utf8.IsValid(records))
        {
            return Encoding.UTF8;
        }

        if (CodePages.TryGetValue(table.Bytes[LanguageDriverAt], out var marked))
        {
            return Encoding.GetEncoding(marked);
        }

        TextFile.CheckWestern(table.Path, TextFile.Western.GetString(records), table.Spelling.Wording, warn);
        return TextFile.Western;
    }

    private static Encoding? NamedIn(InputFile? codePage)
    {
        try
        {
            return codePage?.Text.Trim().ToUpperInvariant().Replace("ANSI ", "", StringComparison.Ordinal) switch
            {
                null or "" or "SYSTEM" or "OEM" => null,
                "UTF8" => Encoding.UTF8,
                ['8', '8', '5', '9', .. var part] => Encoding.GetEncoding($"ISO-8859-{part.TrimStart('-')}"),
                ['C', 'P', .. var digits] when int.TryParse(digits, out var number) => Encoding.GetEncoding(number),
                var name when int.TryParse(name, out var number) => Encoding.GetEncoding(number),
                var name => Encoding.GetEncoding(name),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InvalidInputException(
                codePage!.Path,
                $"This code page is not known. Set {codePage.Spelling.Wording.Name("encoding")}."
            );
        }
    }
}
