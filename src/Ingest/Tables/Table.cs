using System.Collections.Frozen;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// A CSV file or a workbook however it was saved: any usual encoding and separator, with title rows, empty rows and
/// loose headings.
/// </summary>
public sealed class Table
{
    private const int MaxTitleRows = 30;

    private static readonly string[] TimeColumns =
        ["time", "until", "not_before", "back_by", "available_from", "available_until"];

    private readonly string name;
    private readonly int width;
    private readonly FrozenDictionary<string, (int Index, bool IsNumber)> places;
    private readonly Columns columns;
    private readonly IEnumerable<CsvRecord> below;
    private readonly List<string> warnings;
    private readonly NumberParser numbers;
    private readonly NumberParser optionalNumbers;
    private readonly DateParser dates;
    private readonly OptionWording wording;

    private Table(Sheet sheet, CsvRecord header, Columns columns, Spelling spelling, List<string> warnings)
    {
        var headings = columns.NamesOf(header.Cells);
        name = sheet.Name;
        width = headings.Length;
        this.columns = columns;
        this.warnings = warnings;
        wording = spelling.Wording;
        var repeats = columns.All.Where(column => headings.Count(heading => heading == column) > 1).ToList();
        warnings.AddRange(repeats.Select(column => $"{name}: of the two '{column}' columns, only the first is read."));
        if (repeats.Except(columns.Optional).Except(columns.OptionalNumbers).FirstOrDefault() is { } repeated)
        {
            throw new InvalidInputException(
                $"{name}, line {header.Line}",
                $"There are two '{repeated}' columns. Keep one."
            );
        }

        places = headings
            .Index()
            .DistinctBy(heading => heading.Item)
            .ToFrozenDictionary(
                heading => heading.Item,
                heading => (heading.Index, columns.Numbers.Concat(columns.OptionalNumbers).Contains(heading.Item))
            );
        Headings = columns
            .All.Where(places.ContainsKey)
            .ToDictionary(column => column, column => header.Cells[places[column].Index]);
        OtherHeadings = [.. header.Cells.Except(Headings.Values).Where(heading => heading.Length > 0)];

        // Files that were joined end to end repeat their header. One copied from Markdown may end in a code fence.
        below = sheet.Records.Where(record =>
            record.Line > header.Line
            && (width == 1 || !record.Cells.SequenceEqual(header.Cells))
            && record.Cells is not ["```"]
        );

        if (below.FirstOrDefault() is { } first && UnitsRow.Is(first.Cells, CellOf(first, columns.Key), IsOfNumbers))
        {
            CheckUnits(first);
            below = below.Skip(1);
        }

        // Counting takes a small part of the time that reading the rows would.
        if (sheet.MostRecords > columns.RowLimit.Most)
        {
            columns.RowLimit.Check(below.Take((int)columns.RowLimit.Most + 1).Count(), name);
        }

        IEnumerable<string> TextsOf(string column) =>
            below.Where(record => !IsExact(record, column)).Select(record => CellOf(record, column)).OfType<string>();
        numbers = new NumberParser(
            sheet.Delimiter,
            spelling.DecimalMark,
            columns.Numbers.Where(places.ContainsKey).SelectMany(TextsOf)
        );
        optionalNumbers = columns.OptionalNumbers.Any(places.ContainsKey)
            ? new NumberParser(
                sheet.Delimiter,
                spelling.DecimalMark,
                columns.Numbers.Concat(columns.OptionalNumbers).Where(places.ContainsKey).SelectMany(TextsOf)
            )
            : numbers;
        dates = new DateParser(spelling.DateOrder, TimeColumns.Where(places.ContainsKey).SelectMany(TextsOf));
        warnings.AddRange(
            from heading in OtherHeadings
            let meant = Words.Nearest(columns.NameOf(heading), columns.All.Except(headings))
            where meant is not null || columns.WarnsOfOthers
            let cure = meant is null ? "" : $" If it means '{meant}', rename it."
            select $"{name}: the column {Words.Quote(heading)} is not read.{cure}"
        );
    }

    /// <summary>What was assumed or left alone, and might be a slip. Whole once the rows have been read.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>The heading, as it is written, of each column that is read.</summary>
    internal IReadOnlyDictionary<string, string> Headings { get; }

    internal IReadOnlyList<string> OtherHeadings { get; }

    /// <summary>Read from the file as they are asked for, so that a long log is never held twice.</summary>
    internal IEnumerable<CsvRecord> Records
    {
        get
        {
            CsvRecord? last = null;
            var count = 0;
            foreach (var record in below)
            {
                if (last is not null)
                {
                    yield return last;
                }

                columns.RowLimit.Check(++count, name);
                last = record;
            }

            if (count > 1 && IsTotal(last!))
            {
                warnings.Add($"{name}, line {last!.Line}: taken for a row of totals, and not read.");
            }
            else if (last is not null)
            {
                yield return last;
            }
        }
    }

    /// <exception cref="InvalidInputException">The bytes are not a table with the key column.</exception>
    public static Table Read(string name, byte[] bytes, Columns columns) => Read(name, bytes, columns, new Spelling());

    /// <exception cref="InvalidInputException">The bytes are not a table with the key column.</exception>
    public static Table Read(string name, byte[] bytes, Columns columns, Spelling spelling)
    {
        var warnings = new List<string>();
        var sheets = Sheet.AllOf(name, bytes, spelling, warnings.Add);
        var found = sheets.Any(sheet => sheet.Records.Any())
            ? $"No header has the column '{columns.Key}'"
            : "The file is empty";
        return Find(sheets, columns, spelling, warnings)
            ?? throw new InvalidInputException(
                $"{name}, line 1",
                $"{found}. Begin with a row such as: {string.Join(',', columns.All.Take(4))}"
            );
    }

    /// <summary>The rows, which report to <paramref name="faults"/>.</summary>
    public IEnumerable<Row> Rows(Faults faults) => Rows(() => faults);

    /// <summary>The table under the row that names the most columns; null if none names the key.</summary>
    internal static Table? Find(IEnumerable<Sheet> sheets, Columns columns, Spelling spelling, List<string> warnings)
    {
        var headers = (
            from sheet in sheets
            from record in PossibleHeaders(sheet)
            let known = columns.NamesOf(record.Cells).Intersect(columns.All).ToList()
            where known.Contains(columns.Key)
            orderby known.Count descending, record.Line, record.Cells.Length descending
            select (sheet, record)
        )
            .DistinctBy(header => header.sheet.Name)
            .ToList();
        if (headers is not [var (best, header), ..])
        {
            return null;
        }

        warnings.AddRange(
            headers.Skip(1).Select(other => $"{other.sheet.Name} is not read: the rows come from {best.Name}.")
        );
        return new Table(best, header, columns, spelling, warnings);
    }

    /// <summary>A cell that lists links splits into any number of columns at its bars, and is no header.</summary>
    internal static IEnumerable<CsvRecord> PossibleHeaders(Sheet sheet) =>
        sheet.Records.Take(MaxTitleRows).Where(record => record.Cells.Length <= Limit.Columns.Most);

    internal IEnumerable<Row> Rows(Func<Faults> faultsOfRow) => Records.Select(record => RowOf(record, faultsOfRow()));

    /// <summary>Of a column in <see cref="Headings"/>, among a record's cells.</summary>
    internal int PlaceOf(string column) => places[column].Index;

    /// <summary>Safe on any thread.</summary>
    internal Row RowOf(CsvRecord record, Faults faults)
    {
        var row = new CsvRow(this, record, faults);
        if (record.HasOpenQuote)
        {
            row.Fault("A quoted cell is not closed where it ends. Close the quote, and double any quote inside it.");
        }
        // In a workbook a note beside the table shifts nothing.
        else if (
            record.Cells.Length > width
            && record.AreNumbers is null
            && record.Cells.Skip(width).FirstOrDefault(cell => !string.IsNullOrWhiteSpace(cell)) is { } extra
        )
        {
            row.Fault(
                $"{Words.Quote(extra)} stands beyond the last column. "
                    + "Put quotes around a value that holds the separator."
            );
        }

        return row;
    }

    private static bool IsMoney(string column) => column is "hourly_cost" or "cost_to_come";

    private bool IsOfNumbers(int place) => places.Values.Contains((place, true));

    /// <exception cref="InvalidInputException">Its figures would be read in another unit than they are in.</exception>
    private void CheckUnits(CsvRecord units)
    {
        var where = $"{name}, line {units.Line}";
        foreach (var (column, heading) in Headings)
        {
            if (CellOf(units, column) is { } unit && UnitsRow.Contradicts(unit, heading, column))
            {
                throw new InvalidInputException(
                    where,
                    $"The column {Words.Quote(heading)} is said to be in {Words.Quote(unit)}. "
                        + $"Convert it, as it is read as '{column}'."
                );
            }
        }

        warnings.Add($"{where}: taken for a row of units, and not read.");
    }

    private bool IsTotal(CsvRecord record) =>
        columns
            .Texts.Append(columns.Key)
            .Select(column => CellOf(record, column))
            .Where(cell => !string.IsNullOrEmpty(cell))
            .ToList()
            is [{ } only]
        && SaysTotal(only);

    internal static bool SaysTotal(string cell) =>
        cell.Length < 16 && cell.TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM";

    // Databases and statistics packages spell out an empty number. In a text column the same letters may be a name.
    private string? CellOf(CsvRecord record, string column)
    {
        if (!places.TryGetValue(column, out var place) || place.Index >= record.Cells.Length)
        {
            return null;
        }

        var cell = record.Cells[place.Index];
        cell = place.IsNumber && IsMoney(column) ? cell.Trim('$', '€', '£', '¥', ' ') : cell;
        return place.IsNumber && NumberParser.IsNoValue(cell) ? null : cell;
    }

    private bool IsExact(CsvRecord record, string column) =>
        record.AreNumbers is { } numeric
        && places.TryGetValue(column, out var place)
        && numeric.ElementAtOrDefault(place.Index);

    private sealed class CsvRow(Table table, CsvRecord record, Faults faults) : Row("", faults)
    {
        public override string Where => $"{table.name}, line {record.Line}";

        private protected override IEnumerable<string> FieldNames => table.Headings.Keys;

        public override WrittenTime? Time(string name)
        {
            if (Text(name) is not { } text)
            {
                return null;
            }

            if (table.dates.IsAmbiguous(text))
            {
                return Bad<WrittenTime?>(
                    name,
                    "could have the day or the month first. "
                        + $"Set {table.wording.Name("date-order")} to dmy or mdy, or write the year first."
                );
            }

            return table.dates.Parse(text) ?? base.Time(name);
        }

        protected override string? Cell(string name) => table.CellOf(record, name);

        protected override double? ParseNumber(string name, string text)
        {
            if (table.IsExact(record, name))
            {
                return base.ParseNumber(name, text);
            }

            var parser = table.columns.OptionalNumbers.Contains(name) ? table.optionalNumbers : table.numbers;
            return parser.Parse(text, isCount: name == "customers" || IsMoney(name));
        }

        protected override string WhyNoNumber(string text) =>
            NumberParser.IsAmbiguous(text)
                ? "is not a number that can be told from a thousand times more. "
                    + $"Set {table.wording.Name("decimal-mark")} to point or comma."
                : base.WhyNoNumber(text);
    }
}
