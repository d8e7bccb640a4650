using System.Text.Json;
using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The rows of one file or message that a mapping is about, with their cells as it asks for them.</summary>
internal sealed partial class MappedTable
{
    private static readonly string[] NumericFields = [.. Columns.Events.Numbers, .. Columns.Events.OptionalNumbers];

    private static readonly string[] IdFields = ["id", "job", "component", "meter", "crew", "parent", "into", "at"];

    private readonly Mapping mapping;
    private readonly RecordTable table;
    private readonly Dictionary<string, int> indexes = [];
    private readonly Dictionary<string, bool> areWholeNumbers = [];
    private readonly NumberParser numbers;
    private readonly DateParser dates;

    /// <exception cref="InvalidInputException">It cannot be read, or lacks the mapping's columns.</exception>
    public MappedTable(Mapping mapping, SourceFile source)
    {
        this.mapping = mapping;
        File = new RecordFile(source, mapping.Spelling, Warnings.Add);
        table = Find();
        Rows = [.. table.Rows.Take((int)Limit.Events.Most + 1)];
        Limit.Events.Check(Rows.Count, source.Name);
        Rows.RemoveAll(row => row.Cells is ["```"]);
        if (Rows is [_, .., var last] && Table.SaysTotal(last.Cells.FirstOrDefault(cell => cell.Length > 0) ?? ""))
        {
            Warnings.Add($"{table.WhereIs(last)}: taken for a row of totals, and not read.");
            Rows.RemoveAt(Rows.Count - 1);
        }

        CheckColumns();
        IEnumerable<string> TextsOf(Func<string, bool> isField) =>
            from value in mapping.Fields.Where(each => isField(each.Key)).Select(each => each.Value).Distinct()
            from row in Rows
            where !IsExact(row, value)
            select CellsOf(row, value) ?? "";
        numbers = new NumberParser(table.Delimiter, mapping.Spelling.DecimalMark, TextsOf(NumericFields.Contains));
        dates = new DateParser(mapping.Spelling.DateOrder, TextsOf(name => name == "time"));
    }

    public RecordFile File { get; }

    public List<CsvRecord> Rows { get; }

    /// <summary>What was assumed, or might be a slip.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>A row whose fields are these values. Faults go to its own <see cref="Row.Faults"/>.</summary>
    public Row RowOf(CsvRecord record, Dictionary<string, MappedValue> fields)
    {
        var row = new MappedRow(this, record, fields);
        var isShifted = table.Delimiter != "" && record.Cells.Skip(table.Headings.Length).Any(cell => cell != "");
        if (record.HasOpenQuote || isShifted)
        {
            row.Fault("A quote or a separator is out of place. Put quotes around a value that holds the separator.");
        }

        return row;
    }

    /// <summary>Does its last row have fewer cells than any other, as in a download that broke off?</summary>
    public bool IsCutShort() =>
        table.Delimiter != ""
        && Rows is [.. var others, var last]
        && last.Cells.Length < others.Select(row => row.Cells.Length).Append(table.Headings.Length).Min();

    /// <summary>For values that stand beside the rows in JSON, or that each row repeats.</summary>
    public Row RowAround(Dictionary<string, MappedValue> fields) =>
        new MappedRow(this, Rows.Concat(table.EmptyLists).FirstOrDefault() ?? new CsvRecord(0, [], false), fields);

    private static RecordTable OneRecord(string name, Dictionary<string, JsonElement> members)
    {
        var record = new CsvRecord(1, [.. members.Values.Select(JsonRecords.TextOf)], false)
        {
            AreNumbers = [.. members.Values.Select(value => value.ValueKind == JsonValueKind.Number)],
        };
        return new RecordTable(name, [.. members.Keys], [record]) { JsonPath = "" };
    }

    private RecordTable Find()
    {
        var name = File.Source.Name;
        var json = File.Json;
        var mayBeOneRecord = json is { Wrapper.Count: > 0 } && mapping is { IsWholeList: false, Records: null };
        var candidates = File
            .Candidates.Where(each => each.JsonPath is null || each.JsonPath == (mapping.Records ?? each.JsonPath))
            .Concat(mayBeOneRecord ? [OneRecord(name, json!.Wrapper)] : [])
            .ToList();
        int CountIn(RecordTable each, List<string> columns) =>
            columns.Select(each.IndexOf).Count(index => index >= 0 && !each.Inherited.Contains(each.Headings[index]));

        var keys = mapping.KeyColumns;
        var all = mapping.Columns;
        var best = candidates.Where(each => CountIn(each, keys) > 0).MaxBy(each => CountIn(each, all));
        var empty = candidates.Find(each => each.EmptyLists.Count > 0 && !each.Rows.Any());
        return best
            ?? empty
            ?? throw new InvalidInputException(
                name,
                $"It has no {(mapping.Records is { } path ? $"list {Words.Quote(path)} with a " : "")}column "
                    + $"{string.Join(" or ", keys.Select(Words.Quote))}, which mapping {mapping.Name} reads. "
                    + candidates.MaxBy(each => each.Headings.Length)?.HeadingsInWords
            );
    }

    /// <summary>JSON leaves out what has no value, but a table that lacks a column has been changed.</summary>
    private void CheckColumns()
    {
        var missing = mapping.Columns.FindAll(column => table.IndexOf(column) < 0).ConvertAll(Words.Quote);
        if (missing.Count == 0 || Rows.Count == 0)
        {
            return;
        }

        var cause = $"It has no column {Words.Few(missing)}, which mapping {mapping.Name} reads.";
        if (table.JsonPath is null)
        {
            throw new InvalidInputException(table.Name, $"{cause} {table.HeadingsInWords}");
        }

        Warnings.Add($"{table.Name}: {cause}");
    }

    private int IndexOf(string column)
    {
        if (!indexes.TryGetValue(column, out var index))
        {
            index = table.IndexOf(column);
            indexes[column] = index;
        }

        return index;
    }

    /// <summary>Databases spell out a cell that is empty.</summary>
    private string? CellsOf(CsvRecord record, MappedValue value)
    {
        var cells = value
            .Columns.Select(column => record.Cells.ElementAtOrDefault(IndexOf(column))?.Trim())
            .Where(cell => cell is not (null or "" or "NULL" or "null" or "\\N"));
        return string.Join(' ', cells) is { Length: > 0 } text ? text : null;
    }

    /// <summary>A tool that took the ids for numbers writes 7001 as 7001.0, which would be another job.</summary>
    private string? IdOf(CsvRecord record, MappedValue value)
    {
        var id = CellsOf(record, value);
        if (value.Columns is not [var column])
        {
            return id;
        }

        if (!areWholeNumbers.TryGetValue(column, out var areWhole))
        {
            areWhole = Rows.Select(row => CellsOf(row, value)).OfType<string>().All(WholeNumber().IsMatch);
            areWholeNumbers[column] = areWhole;
        }

        return areWhole ? id?.Split('.', ',')[0] : id;
    }

    [GeneratedRegex("^[0-9]+([.,]0)?$")]
    private static partial Regex WholeNumber();

    private bool IsExact(CsvRecord record, MappedValue value) =>
        value is not { Columns: [var column], Values: null }
        || record.AreNumbers?.ElementAtOrDefault(IndexOf(column)) == true;

    private sealed class MappedRow(MappedTable owner, CsvRecord record, Dictionary<string, MappedValue> fields)
        : Row(owner.table.WhereIs(record), new Faults())
    {
        public override WrittenTime? Time(string name)
        {
            if (Text(name) is not { } text)
            {
                return null;
            }

            var cells = new RecordCells(owner.dates, owner.numbers);
            if (owner.dates.IsAmbiguous(text))
            {
                return Bad<WrittenTime?>(name, "could have the day or the month first. Set date_order in the mapping.");
            }

            var read = fields[name] is { Columns: [var date, var clock] }
                ? cells.Time(CellAt(date), CellAt(clock), countsHours: false)
                : cells.Time(text);
            return (read ?? Bad<WrittenTime?>(name, "is not a time. Write it as in 2027-03-04T06:30:00Z.")) switch
            {
                { Offset: null } local when owner.mapping.Zone is { } zone => InZone(name, local, zone),
                var time => time,
            };
        }

        protected override string? Cell(string name)
        {
            if (!fields.TryGetValue(name, out var value))
            {
                return null;
            }

            var isId = IdFields.Contains(name) && value.Values is null;
            var cell = value.Constant ?? (isId ? owner.IdOf(record, value) : owner.CellsOf(record, value));
            var meant = value.Values is null ? cell : Translated(name, cell, value.Values);
            var isNoValue = meant is null || (NumericFields.Contains(name) && NumberParser.IsNoValue(meant));
            return isNoValue ? null : value.Prefix + meant;
        }

        protected override double? ParseNumber(string name, string text) =>
            owner.IsExact(record, fields[name])
                ? base.ParseNumber(name, text)
                : owner.numbers.Parse(text, isCount: name is "customers" or "list_count");

        protected override string WhyNoNumber(string text) =>
            NumberParser.IsAmbiguous(text)
                ? "is not a number that can be told from a thousand times more. Set decimal_mark in the mapping."
                : base.WhyNoNumber(text);

        private string CellAt(string column) => record.Cells.ElementAtOrDefault(owner.IndexOf(column))?.Trim() ?? "";

        private WrittenTime? InZone(string name, WrittenTime local, TimeZoneInfo zone) =>
            local.TryIn(zone) is { } time
                ? WrittenTime.Of(time)
                : Bad<WrittenTime?>(name, $"falls in a daylight-saving change in {zone.Id}. Add its offset.");

        private string? Translated(string name, string? cell, Dictionary<string, string?> values)
        {
            if (values.TryGetValue(cell ?? "", out var meant) || values.TryGetValue(MappedValue.Others, out meant))
            {
                return meant;
            }

            if (cell is not null)
            {
                Fault($"The mapping does not say what {Words.Quote(cell)} means for {name}. Add it to 'values'.");
            }

            return null;
        }
    }
}
