using System.Text;
using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The rows of a log file: JSON Lines, a JSON array, or a table.</summary>
internal static class LogFile
{
    public static List<LogRow> Read(string path, Spelling spelling, Flaws flaws, List<string> warnings)
    {
        var recovery = Path.GetFileNameWithoutExtension(path).Trim('.', ' ') is { Length: > 0 and < 100 } name
            ? Words.Plain(name)
            : "log";

        // Only an export grows this large, and it is read a line at a time.
        if (new FileInfo(path) is { Exists: true, Length: > TextFile.MaxBytes })
        {
            return OfLines(path, File.ReadLines(path), recovery, flaws);
        }

        var bytes = TextFile.ReadBytes(path);
        var text = Workbook.Is(bytes) ? "" : TextFile.Decode(path, bytes, spelling);
        return text.AsSpan().TrimStart() switch
        {
            ['{', ..] => OfLines(
                path,
                TextFile.Decode(path, bytes, spelling, warnings.Add).ReplaceLineEndings("\n").Split('\n'),
                recovery,
                flaws
            ),
            ['[', ..] when Json.Parse(Encoding.UTF8.GetBytes(text), path) is { ValueKind: JsonValueKind.Array } array =>
                OfLines(path, array.EnumerateArray().Select(item => item.GetRawText()), recovery, flaws),
            _ => OfTable(
                path,
                Table.Read(path, bytes, Columns.Log, spelling),
                text is not ("" or [.., '\n' or '\r']),
                recovery,
                flaws,
                warnings
            ),
        };
    }

    private static List<LogRow> OfLines(string path, IEnumerable<string> lines, string recovery, Flaws flaws)
    {
        var rows = lines
            .Index()
            .Where(line => !string.IsNullOrWhiteSpace(line.Item))
            .AsParallel()
            .AsOrdered()
            .Select(line => LogRow.OfJson(line.Index + 1, line.Item.TrimStart('\uFEFF'), recovery))
            .ToList();
        return rows is [_, .., { Cause: { } cause }] && cause.StartsWith("Malformed JSON", StringComparison.Ordinal)
            ? WithoutLast(path, rows, flaws)
            : rows;
    }

    private static List<LogRow> OfTable(
        string path,
        Table table,
        bool endsInRow,
        string recovery,
        Flaws flaws,
        List<string> warnings
    )
    {
        if (!table.Headings.ContainsKey("time"))
        {
            throw new InvalidInputException(path, "No column is named 'time'. A log needs the time of each event.");
        }

        var origin = LogRow.OriginOf(recovery);
        var rows = new List<LogRow>();
        var narrowest = int.MaxValue;
        var lastWidth = int.MaxValue;

        // One thread splits the next chunk of text while another reads the last.
        var reading = Task.FromResult<LogRow[]>([]);
        foreach (var chunk in table.Records.Chunk(2048))
        {
            rows.AddRange(reading.GetAwaiter().GetResult());
            reading = Task.Run(() =>
                chunk
                    .AsParallel()
                    .AsOrdered()
                    .Select(record => LogRow.OfTable(record.Line, table.RowOf(record, new Faults()), origin))
                    .ToArray()
            );
            narrowest = chunk
                .SkipLast(1)
                .Select(record => record.Cells.Length)
                .Append(narrowest)
                .Append(lastWidth)
                .Min();
            lastWidth = chunk[^1].Cells.Length;
        }

        rows.AddRange(reading.GetAwaiter().GetResult());
        warnings.AddRange(table.Warnings);

        // A number that was cut would read as a smaller one, so a last row with fewer cells than every other is not
        // trusted.
        return endsInRow && rows.Count > 1 && (rows[^1].Cause is not null || lastWidth < narrowest)
            ? WithoutLast(path, rows, flaws)
            : rows;
    }

    private static List<LogRow> WithoutLast(string path, List<LogRow> rows, Flaws flaws)
    {
        flaws.Add(Flaw.CutShort, $"{path}, line {rows[^1].Line}");
        rows.RemoveAt(rows.Count - 1);
        return rows;
    }
}
