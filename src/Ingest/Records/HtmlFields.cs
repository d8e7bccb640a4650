using System.Net;
using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Maps that come from KML keep their fields in the HTML of a description, as labels and values.</summary>
internal static partial class HtmlFields
{
    private const int RowsTried = 20;
    private const int MaxFields = 50;

    /// <summary>With a column for each label, if the table has no count outside its HTML.</summary>
    public static RecordTable Expanded(RecordTable table)
    {
        var first = table.Rows.Take(RowsTried).ToList();
        string[] labels =
        [
            .. first.SelectMany(FieldsOf).Select(field => field.Label).Except(table.Headings).Take(MaxFields),
        ];
        if (!Array.Exists(labels, RecordHeadings.NamesCustomers) || table.Headings.Any(RecordHeadings.NamesCustomers))
        {
            return table;
        }

        CsvRecord Widened(CsvRecord row)
        {
            var fields = FieldsOf(row).ToLookup(field => field.Label, field => field.Value);
            return row with
            {
                Cells = [.. labels.Select(label => fields[label].FirstOrDefault("")), .. row.Cells],
                AreNumbers = row.AreNumbers is { } known ? [.. new bool[labels.Length], .. known] : null,
            };
        }

        return table with
        {
            Headings = [.. labels, .. table.Headings],
            Rows = table.Rows.Select(Widened),
            EmptyLists = [.. table.EmptyLists.Select(Widened)],
        };
    }

    /// <summary>A label ends with a colon, or is the first of the two cells in a row of a table.</summary>
    private static IEnumerable<(string Label, string Value)> FieldsOf(CsvRecord row) =>
        from cell in row.Cells
        where cell.Contains('<', StringComparison.Ordinal) && Tag().IsMatch(cell)
        from line in LineBreak().Split(NextCell().Replace(cell, ":"))
        let parts = WebUtility.HtmlDecode(Tag().Replace(line, "")).Split(':', 2, StringSplitOptions.TrimEntries)
        where parts is [{ Length: > 0 and <= TextLimits.Label }, _]
        select (parts[0], parts[1].TrimStart(':').Trim());

    [GeneratedRegex("</?[A-Za-z][^<>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"</(?:td|th|dt)>\s*<(?:td|dd)\b[^<>]*>", RegexOptions.IgnoreCase)]
    private static partial Regex NextCell();

    [GeneratedRegex(@"</?(?:br|p|div|tr|li|dt|h[1-6])\b[^<>]*>|\n", RegexOptions.IgnoreCase)]
    private static partial Regex LineBreak();
}
