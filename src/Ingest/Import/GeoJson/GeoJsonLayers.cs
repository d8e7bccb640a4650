using System.Text.Json;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// A network as GIS layers. Lines join the points that their properties name, or else whatever their ends touch.
/// </summary>
internal static partial class GeoJsonLayers
{
    private static readonly JsonSerializerOptions Geometries = new() { Converters = { new GeoJsonConverterFactory() } };

    public static void Read(List<(string Path, JsonElement Json)> files, NetworkBuilder builder, ImportOptions options)
    {
        var columns = ColumnMeanings.For(options);
        var features = files.SelectMany(file => FeaturesOf(file.Path, file.Json, builder)).ToList();
        ColumnMeanings.CheckChosen(options, [.. features.SelectMany(feature => feature.Properties.Keys).Distinct()]);
        var nodes = PartsOf(features.FindAll(feature => !feature.IsLine), columns.Nodes, "points", builder);
        var lines = PartsOf(features.FindAll(feature => feature.IsLine), columns.Links, "lines", builder);
        var points = nodes.Concat(lines).Select(entry => entry.Part.Point!.Value).ToList();

        // RFC 7946 has degrees alone, but older files name a projection.
        var isPlanar = points.Exists(point => Math.Abs(point.X) > 180 || Math.Abs(point.Y) > 180);
        builder.Unit = isPlanar ? null : CoordinateUnit.Degrees;
        var named = nodes.DistinctBy(node => node.Part.Id).ToDictionary(node => node.Part.Id, node => node.Part);
        var loose = new List<(ImportedComponent, Geometry)>();
        foreach (var (part, row, shape) in lines)
        {
            if (row.Text("from") is not { } from || row.Text("to") is not { } to)
            {
                loose.Add((part, shape));
            }
            else
            {
                part.Links.AddRange(
                    new[] { ("from", from), ("to", to) }
                        .Select(end =>
                            named.GetValueOrDefault(end.Item2)
                            ?? row.Bad<ImportedComponent>(
                                end.Item1,
                                "is not the id of a point. Correct it, or set --column id=PROPERTY."
                            )
                        )
                        .OfType<ImportedComponent>()
                );
            }
        }

        if (loose.Count > 0)
        {
            var metres = 1000 * CoordinateResolver.KmOf(options.Unit ?? builder.Unit ?? CoordinateUnit.M);
            new GeometrySnapper(
                [.. nodes.Select(node => (node.Part, node.Shape))],
                loose,
                options.SnapMetres / metres,
                builder
            ).Join();
            builder.IsJoinedByGeometry = true;
            builder.Assumed.Add(
                "A line joins the points on it and the lines that its ends touch, within "
                    + $"{Words.Number(options.SnapMetres)} m (--snap-metres). Lines that cross are joined only at a "
                    + "vertex of both."
            );
        }

        var isOfOsm = features.Exists(feature => feature.Properties.Keys.Any(OsmProperty().IsMatch));
        VoltageKinds.Resolve(builder, areVolts: isOfOsm);
        ColumnMeanings.FindSources(builder, [.. nodes.Select(node => (node.Part, node.Row))], options);
    }

    private static List<(ImportedComponent Part, Row Row, Geometry Shape)> PartsOf(
        List<Feature> features,
        Columns columns,
        string element,
        NetworkBuilder builder
    )
    {
        var headings = features.SelectMany(feature => feature.Properties.Keys).Distinct().ToArray();
        var meanings = headings.Zip(columns.NamesOf(headings)).ToDictionary();
        var read = meanings
            .Where(entry => columns.All.Contains(entry.Value))
            .DistinctBy(entry => entry.Value)
            .ToDictionary(entry => entry.Value, entry => entry.Key);
        ColumnMeanings.Explain(
            builder,
            element,
            read,
            headings.Where(heading => !columns.All.Contains(meanings[heading]))
        );
        return
        [
            .. features.Select(
                (feature, index) =>
                {
                    var row = new NamedValues(
                        feature.Where,
                        feature.Properties.Select(entry => (meanings[entry.Key], entry.Value)),
                        builder.Faults
                    );
                    var part = builder.Add(
                        ColumnMeanings.PartOf(
                            row,
                            row.OptionalId("id") ?? feature.Id ?? $"{element[..^1]} {index + 1}",
                            !feature.IsLine,
                            element
                        )
                    );
                    var middle = feature.Shape.Centroid is { IsEmpty: false } centroid
                        ? centroid.Coordinate
                        : feature.Shape.Coordinate;
                    part.Point = new FilePoint(middle.X, middle.Y);
                    return (part, (Row)row, feature.Shape);
                }
            ),
        ];
    }

    private static IEnumerable<Feature> FeaturesOf(string path, JsonElement json, NetworkBuilder builder)
    {
        static JsonElement Member(JsonElement of, string name) =>
            of.ValueKind == JsonValueKind.Object && of.TryGetProperty(name, out var member) ? member : default;

        List<JsonElement> items = Member(json, "features") is { ValueKind: JsonValueKind.Array } array
            ? [.. array.EnumerateArray()]
            : [json];
        foreach (var (index, item) in items.Index())
        {
            var where = $"{path}, feature {index + 1}";
            if (
                ShapeOf(Member(item, "geometry"), where, builder)
                is not { IsEmpty: false, OgcGeometryType: not OgcGeometryType.GeometryCollection } shape
            )
            {
                builder.PassOver("feature that is no point, line or area");
                continue;
            }

            var properties = Member(item, "properties") is { ValueKind: JsonValueKind.Object } values
                ? values
                    .EnumerateObject()
                    .Where(value => value.Value.ValueKind != JsonValueKind.Null)
                    .ToDictionary(value => value.Name, string? (value) => value.Value.ToString())
                : [];
            yield return new Feature(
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
            return shape?.Coordinates.All(point => Math.Abs(point.X) + Math.Abs(point.Y) < 1e9) ?? true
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

    [GeneratedRegex(@"^(osm_?id|@id|tags\..*|power)$", RegexOptions.IgnoreCase)]
    private static partial Regex OsmProperty();

    private sealed record Feature(string Where, string? Id, Dictionary<string, string?> Properties, Geometry Shape)
    {
        public bool IsLine => Shape.Dimension == Dimension.Curve;
    }
}
