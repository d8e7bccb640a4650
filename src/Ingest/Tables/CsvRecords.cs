using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Recovery.Ingest;

/// <param name="Line">The line on which the record begins, from 1.</param>
/// <param name="HasOpenQuote">A quoted cell does not end where it should, so it may have swallowed the rows below.</param>
internal sealed record CsvRecord(int Line, string[] Cells, bool HasOpenQuote);

internal static class CsvRecords
{
    /// <summary>The records that hold anything.</summary>
    public static IEnumerable<CsvRecord> Read(string text, string delimiter)
    {
        var openQuote = false;
        using var parser = new CsvParser(
            new StringReader(text.ReplaceLineEndings("\n")),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = delimiter,
                IgnoreBlankLines = false,
                TrimOptions = TrimOptions.Trim,
                // A quote inside a cell, as in 6" pipe, is only text.
                BadDataFound = bad => openQuote |= bad.Field.TrimStart().StartsWith('"'),
            }
        );
        for (var line = 1; parser.Read(); (line, openQuote) = (parser.RawRow + 1, false))
        {
            var cells = Array.ConvertAll(parser.Record ?? [], Unwrap);
            if (!cells.All(string.IsNullOrWhiteSpace))
            {
                yield return new CsvRecord(line, cells, openQuote);
            }
        }
    }

    /// <summary>Exports write <c>="007"</c> to keep a spreadsheet from making a number of it.</summary>
    private static string Unwrap(string cell) => cell is ['=', '"', .. var text, '"'] ? text : cell;
}
