using System.Text.Json;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Recovery.Ingest;

/// <summary>The features of a GeoJSON file.</summary>
internal static partial class GeoJsonLayer
{
    private static readonly JsonSerializerOptions Geometries = new() { Converters = { new GeoJsonConverterFactory() } };

    public static GisLayer Read(string path, JsonElement json, NetworkBuilder builder) =>
        new(null, [.. FeaturesOf(path, json, builder)]);

    private static IEnumerable<GisFeature> FeaturesOf(string path, JsonElement json, NetworkBuilder builder)
    {
        static JsonElement Member(JsonElement of, string name) =>
            of.ValueKind == JsonValueKind.Object && of.TryGetProperty(name, out var member) ? member : default;

        List<JsonElement> items = Member(json, "features") is { ValueKind: JsonValueKind.Array } array
            ? [.. array.EnumerateArray()]
            : [json];
        foreach (var (index, item) in items.Index())
        {
            var where = $"{path}, feature {index + 1}";
            var shape = ShapeOf(Member(item, "geometry"), where, builder);
            if (!GisLayer.IsUsable(shape, builder))
            {
                continue;
            }

            var properties = Member(item, "properties") is { ValueKind: JsonValueKind.Object } values
                ? values
                    .EnumerateObject()
                    .Where(value => value.Value.ValueKind != JsonValueKind.Null)
                    .ToDictionary(value => value.Name, string? (value) => value.Value.ToString())
                : [];
            yield return new GisFeature(
                where,
                Member(item, "id").ToString().Trim() is { Length: > 0 } id ? id : null,
                properties,
                shape
            );
        }
    }

    private static Geometry? ShapeOf(JsonElement json, string where, NetworkBuilder builder)
    {
        try
        {
            var shape =
                json.ValueKind == JsonValueKind.Object
                    ? JsonSerializer.Deserialize<Geometry>(InPlane(json), Geometries)
                    : null;
            return shape is null || GisLayer.IsInRange(shape)
                ? shape
                : throw new JsonException("A coordinate is out of range");
        }
        // The library tells of a bad geometry with exceptions of every kind.
        catch (Exception error)
        {
            builder.Faults.Add(
                where,
                $"The geometry cannot be read ({error.Message.TrimEnd('.')}). Export the layer again as GeoJSON."
            );
            return null;
        }
    }

    /// <summary>What follows x and y in a position is a height or a measure, and may be null.</summary>
    private static string InPlane(JsonElement geometry) =>
        geometry.TryGetProperty("coordinates", out var positions) && geometry.TryGetProperty("type", out var type)
            ? $$"""{"type":{{type.GetRawText()}},"coordinates":{{BeyondY().Replace(positions.GetRawText(), "$1]")}}}"""
            : geometry.GetRawText();

    [GeneratedRegex(@"(\[[^\[\],]+,[^\[\],]+),[^\[\]]*\]")]
    private static partial Regex BeyondY();
}
