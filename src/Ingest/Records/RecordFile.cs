using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>One file of outage records, with the tables that it may hold.</summary>
internal sealed class RecordFile
{
    private readonly SourceFile source;
    private readonly IReadOnlyList<Sheet> sheets = [];

    /// <exception cref="InvalidInputException">It is no workbook, no text, or broken JSON.</exception>
    public RecordFile(SourceFile source, Spelling spelling, Action<string> warn)
    {
        this.source = source;
        var bytes = source.Read();
        Json = Workbook.Is(bytes) ? null : JsonIn(source.Name, bytes, spelling);
        sheets = Json is null ? Sheet.AllOf(source.Name, bytes, spelling, warn) : [];
    }

    public SourceFile Source => source;

    /// <summary>Null for a table.</summary>
    public JsonRecords? Json { get; }

    /// <summary>Each list of a JSON file, or each sheet under each row that may be its header.</summary>
    public IEnumerable<RecordTable> Candidates =>
        (Json?.Tables() ?? sheets.SelectMany(TablesOf)).Select(HtmlFields.Expanded);

    /// <summary>The names of the workbook's sheets, or the file's own.</summary>
    public IEnumerable<string> SheetNames => sheets.Select(sheet => sheet.Name).Distinct();

    /// <summary>
    /// The tables that are laid out like <paramref name="model"/>: its list, or a table of each sheet.
    /// </summary>
    public List<RecordTable> TablesLike(RecordTable model, IEnumerable<string> headings) =>
        [
            .. Candidates
                .Where(table =>
                    table.JsonPath is not null && model.JsonPath is not null
                        ? table.JsonPath == model.JsonPath
                        : headings.All(heading => table.IndexOf(heading) >= 0)
                )
                .DistinctBy(table => table.Name),
        ];

    private static JsonRecords? JsonIn(string name, byte[] bytes, Spelling spelling)
    {
        var text = TextFile.Decode(name, bytes, spelling);
        return JsonRecords.Is(text) ? JsonRecords.Read(name, text) : null;
    }

    private static IEnumerable<RecordTable> TablesOf(Sheet sheet) =>
        Table.PossibleHeaders(sheet).Select(header => TableOf(sheet, header));

    /// <summary>Files that were joined end to end repeat their header.</summary>
    private static RecordTable TableOf(Sheet sheet, CsvRecord header) =>
        new(
            sheet.Name,
            Numbered(header.Cells),
            sheet.Records.Where(row => row.Line > header.Line && !row.Cells.AsSpan().SequenceEqual(header.Cells)),
            sheet.Delimiter
        );

    /// <summary>Columns are known by their headings, so the second <c>Time</c> becomes <c>Time (2)</c>.</summary>
    private static string[] Numbered(string[] headings)
    {
        var uses = new Dictionary<string, int>();
        return Array.ConvertAll(headings, cell =>
        {
            var heading = cell.Trim();
            uses[heading] = uses.GetValueOrDefault(heading) + 1;
            return uses[heading] == 1 ? heading : $"{heading} ({uses[heading]})";
        });
    }
}
