using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>
/// A case as the data of <c>recovery.opened</c>. Rows are written in the order of their ids, so equal cases are equal
/// text.
/// </summary>
internal sealed class CaseJson : JsonConverter<Case>
{
    /// <summary>Row by row: a large case as one tree of nodes would take many times its own memory.</summary>
    public static void Write(Utf8JsonWriter writer, Case opening)
    {
        writer.WriteStartObject();
        writer.WritePropertyName("settings");
        opening.Settings.ToJson(opening.Network.HasSwitches).WriteTo(writer);
        WriteRows(writer, "components", opening.Network.Components.Select(component => component.ToJson()));
        WriteRows(
            writer,
            "damage",
            opening.Damage.OrderBy(damage => damage.Component).Select(damage => damage.ToJson())
        );
        WriteRows(writer, "crews", opening.Crews.OrderBy(crew => crew.Id).Select(crew => crew.ToJson()));
        if (!opening.Meters.All.IsEmpty)
        {
            WriteRows(writer, Meters.Key, opening.Meters.All.Select(meter => meter.ToJson()));
        }

        if (opening.Roads is { } roads)
        {
            RoadMapFormat.Write(writer, roads);
        }

        writer.WriteEndObject();
    }

    public override Case Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var stored = new JsonRow(JsonElement.ParseValue(ref reader), "", new Faults());
        return CaseRows.Read(stored).AsStored(stored);
    }

    public override void Write(Utf8JsonWriter writer, Case value, JsonSerializerOptions options) =>
        Write(writer, value);

    private static void WriteRows(Utf8JsonWriter writer, string name, IEnumerable<JsonObject> rows)
    {
        writer.WriteStartArray(name);
        foreach (var row in rows)
        {
            row.WriteTo(writer);
        }

        writer.WriteEndArray();
    }
}
