using System.Text;
using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// One row of a log: an entry of our own journal, a report from anywhere else, or neither and the cause.
/// </summary>
/// <param name="Line">The line, or the offset in a topic.</param>
internal sealed record LogRow(long Line, Entry? Entry, Report? Report, string? Cause = null)
{
    /// <summary>Rows with no id have an empty one, until two of them must be told apart.</summary>
    public static Origin OriginOf(string recovery) => new(recovery, "") { DefersHash = true };

    public RecoveryId? Recovery => Entry?.Recovery ?? Report?.Recovery;

    public static LogRow OfJson(long line, string text, string recovery) => Try(line, () =>
        {
            var json = Json.Parse(Encoding.UTF8.GetBytes(text));
            return
                json.ValueKind == JsonValueKind.Object
                && json.TryGetProperty("sequence"u8, out var sequence)
                && sequence.ValueKind == JsonValueKind.Number
                && json.TryGetProperty("specversion"u8, out _)
                && json.TryGetProperty("subject"u8, out _)
                ? new LogRow(line, CloudEventJson.ReadEntry(json), null)
                : new LogRow(line, null, ReportReader.Read(json, OriginOf(recovery)));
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
