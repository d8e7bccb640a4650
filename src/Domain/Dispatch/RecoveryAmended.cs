using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>A correction to the case. Its rows are added, or replace those with the same id.</summary>
/// <param name="Settings">The keys of case.json that change, as they were given; null if none does.</param>
internal sealed record RecoveryAmended(
    JsonElement? Settings,
    ImmutableArray<Component> Components,
    ImmutableArray<CrewProfile> Crews
) : RecoveryEvent
{
    private static readonly string[] Parts = ["settings", "components", "crews", Domain.Meters.Key];

    public ImmutableArray<CustomerMeter> Meters { get; init; } = [];

    public static RecoveryAmended Read(Row row)
    {
        if (row is not JsonRow data)
        {
            throw new InvalidInputException("Rows of a case do not fit in a CSV row. Send recovery.amended as JSON.");
        }

        CaseRows.CheckParts(data, Parts);
        if (data.Value("damage") is not null)
        {
            data.Fault("'damage' cannot be amended here. Send damage.reported, or job.amended.");
        }

        return new RecoveryAmended(
            data.Whole("settings")?.Clone(),
            [
                .. CaseRows
                    .ReadComponents(data.Rows("components") ?? [])
                    .Select(part => part.Value)
                    .OrderBy(part => part.Id),
            ],
            [.. CaseRows.ReadCrews(data.Rows("crews") ?? []).Select(crew => crew.Value).OrderBy(crew => crew.Id)]
        )
        {
            Meters = new Meters(CaseRows.ReadMeters(data.Rows(Domain.Meters.Key) ?? []).Select(row => row.Value)).All,
        };
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject();
        if (Settings is { } given)
        {
            var members = JsonObject.Create(given)!.OrderBy(member => member.Key, StringComparer.Ordinal);
            json["settings"] = new JsonObject(
                members.Select(member => KeyValuePair.Create(member.Key, member.Value?.DeepClone()))
            );
        }

        if (!Meters.IsEmpty)
        {
            json[Domain.Meters.Key] = new JsonArray([.. Meters.Select(meter => meter.ToJson())]);
        }

        return json.Set("components", new JsonArray([.. Components.Select(component => component.ToJson())]))
            .Set("crews", new JsonArray([.. Crews.Select(crew => crew.ToJson())]));
    }
}
