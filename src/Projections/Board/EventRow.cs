using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>An event in a list, with all that it said.</summary>
/// <param name="By">Who sent it, where the service asks for tokens.</param>
/// <param name="Data">Null for a whole case or a batch, which is too large for a list.</param>
internal sealed record EventRow(long Sequence, DateTimeOffset Time, string Type, string? By, JsonElement? Data)
{
    /// <summary>Null for a plan.</summary>
    public string? Source { get; init; }

    public static EventRow Of(Entry entry)
    {
        var isCase = entry.Event is RecoveryOpened or RecoveryAmended or PowerBatch;
        var data = isCase ? (JsonElement?)null : JsonElement.Parse(CloudEventJson.Write(entry)).GetProperty("data");
        return new EventRow(entry.Sequence, entry.Time, EventTypes.NameOf(entry.Event), entry.By, data)
        {
            Source = entry.Key.Source,
        };
    }

    /// <summary>A plan, for one of the crews that it sent.</summary>
    public static EventRow OfSending(Mention mention, ComponentId job) =>
        new(
            mention.Sequence,
            mention.Time,
            "assignment.changed",
            null,
            JsonSerializer.SerializeToElement(new { Crew = mention.Sent, Component = job }, Json.Options)
        );
}
