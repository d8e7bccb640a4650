using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>Structured CloudEvents 1.0: the form of the journal, of logs and of all that is published.</summary>
/// <remarks>
/// The CloudEvents SDK cannot write this text, which journals and fingerprints depend on: it orders members otherwise,
/// and its integers end at 32 bits. Nor can it read what the field sends, which may be flat or lack an id. Tests read
/// ours with it.
/// </remarks>
public static class CloudEventJson
{
    public const string MediaType = "application/cloudevents+json";

    /// <summary>
    /// The extension attribute that holds an entry's format. Entries of the first format do not have it.
    /// </summary>
    private const string FormatAttribute = "recoveryformat";

    /// <summary>The CloudEvents Auth Context extension's word for a person who uses an application.</summary>
    private const string TokenHolder = "app_user";

    public static byte[] Write(Entry entry) =>
        Bytes(
            Attributes(entry, EventTypes.NameOf(entry.Event))
                .With(FormatAttribute, entry.Format.IsNamedInEntry ? (int)entry.Format : null)
                .Set("data", EventTypes.DataOf(entry.Event))
        );

    /// <summary>An <c>assignment.changed</c>, with the sequence and time of the plan that made the change.</summary>
    public static byte[] Write(Entry plan, AssignmentChange change)
    {
        var key = EventKey.OfPlanner(plan.Recovery, $"assignment/{change.Crew}", plan.Sequence);
        var data = new JsonObject
        {
            ["crew"] = change.Crew.Value,
            ["component"] = change.Component?.Value,
            ["epoch"] = change.Epoch,
            ["reason"] = change.Reason,
        };
        if (change.Open is { } open)
        {
            data.Set("open", open).Set("step", change.Step);
        }

        data.With("task", change.Task).With("drive_km", change.DriveKm).With("drive_minutes", change.DriveMinutes);

        var attributes = Attributes(plan with { Key = key, Recorded = null }, EventTypes.AssignmentChanged);
        return Bytes(attributes.Set("data", data.With(change.Place)));
    }

    /// <summary>A report as a client sends it.</summary>
    public static byte[] Write(Report report)
    {
        var data = EventTypes.DataOf(report.Event);
        if (report.Condition is { } condition && data is JsonObject fields)
        {
            fields.Set(Condition.Field, condition.ToJson());
        }

        var type = EventTypes.NameOf(report.Event);
        return Bytes(Attributes(report.Recovery, report.Key, type, report.Time?.ToString()).Set("data", data));
    }

    /// <summary>Reads what <see cref="Write(Entry)"/> wrote.</summary>
    /// <exception cref="InvalidInputException">It is something else.</exception>
    public static Entry ReadEntry(ReadOnlySpan<byte> utf8) => ReadEntry(Json.Parse(utf8));

    /// <inheritdoc cref="ReadEntry(ReadOnlySpan{byte})"/>
    public static Entry ReadEntry(JsonElement json) => ReadEntry(json, unused: null);

    /// <param name="unused">Told of each field that is not used, as a log that was edited may have.</param>
    internal static Entry ReadEntry(JsonElement json, Action<string>? unused)
    {
        var row = new JsonRow(json, "", new Faults());
        var data = row.Child("data") ?? throw new InvalidInputException("'data' is missing.");
        if (unused is not null)
        {
            row.NoteUse();
            data.NoteUse();
        }

        var type = row.Id("type");
        var format = ReadFormat(row);
        var happened = EventTypes.ReadStored(type, data);
        var entry = new Entry(
            RecoveryId.From(row.Id("subject")),
            (long)(row.Number("sequence", 1, 1e15) ?? row.Missing("sequence", 0.0)),
            new EventKey(row.Id("source"), row.Text("id") ?? row.Missing("id", "")),
            row.Time("time")?.In(null) ?? row.Missing("time", DateTimeOffset.MinValue),
            row.Time("recordedtime")?.In(null),
            format.IsNamedInEntry ? happened : FirstFormat.Stored(happened)
        )
        {
            By = row.Text("authid"),
            Format = format,
        };
        row.Faults.ThrowIfAny();
        if (unused is not null && happened is not (PlanIssued or EstimatesIssued))
        {
            UnusedFields.Of(row, data, happened, entry.Recovery).ForEach(unused);
        }

        return entry;
    }

    private static EntryFormat ReadFormat(JsonRow row)
    {
        var format = (EntryFormat)(row.Number(FormatAttribute, 1) ?? 1);
        if (!Enum.IsDefined(format))
        {
            throw new InvalidInputException(
                $"Format {format} was written by a later release of Recovery. Open it with that release."
            );
        }

        return format;
    }

    private static JsonObject Attributes(Entry entry, string type) =>
        Attributes(entry.Recovery, entry.Key, type, Words.Time(entry.Time))
            .Set("sequence", entry.Sequence)
            .With("recordedtime", entry.Recorded is { } recorded ? Words.Time(recorded) : null)
            .With("authtype", entry.By is null ? null : TokenHolder)
            .With("authid", entry.By);

    private static JsonObject Attributes(RecoveryId recovery, EventKey key, string type, string? time) =>
        new JsonObject()
            .With("specversion", "1.0")
            .With("id", key.Id)
            .With("source", key.Source)
            .With("type", type)
            .With("subject", recovery.Value)
            .With("time", time)
            .With("datacontenttype", "application/json");

    private static byte[] Bytes(JsonObject json) => JsonSerializer.SerializeToUtf8Bytes(json, Json.Options);
}
