namespace Recovery.Ingest;

/// <summary>One way to see a file as rows of cells: text split at one separator, or a sheet of a workbook.</summary>
/// <param name="Name">The file, and the sheet where there are several.</param>
/// <param name="Delimiter">Empty for a workbook.</param>
internal sealed record Sheet(string Name, string Delimiter, IEnumerable<CsvRecord> Records)
{
    private static readonly string[] Delimiters = [",", ";", "\t", "|"];

    /// <param name="mend">Changes text before it is split.</param>
    public static IReadOnlyList<Sheet> AllOf(
        string name,
        byte[] bytes,
        Spelling spelling,
        Action<string> warn,
        Func<string, string>? mend = null
    )
    {
        if (Workbook.Is(bytes))
        {
            return Workbook.Read(name, bytes);
        }

        var text = TextFile.Decode(name, bytes, spelling, warn).ReplaceLineEndings("\n");
        text = mend?.Invoke(text) ?? text;
        string[] delimiters = text.AsSpan().TrimStart('"')
            is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', not ('"' or '\n') and var stated, ..]
            ? [stated.ToString()]
            : Delimiters;
        return [.. delimiters.Select(delimiter => new Sheet(name, delimiter, CsvRecords.Read(name, text, delimiter)))];
    }
}
