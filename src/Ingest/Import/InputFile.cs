using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A file whose format is not known yet.</summary>
internal sealed partial record InputFile(string Path, byte[] Bytes, Spelling Spelling)
{
    /// <summary>Empty for a workbook.</summary>
    public string Text =>
        field ??= Workbook.Is(Bytes) ? "" : TextFile.Decode(Path, Bytes, Spelling, warnOfNul: Warnings.Add);

    /// <summary>On <see cref="Text"/>, once that has been read.</summary>
    public List<string> Warnings { get; } = [];

    public bool IsJson => Text.AsSpan().TrimStart() is ['{', ..];

    public JsonElement ReadJson(Action<string> warn) => ParseJson(TextFile.Decode(Path, Bytes, Spelling, warn), Path);

    /// <summary>
    /// Python writes NaN and Infinity, which JSON lacks: they read as missing. Half a character reads as a question
    /// mark.
    /// </summary>
    public static JsonElement ParseJson(string text, string where) =>
        Json.Parse(
            Encoding.UTF8.GetBytes(
                StringOrNoNumber()
                    .Replace(text, match =>
                        match.Value[0] == '"'
                            ? Escape().Replace(match.Value, escape => escape.Length == 6 ? "?" : escape.Value)
                            : "null"
                    )
            ),
            where
        );

    [GeneratedRegex(@"\\u[Dd][89ABab]..\\u[Dd][C-Fc-f]..|\\u[Dd][89A-Fa-f]..|\\.")]
    private static partial Regex Escape();

    [GeneratedRegex("""(?>"(?:[^"\\]+|\\.)*"?)|-?Infinity|NaN""")]
    private static partial Regex StringOrNoNumber();
}
