using System.Text;
using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>One event of a message: its report, or why it has none.</summary>
public readonly record struct Arrival(Report? Report, Refused? Refusal);

/// <summary>The events that a file or a message becomes.</summary>
/// <param name="Warnings">About it as a whole.</param>
internal sealed record ReadEvents(List<Arrival> Arrivals, List<string> Warnings);

/// <summary>
/// The events in a Kafka message or an HTTP body: a CloudEvent in binary or structured mode, the flat form,
/// an array or JSON Lines of those, or CSV with a header.
/// </summary>
public static class Payload
{
    private static readonly string[] Attributes = ["specversion", "id", "source", "type", "subject", "time"];

    /// <param name="attribute">
    /// A binary-mode header by its attribute's name, such as <c>type</c>; null if it is missing.
    /// </param>
    public static IReadOnlyList<Arrival> Read(byte[] body, Func<string, string?> attribute, Origin origin) =>
        Read(body, attribute, origin, new Spelling());

    /// <param name="attribute">
    /// A binary-mode header by its attribute's name, such as <c>type</c>; null if it is missing.
    /// </param>
    public static IReadOnlyList<Arrival> Read(
        byte[] body,
        Func<string, string?> attribute,
        Origin origin,
        Spelling spelling
    ) => Read(body, attribute, origin, spelling, most: int.MaxValue - 1);

    /// <param name="most">Beyond so many events, one more is read to show that there are too many.</param>
    internal static IReadOnlyList<Arrival> Read(
        byte[] body,
        Func<string, string?> attribute,
        Origin origin,
        Spelling spelling,
        int most
    )
    {
        try
        {
            var ofTable = new List<string>();
            var readers = ReadersOf(body, attribute, spelling, (int)Math.Min(most, Limit.Events.Most) + 1, ofTable);
            Limit.Events.Check(readers.Count, "");
            List<Arrival> arrivals =
            [
                .. readers.Select(
                    (read, index) => Try(() => read(index == 0 ? origin : origin with { Id = $"{origin.Id}-{index}" }))
                ),
            ];
            WarnWithFirst(arrivals, ofTable);
            return arrivals;
        }
        catch (InvalidInputException error)
        {
            return [Malformed(error)];
        }
    }

    /// <summary>What is doubtful about a table as a whole is told with the first event that could be read.</summary>
    private static void WarnWithFirst(List<Arrival> arrivals, List<string> warnings)
    {
        var index = arrivals.FindIndex(arrival => arrival.Report is not null);
        if (warnings.Count > 0 && index >= 0)
        {
            var report = arrivals[index].Report!;
            var warning = string.Join(' ', warnings.Append(report.Warning).OfType<string>());
            arrivals[index] = new Arrival(report with { Warning = warning }, null);
        }
    }

    /// <summary>One for each event in the body.</summary>
    private static List<Func<Origin, Report>> ReadersOf(
        byte[] body,
        Func<string, string?> attribute,
        Spelling spelling,
        int most,
        List<string> tableWarnings
    )
    {
        if (Workbook.Is(body))
        {
            return MemoryGuard.ReadInService("", () => FromCsv(body, spelling, most, tableWarnings));
        }

        var text = TextFile
            .Decode("", body, spelling)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n')
            .Trim();
        if (attribute("type") is not null && !IsStructured(text))
        {
            return [Binary(text, attribute)];
        }

        if (text.Length == 0)
        {
            throw new InvalidInputException("The message is empty. Send an event as JSON.");
        }

        if (text is ['<', ..])
        {
            throw new InvalidInputException("This is XML. Send MultiSpeak to /api/recoveries/{id}/multispeak.");
        }

        var isJson = text is ['{' or '[', ..] || !text.Contains('\n', StringComparison.Ordinal);
        return isJson ? FromJson(text, most) : FromCsv(body, spelling, most, tableWarnings);
    }

    // A structured message may repeat its attributes in headers.
    private static bool IsStructured(string text) =>
        text.Contains("\"specversion\"", StringComparison.Ordinal)
        && Parse(text) is { ValueKind: JsonValueKind.Object } json
        && json.TryGetProperty("specversion", out _);

    private static Func<Origin, Report> Binary(string text, Func<string, string?> attribute) =>
        origin =>
        {
            var faults = new Faults();
            var attributes = JsonSerializer.SerializeToElement(Attributes.ToDictionary(name => name, attribute));
            return ReportReader.Read(
                new JsonRow(attributes, "", faults),
                new JsonRow(Parse(text is "" or "null" ? "{}" : text), "", faults),
                origin
            );
        };

    private static List<Func<Origin, Report>> FromJson(string text, int most)
    {
        var lines = text.Split('\n', most, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (lines.Length > 1 && lines[0] is ['{', .., '}'] && lines[1] is ['{', ..])
        {
            return [.. lines.Select(line => (Func<Origin, Report>)(origin => ReportReader.Read(Parse(line), origin)))];
        }

        var json = Parse(text);
        var events = json.ValueKind == JsonValueKind.Array ? json.EnumerateArray().Take(most) : [json];
        return [.. events.Select(item => (Func<Origin, Report>)(origin => ReportReader.Read(item, origin)))];
    }

    private static List<Func<Origin, Report>> FromCsv(byte[] body, Spelling spelling, int most, List<string> warnings)
    {
        var table = Table.Read("CSV", body, Columns.Events, spelling);
        var rows = table.Rows(() => new Faults()).Take(most).ToList();
        warnings.AddRange(table.Warnings);
        return [.. rows.Select(row => (Func<Origin, Report>)(origin => ReportReader.Read(row, row, origin)))];
    }

    private static JsonElement Parse(string text) => LimitedJson.Parse(Encoding.UTF8.GetBytes(text), "");

    private static Arrival Try(Func<Report> read)
    {
        try
        {
            return new Arrival(read(), null);
        }
        catch (InvalidInputException error)
        {
            return Malformed(error);
        }
    }

    private static Arrival Malformed(InvalidInputException error) =>
        new(null, new Refused(Refusal.Malformed, error.Message));
}
