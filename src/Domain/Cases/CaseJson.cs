using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>
/// A case as the data of <c>recovery.opened</c>. Rows are written in the order of their ids, so equal cases are equal text.
/// </summary>
internal sealed class CaseJson : JsonConverter<Case>
{
    public static JsonObject ToJson(Case opening) =>
        new()
        {
            ["settings"] = opening.Settings.ToJson(),
            ["components"] = new JsonArray([.. opening.Network.Components.Select(component => component.ToJson())]),
            ["damage"] = new JsonArray([.. opening.Damage.OrderBy(damage => damage.Component).Select(damage => damage.ToJson())]),
            ["crews"] = new JsonArray([.. opening.Crews.OrderBy(crew => crew.Id).Select(crew => crew.ToJson())]),
        };

    public override Case Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        CaseRows.Read(new JsonRow(JsonElement.ParseValue(ref reader), "", new Faults()));

    public override void Write(Utf8JsonWriter writer, Case value, JsonSerializerOptions options) => ToJson(value).WriteTo(writer, options);
}
