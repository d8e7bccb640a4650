using System.Globalization;
using Recovery.Ingest;
using Recovery.Projections;

namespace Recovery.Host;

/// <summary>A report's table for a spreadsheet: figures as plain numbers, and text as text.</summary>
internal static class ReportCsv
{
    public static byte[] Of(ReportTable table)
    {
        using var csv = new MemoryStream();

        // Without this mark, Excel reads the names of places in the machine's code page.
        csv.Write(System.Text.Encoding.UTF8.Preamble);
        SpreadsheetText.Write(
            csv,
            table.Headings,
            table.Rows.Select(row => row.Select((cell, column) => ValueOf(table, column, cell)))
        );
        return csv.ToArray();
    }

    private static object ValueOf(ReportTable table, int column, string cell)
    {
        if (column == 0 && table.BeginsWithDay)
        {
            return new Verbatim(cell);
        }

        return table.IsTextAt(column) ? TextIn(cell) : FigureIn(cell);
    }

    /// <summary>A time is no user's text, and should become a date that can be sorted.</summary>
    private static object TextIn(string cell) => ReportClock.IsTime(cell) ? new Verbatim(cell) : cell;

    private static object FigureIn(string cell) =>
        decimal.TryParse(cell.TrimEnd('%'), NumberStyles.Number, CultureInfo.CurrentCulture, out var number)
            ? (cell.EndsWith('%') ? number / 100 : number)
            : cell;

    private sealed record Verbatim(string Text)
    {
        public override string ToString() => Text;
    }
}
