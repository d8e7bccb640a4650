using System.Buffers.Text;
using System.Text;
using System.Text.Json;

namespace Recovery.Domain;

/// <summary>What the transport knows of an event, for what the event leaves unsaid.</summary>
/// <param name="Recovery">From the Kafka key, the route or the log's name.</param>
/// <param name="Id">For an event with neither an id nor a time.</param>
public sealed record Origin(string? Recovery, string Id)
{
    /// <summary>
    /// Gives <see cref="Id"/> to an event with a time too, for a reader that calls <see cref="ReportReader.ContentId"/>
    /// only where it must.
    /// </summary>
    public bool DefersHash { get; init; }

    /// <summary>Nobody can send a past log's row again, so a bad optional field costs only itself.</summary>
    internal bool IsPastLog { get; init; }

    /// <summary>Told of each field that is not used. Null to put that in the report's warning.</summary>
    internal Action<string>? Unused { get; init; }
}

/// <summary>Reads incoming events. Every method throws <see cref="InvalidInputException"/> with the cause.</summary>
public static class ReportReader
{
    private const string ContentIdPrefix = "content-";

    /// <summary>A place stands or falls as a whole.</summary>
    private static readonly string[][] OptionalFields =
    [
        ["lat", "lon", "x_km", "y_km"],
        ["priority"],
        ["repair_hours"],
        ["urgent"],
        ["shift_start", "shift_hours"],
    ];

    /// <summary>A structured CloudEvent, or the flat form.</summary>
    public static Report Read(JsonElement json, Origin origin)
    {
        var envelope = new JsonRow(json, "", new Faults());
        return Read(envelope, DataIn(envelope) is { } data ? new JsonRow(data, "", envelope.Faults) : envelope, origin);
    }

    /// <summary>An event from its attributes and its data. In the flat form they are one row.</summary>
    public static Report Read(Row attributes, Row data, Origin origin)
    {
        attributes.NoteUse();
        data.NoteUse();
        if (attributes.Text("specversion") is not (null or "1.0" or "1"))
        {
            attributes.Bad<string>("specversion", "is not supported. Send CloudEvents 1.0.");
        }

        var type = attributes.Id("type");
        var recovery = attributes.Text("subject")
            ?? attributes.Text("recovery")
            ?? data.Text("recovery")
            ?? origin.Recovery;
        if (recovery is null)
        {
            attributes.Fault(
                "The event names no recovery. Set 'subject', 'recovery' or the Kafka key to the recovery's id."
            );
        }

        var id = attributes.OptionalId("id");
        var source = attributes.OptionalId("source");
        var time = attributes.Time("time");
        attributes.Faults.ThrowIfAny();
        var happened = EventTypes.Read(type, data);
        if (origin.IsPastLog && data.Faults.Count > 0 && data.HideBad(OptionalFields))
        {
            happened = EventTypes.Read(type, data);
        }

        data.Faults.ThrowIfAny();

        id ??= time is { } written && !origin.DefersHash ? ContentId(happened, written) : origin.Id;
        var report = new Report(RecoveryId.From(recovery!), new EventKey(source ?? EventKey.Field, id), time, happened)
        {
            Condition = ConditionReader.Read(data) ?? ConditionReader.Read(attributes),
        };
        UnusedFields.Of(attributes, data, happened, report.Recovery).ForEach(origin.Unused ?? data.Warn);
        return data.Faults.Warnings is [_, ..] warnings
            ? report with
            {
                Warning = string.Join(' ', warnings.Distinct()),
            }
            : report;
    }

    /// <summary>The id of an event that has a time and no id of its own.</summary>
    public static string ContentId(RecoveryEvent happened, WrittenTime time) =>
        $"{ContentIdPrefix}{Fingerprint.Of(happened, time.ToString()):x16}";

    internal static bool IsContentId(string id) => id.StartsWith(ContentIdPrefix, StringComparison.Ordinal);

    private static JsonElement? DataIn(JsonRow envelope) =>
        envelope.Value("data") switch
        {
            // Some SDKs send JSON data as text, or as base64 when they were handed bytes.
            { ValueKind: JsonValueKind.String } => envelope.Text("data") is { } text
                ? Json.Parse(Encoding.UTF8.GetBytes(text), "data")
                : null,
            { } data => data,
            null => envelope.Text("data_base64") is { } encoded ? FromBase64(encoded) : null,
        };

    private static JsonElement FromBase64(string encoded) =>
        Base64.IsValid(encoded)
            ? Json.Parse(Convert.FromBase64String(encoded), "data_base64")
            : throw new InvalidInputException("data_base64 is not base64. Send the fields as a JSON object in 'data'.");
}
