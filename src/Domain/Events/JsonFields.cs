using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>Builds a JSON object field by field, leaving out what is missing.</summary>
internal static class JsonFields
{
    public static JsonObject With(this JsonObject json, string name, string? value) =>
        value is null ? json : json.Set(name, value);

    public static JsonObject With(this JsonObject json, string name, double? value) =>
        value is null ? json : json.Set(name, value);

    public static JsonObject With(this JsonObject json, string name, IEnumerable<string>? values) =>
        values is null ? json : json.Set(name, new JsonArray([.. values.Select(value => JsonValue.Create(value))]));

    public static JsonObject With(this JsonObject json, Place? place) =>
        json.With("lat", place?.Lat).With("lon", place?.Lon).With("x_km", place?.XKm).With("y_km", place?.YKm);

    public static JsonObject With(this JsonObject json, Shift? shift) =>
        json.With("shift_start", shift?.StartText).With("shift_hours", shift?.Hours);

    public static JsonObject WithFlag(this JsonObject json, string name, bool value) =>
        value ? json.Set(name, true) : json;

    public static JsonObject Set(this JsonObject json, string name, JsonNode? value)
    {
        json[name] = value;
        return json;
    }
}
