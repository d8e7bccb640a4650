using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A network as GIS layers. Lines join the points that their properties name, or else whatever their ends touch.</summary>
internal static class GeoJsonLayers
{
    private static readonly JsonSerializerOptions Geometries = new() { Converters = { new GeoJsonConverterFactory() } };

    public static void Read(List<(string Path, JsonElement Json)> files, Draft draft, ImportOptions options)
    {
        var columns = Attributes.For(options);
        var features = files.SelectMany(file => FeaturesOf(file.Path, file.Json, draft)).ToList();
        Attributes.CheckChosen(options, [.. features.SelectMany(feature => feature.Properties.Keys).Distinct()]);
        var nodes = PartsOf(features.FindAll(feature => !feature.IsLine), columns.Nodes, "points", draft);
        var lines = PartsOf(features.FindAll(feature => feature.IsLine), columns.Links, "lines", draft);
        var spots = nodes.Concat(lines).Select(entry => entry.Part.Spot!.Value).ToList();

        // RFC 7946 has degrees alone, but older files name a projection.
        var isPlanar = spots.Exists(spot => Math.Abs(spot.X) > 180 || Math.Abs(spot.Y) > 180);
        draft.Unit = isPlanar ? null : CoordinateUnit.Degrees;
        var named = nodes.DistinctBy(node => node.Part.Id).ToDictionary(node => node.Part.Id, node => node.Part);
        var loose = new List<(Part, Geometry)>();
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
                            ?? row.Bad<Part>(end.Item1, "is not the id of a point. Correct it, or set --column id=PROPERTY.")
                        )
                        .OfType<Part>()
                );
            }
        }

        if (loose.Count > 0)
        {
            var metres = 1000 * Placing.KmOf(options.Unit ?? draft.Unit ?? CoordinateUnit.M);
            new Snapping([.. nodes.Select(node => (node.Part, node.Shape))], loose, options.SnapMetres / metres, draft).Join();
            draft.Assumed.Add(
                $"A line joins the points on it and the lines that its ends touch, within {Words.Number(options.SnapMetres)} m (--snap-metres). Lines that only cross are not joined."
            );
        }

        Attributes.FindSources(draft, [.. nodes.Select(node => (node.Part, node.Row))], options);
    }

    private static List<(Part Part, Row Row, Geometry Shape)> PartsOf(List<Feature> features, Columns columns, string element, Draft draft)
    {
        var headings = features.SelectMany(feature => feature.Properties.Keys).Distinct().ToArray();
        var meanings = headings.Zip(columns.NamesOf(headings)).ToDictionary();
        var read = meanings
            .Where(entry => columns.All.Contains(entry.Value))
            .DistinctBy(entry => entry.Value)
            .ToDictionary(entry => entry.Value, entry => entry.Key);
        Attributes.Explain(draft, element, read, headings.Where(heading => !columns.All.Contains(meanings[heading])));
        return
        [
            .. features.Select(
                (feature, index) =>
                {
                    var row = new NamedValues(
                        feature.Where,
                        feature.Properties.Select(entry => (meanings[entry.Key], entry.Value)),
                        draft.Faults
                    );
                    var part = draft.Add(
                        Attributes.PartOf(
                            row,
                            row.OptionalId("id") ?? feature.Id ?? $"{element[..^1]} {index + 1}",
                            !feature.IsLine,
                            element
                        )
                    );
                    var middle = feature.Shape.Centroid is { IsEmpty: false } centroid ? centroid.Coordinate : feature.Shape.Coordinate;
                    part.Spot = new Spot(middle.X, middle.Y);
                    return (part, (Row)row, feature.Shape);
                }
            ),
        ];
    }

    private static IEnumerable<Feature> FeaturesOf(string path, JsonElement json, Draft draft)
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
                ShapeOf(Member(item, "geometry"), where, draft)
                is not { IsEmpty: false, OgcGeometryType: not OgcGeometryType.GeometryCollection } shape
            )
            {
                draft.PassOver("feature that is no point, line or area");
                continue;
            }

            var properties = Member(item, "properties") is { ValueKind: JsonValueKind.Object } values
                ? values
                    .EnumerateObject()
                    .Where(value => value.Value.ValueKind != JsonValueKind.Null)
                    .ToDictionary(value => value.Name, string? (value) => value.Value.ToString())
                : [];
            yield return new Feature(where, Member(item, "id").ToString().Trim() is { Length: > 0 } id ? id : null, properties, shape);
        }
    }

    private static Geometry? ShapeOf(JsonElement json, string where, Draft draft)
    {
        try
        {
            var shape = json.ValueKind == JsonValueKind.Object ? json.Deserialize<Geometry>(Geometries) : null;
            return shape?.Coordinates.All(point => Math.Abs(point.X) + Math.Abs(point.Y) < 1e9) ?? true
                ? shape
                : throw new JsonException("A coordinate is out of range");
        }
        // The library tells of a bad geometry with exceptions of every kind.
        catch (Exception error)
        {
            draft.Faults.Add(where, $"The geometry cannot be read ({error.Message.TrimEnd('.')}). Export the layer again as GeoJSON.");
            return null;
        }
    }

    private sealed record Feature(string Where, string? Id, Dictionary<string, string?> Properties, Geometry Shape)
    {
        public bool IsLine => Shape.Dimension == Dimension.Curve;
    }
}
