using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A CSV file however it was saved: any usual encoding and separator, with title rows, empty rows and loose headings.</summary>
public sealed class Table
{
    private const int MostTitleRows = 30;
    private static readonly string[] Delimiters = [",", ";", "\t", "|"];

    private readonly string name;
    private readonly Columns columns;
    private readonly string[] headings;
    private readonly List<CsvRecord> records;
    private readonly NumberSpelling numbers;

    private Table(string name, Columns columns, string delimiter, CsvRecord header, IEnumerable<CsvRecord> below)
    {
        (this.name, this.columns) = (name, columns);
        headings = Array.ConvertAll(header.Cells, columns.NameOf);
        if (columns.All.FirstOrDefault(column => headings.Count(heading => heading == column) > 1) is { } repeated)
        {
            throw new InvalidInputException([new Fault($"{name}, line {header.Line}", $"There are two '{repeated}' columns. Keep one.")]);
        }

        // Files that were joined end to end repeat their header.
        records = [.. below.Where(record => headings.Length == 1 || !record.Cells.SequenceEqual(header.Cells))];
        numbers = new NumberSpelling(
            delimiter,
            records.SelectMany(record => columns.Numbers.Select(column => CellOf(record, column))).OfType<string>()
        );
        Warnings =
        [
            .. from heading in header.Cells
            where !columns.All.Contains(columns.NameOf(heading))
            let meant = Words.Nearest(columns.NameOf(heading), columns.All.Except(headings))
            where meant is not null
            select $"{name}: the column {Words.Quote(heading)} is not read. If it means '{meant}', rename it.",
        ];
    }

    /// <summary>Columns that are left alone, but look like a slip for one that is missing.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <exception cref="InvalidInputException">The bytes are not a table with the key column.</exception>
    public static Table Read(string name, byte[] bytes, Columns columns)
    {
        var text = TextFile.Decode(name, bytes);
        string[] delimiters = text.TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', not ('"' or '\r' or '\n') and var stated, ..]
            ? [stated.ToString()]
            : Delimiters;
        var headers =
            from delimiter in delimiters
            from record in CsvRecords.Read(text, delimiter).Take(MostTitleRows)
            let known = record.Cells.Select(columns.NameOf).Intersect(columns.All).ToList()
            where known.Contains(columns.Key)
            orderby known.Count descending, record.Line, record.Cells.Length descending
            select (delimiter, record);
        if (headers.FirstOrDefault() is not ({ } separator, { } header))
        {
            var found = text.Trim().Length == 0 ? "The file is empty" : $"No header has the column '{columns.Key}'";
            throw new InvalidInputException([
                new Fault($"{name}, line 1", $"{found}. Begin with a row such as: {string.Join(',', columns.All.Take(4))}"),
            ]);
        }

        return new Table(name, columns, separator, header, CsvRecords.Read(text, separator).Where(record => record.Line > header.Line));
    }

    /// <summary>The rows, which report to <paramref name="faults"/>.</summary>
    public IEnumerable<Row> Rows(Faults faults) => Rows(() => faults);

    internal IEnumerable<Row> Rows(Func<Faults> faultsOfRow) =>
        records.Select(record =>
        {
            var row = new CsvRow(this, record, faultsOfRow());
            if (record.HasOpenQuote)
            {
                row.Fault("A quoted cell is not closed where it ends. Close the quote, and double any quote inside it.");
            }
            else if (record.Cells.Skip(headings.Length).FirstOrDefault(cell => !string.IsNullOrWhiteSpace(cell)) is { } extra)
            {
                row.Fault($"{Words.Quote(extra)} stands beyond the last column. Put quotes around a value that holds the separator.");
            }

            return row;
        });

    private string? CellOf(CsvRecord record, string column) => record.Cells.ElementAtOrDefault(Array.IndexOf(headings, column));

    private sealed class CsvRow(Table table, CsvRecord record, Faults faults) : Row($"{table.name}, line {record.Line}", faults)
    {
        protected override string? Cell(string name) => table.CellOf(record, name) is var cell && IsNoValue(name, cell) ? null : cell;

        protected override double? ParseNumber(string name, string text) => table.numbers.Parse(text, isCount: name == "customers");

        // Databases and statistics packages spell out an empty number. In a text column the same letters may be a name.
        private bool IsNoValue(string name, string? cell) =>
            table.columns.Numbers.Contains(name) && cell?.Trim().ToUpperInvariant() is "NA" or "N/A" or "NULL" or "\\N";
    }
}
