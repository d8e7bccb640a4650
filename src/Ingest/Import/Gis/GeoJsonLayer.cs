using System.Text.Json;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Recovery.Ingest;

/// <summary>The features of a GeoJSON file.</summary>
internal static partial class GeoJsonLayer
{
    private static readonly JsonSerializerOptions Geometries = new() { Converters = { new GeoJsonConverterFactory() } };

    public static bool Is(InputFile file) =>
        file.Extension == ".geojson" || (file.Extension == ".json" && FeatureType().IsMatch(file.Head));

    public static GisLayer Read(string path, JsonElement json, NetworkBuilder builder)
    {
        var layer = new GisLayer(path, null, null, builder);
        IEnumerable<JsonElement> items = Member(json, "features") is { ValueKind: JsonValueKind.Array } array
            ? array.EnumerateArray()
            : [json];
        foreach (var item in items)
        {
            var id = Member(item, "id").ToString().Trim();
            var shape = ShapeOf(Member(item, "geometry"), layer, builder);
            layer.Add(shape, ValuesIn(Member(item, "properties")), id.Length > 0 ? id : null);
        }

        return layer;
    }

    private static JsonElement Member(JsonElement of, string name) =>
        of.ValueKind == JsonValueKind.Object && of.TryGetProperty(name, out var member) ? member : default;

    private static IEnumerable<(string, object?)> ValuesIn(JsonElement properties) =>
        properties.ValueKind == JsonValueKind.Object
            ? properties
                .EnumerateObject()
                .Where(each => each.Value.ValueKind != JsonValueKind.Null)
                .Select(each => (each.Name, (object?)each.Value.ToString()))
            : [];

    private static Geometry? ShapeOf(JsonElement json, GisLayer layer, NetworkBuilder builder)
    {
        try
        {
            return json.ValueKind == JsonValueKind.Object
                ? JsonSerializer.Deserialize<Geometry>(InPlane(json), Geometries)
                : null;
        }
        // The library tells of a bad geometry with exceptions of every kind.
        catch (Exception error)
        {
            builder.Faults.Add(
                layer.NextWhere,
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

    [GeneratedRegex("\"type\"\\s*:\\s*\"Feature")]
    private static partial Regex FeatureType();
}
