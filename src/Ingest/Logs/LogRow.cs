using System.Text;
using System.Text.Json;
using Recovery.Domain;
using Recovery.History;

namespace Recovery.Ingest;

/// <summary>
/// One row of a log: an entry of our own journal, a report from anywhere else, or neither and the cause.
/// </summary>
/// <remarks>A plain report is held as values, and made again when it is asked for.</remarks>
internal readonly struct LogRow
{
    /// <summary>The entry, the report that is not plain, or the cause.</summary>
    private readonly object? whole;
    private readonly RecoveryId recovery;
    private readonly string id = "";
    private readonly WrittenTime time;

    /// <param name="line">The line, or the offset in a topic.</param>
    public LogRow(long line, Entry? entry, Report? report, string? cause = null)
    {
        Line = line;
        if (report is { Time: { } written, Key.Source: EventKey.Field, Warning: null, By: null })
        {
            Plain = PlainEvent.Of(report.Event);
            recovery = report.Recovery;
            id = report.Key.Id;
            time = written;
        }

        whole = Plain.Kind == PlainKind.None ? (object?)entry ?? (object?)report ?? cause : null;
    }

    public LogRow(long line, RecoveryId recovery, string id, WrittenTime time, PlainEvent plain)
    {
        Line = line;
        Plain = plain;
        this.recovery = recovery;
        this.id = id;
        this.time = time;
    }

    public long Line { get; }

    public PlainEvent Plain { get; }

    public Entry? Entry => whole as Entry;

    public string? Cause => whole as string;

    /// <summary>Another system's log may have many events of types that are not known here. Those are not.</summary>
    public bool IsBroken => Cause?.StartsWith("Unknown event type", StringComparison.Ordinal) == false;

    public Report? Report => whole is null ? new Report(recovery, Key, time, Plain.ToEvent()) : whole as Report;

    /// <summary>Null for a plain row.</summary>
    public Report? OtherReport => whole as Report;

    public RecoveryId? Recovery => whole is null ? recovery : Entry?.Recovery ?? OtherReport?.Recovery;

    /// <summary>Of a report, like <see cref="Time"/>.</summary>
    public EventKey Key => OtherReport?.Key ?? new EventKey(EventKey.Field, id);

    public WrittenTime? Time => whole is null ? time : OtherReport?.Time;

    /// <summary>Rows with no id have an empty one, until two of them must be told apart.</summary>
    public static Origin OriginOf(string recovery, long line, UnusedLogFields unused) =>
        new(recovery, "")
        {
            DefersHash = true,
            IsPastLog = true,
            Unused = sentence => unused.Note(line, sentence),
        };

    public LogRow At(WrittenTime other) =>
        whole is null ? new(Line, recovery, id, other, Plain) : new(Line, null, Report! with { Time = other });

    public static LogRow OfJson(long line, string text, string recovery, UnusedLogFields unused) => Try(line, () =>
        {
            var origin = OriginOf(recovery, line, unused);
            var json = LimitedJson.Parse(Encoding.UTF8.GetBytes(text), "");
            return
                json.ValueKind == JsonValueKind.Object
                && json.TryGetProperty("sequence"u8, out var sequence)
                && sequence.ValueKind == JsonValueKind.Number
                && json.TryGetProperty("specversion"u8, out _)
                && json.TryGetProperty("subject"u8, out _)
                ? new LogRow(line, CloudEventJson.ReadEntry(json, origin.Unused), null)
                : new LogRow(line, null, ReportReader.Read(json, origin));
        });

    public static LogRow OfTable(long line, Row row, Origin origin) =>
        Try(line, () => new LogRow(line, null, ReportReader.Read(row, row, origin)));

    private static LogRow Try(long line, Func<LogRow> read)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException error)
        {
            return new LogRow(line, null, null, string.Join(' ', error.Faults.Select(fault => fault.Message)));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            return new LogRow(line, null, null, $"The entry cannot be read: {error.Message}");
        }
    }
}
