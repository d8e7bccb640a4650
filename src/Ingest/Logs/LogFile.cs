using Recovery.Domain;
using Recovery.History;

namespace Recovery.Ingest;

/// <summary>
/// The rows of a log file: events as JSON Lines, a JSON array or a table, or a utility's own records.
/// </summary>
internal static class LogFile
{
    /// <summary>In bytes: a time and a type.</summary>
    private const int ShortestRow = 24;

    private const int RowsInChunk = 2048;

    /// <returns>How the records were read; null for a log of events.</returns>
    public static (List<LogRow> Rows, OutageRecordsSummary? Records) Read(
        string path,
        LogOptions options,
        Flaws flaws,
        List<string> warnings
    )
    {
        var recovery = SourceFile.StemOf(path).Trim('.', ' ') is { Length: > 0 and < 100 } name
            ? Words.Plain(name)
            : "log";

        if (options.Mapping is { } mapping)
        {
            var zone = options.TimeZone ?? options.Case?.Settings.TimeZone;
            var mapped = MappedLog.Read(path, mapping, options.Recovery ?? RecoveryId.From(recovery), zone);
            warnings.AddRange(mapped.Warnings);
            static LogRow RowOf(Arrival each, int index) => new(index + 1, null, each.Report, each.Refusal?.Cause);
            return ([.. mapped.Arrivals.Select(RowOf)], null);
        }

        // Only an export grows this large, and it is read a line at a time.
        var isHuge = new FileInfo(path) is { Exists: true } file && file.Length > Limit.FileBytes.Most;
        if (isHuge && BeginsWithObject(path))
        {
            using var text = new StreamReader(path);
            return (OfLines(path, LinesOf(path, text), recovery, flaws, warnings), null);
        }

        var sources = SourceFile.At(path, warnings.Add);
        var (largest, bytes) = LargestReadable(sources);
        if (EventSniffing.HoldsEvents(largest.Name, bytes, options))
        {
            return sources.Count == 1
                ? (OfEvents(largest.Name, bytes, options.Spelling, recovery, flaws, warnings), null)
                : throw new InvalidInputException(
                    path,
                    "These are logs of events. Name one, or join them in one file."
                );
        }

        var records = new OutageRecords(path, sources, options, flaws);
        var id = options.Recovery ?? RecoveryId.From(recovery);
        var key = new EventKey(EventKey.Field, "");
        var rows = records.Events.ConvertAll(each => new LogRow(
            each.Line,
            null,
            new Report(id, key, WrittenTime.Of(each.Time), each.Event)
        ));
        return (rows, records.Describe());
    }

    private static bool BeginsWithObject(string path)
    {
        using var text = new StreamReader(path);
        var head = new char[EventSniffing.BytesLookedAt];
        return head.AsSpan(0, text.ReadBlock(head)).TrimStart() is ['{', ..];
    }

    private static IEnumerable<string> LinesOf(string path, TextReader text) =>
        LimitedText.Lines(path, text, Limit.EntryLength);

    /// <summary>A broken file among many costs only itself, and is named when the records are read.</summary>
    private static (SourceFile File, byte[] Bytes) LargestReadable(List<SourceFile> sources)
    {
        var bySize = sources.OrderByDescending(source => source.Length).ToList();
        foreach (var source in bySize.SkipLast(1))
        {
            try
            {
                return (source, source.Read());
            }
            catch (InvalidInputException)
            {
                // The next one tells as well what kind of files these are.
            }
        }

        return (bySize[^1], bySize[^1].Read());
    }

    private static List<LogRow> OfEvents(
        string path,
        byte[] bytes,
        Spelling spelling,
        string recovery,
        Flaws flaws,
        List<string> warnings
    )
    {
        var isWorkbook = Workbook.Is(bytes);
        var head = isWorkbook
            ? ""
            : TextFile.Decode(path, bytes[..Math.Min(bytes.Length, EventSniffing.BytesLookedAt)], spelling);
        switch (head.AsSpan().TrimStart())
        {
            case ['{', ..]:
                // An export is the largest of logs, and needs no copy.
                using (
                    TextReader text = TextFile.IsPlainUtf8(bytes) && !bytes.Contains((byte)'\r')
                        ? new StreamReader(new MemoryStream(bytes))
                        : new StringReader(TextFile.WithLineFeeds(TextFile.Decode(path, bytes, spelling, warnings.Add)))
                )
                {
                    return OfLines(path, LinesOf(path, text), recovery, flaws, warnings);
                }
            case ['[', ..]:
                var array = LimitedJson.Parse(TextFile.Utf8Of(path, bytes, spelling), path);
                var items = array.EnumerateArray().Select(item => item.GetRawText());
                return OfLines(path, items, recovery, flaws, warnings);
            default:
                var table = Table.Read(path, bytes, Columns.Log, spelling);
                var lineEnds = bytes.AsSpan().Count((byte)'\n');
                var endsInRow =
                    !isWorkbook && bytes.AsSpan().TrimEnd([(byte)0, (byte)0x1A]) is not [.., (byte)'\n' or (byte)'\r'];
                return OfTable(
                    path,
                    table,
                    Math.Min(lineEnds, bytes.Length / ShortestRow),
                    endsInRow,
                    recovery,
                    flaws,
                    warnings
                );
        }
    }

    private static List<LogRow> OfLines(
        string path,
        IEnumerable<string> lines,
        string recovery,
        Flaws flaws,
        List<string> warnings
    )
    {
        var unused = new UnusedLogFields();
        var rows = new List<LogRow>();
        var unread = 0;
        foreach (var chunk in lines.Index().Where(line => !string.IsNullOrWhiteSpace(line.Item)).Chunk(RowsInChunk))
        {
            var read = new LogRow[chunk.Length];
            Parallel.For(0, chunk.Length, index =>
            {
                var (number, text) = chunk[index];
                read[index] = LogRow.OfJson(number + 1, text.TrimStart('\uFEFF'), recovery, unused);
            });
            Add(path, rows, read, ref unread);
        }

        warnings.AddRange(unused.Warnings(path, "line"));
        return rows is [_, .., { Cause: { } cause }] && cause.StartsWith("Malformed JSON", StringComparison.Ordinal)
            ? WithoutLast(path, rows, flaws)
            : rows;
    }

    private static List<LogRow> OfTable(
        string path,
        Table table,
        int expectedRows,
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

        var unused = new UnusedLogFields();
        var plain = new PlainRowReader(table, RecoveryId.From(recovery), unused);
        var rows = new List<LogRow>(expectedRows);
        var unread = 0;
        var narrowest = int.MaxValue;
        var lastWidth = int.MaxValue;

        LogRow Read(CsvRecord record) =>
            plain.Read(record)
            ?? LogRow.OfTable(
                record.Line,
                table.RowOf(record, new Faults()),
                LogRow.OriginOf(recovery, record.Line, unused)
            );

        // One thread splits the next chunk of text while another reads the last.
        var reading = Task.FromResult<LogRow[]>([]);
        foreach (var chunk in table.Records.Chunk(RowsInChunk))
        {
            Add(path, rows, reading.GetAwaiter().GetResult(), ref unread);
            reading = Task.Run(() => Array.ConvertAll(chunk, Read));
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
        warnings.AddRange(unused.Warnings(path, "line"));

        // A number that was cut would read as a smaller one, so a last row with fewer cells than every other is not
        // trusted.
        return endsInRow && rows.Count > 1 && (rows[^1].Cause is not null || lastWidth < narrowest)
            ? WithoutLast(path, rows, flaws)
            : rows;
    }

    /// <exception cref="InvalidInputException">There are too many rows, or too many that cannot be read.</exception>
    private static void Add(string path, List<LogRow> rows, LogRow[] more, ref int unread)
    {
        rows.AddRange(more);
        Limit.Records.Check(rows.Count, path);
        unread += more.Count(row => row.IsBroken);

        // A log of mostly such rows is refused in the end anyway.
        if (unread > Limit.BrokenRows.Most && 2 * unread > rows.Count)
        {
            var first = rows.Find(row => row.IsBroken);
            throw new InvalidInputException([
                new Fault($"{path}, line {first.Line}", first.Cause!),
                .. Limit.BrokenRows.Exceeded(path).Faults,
            ]);
        }
    }

    private static List<LogRow> WithoutLast(string path, List<LogRow> rows, Flaws flaws)
    {
        flaws.Add(Flaw.CutShort, $"{path}, line {rows[^1].Line}");
        rows.RemoveAt(rows.Count - 1);
        return rows;
    }
}
