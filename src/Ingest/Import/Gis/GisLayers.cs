using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// A network as GIS layers. Lines join the points that their properties name, or else whatever their ends touch.
/// </summary>
internal static partial class GisLayers
{
    public static void Read(List<GisLayer> layers, NetworkBuilder builder, ImportOptions options)
    {
        var columns = ColumnMeanings.For(options);
        var features = layers.SelectMany(layer => layer.Features).ToList();
        ColumnMeanings.CheckChosen(options, [.. features.SelectMany(feature => feature.Properties.Keys).Distinct()]);
        var nodes = PartsOf(layers, areLines: false, columns.Nodes, builder);
        var lines = PartsOf(layers, areLines: true, columns.Links, builder);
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

        builder.NameApart(lines.ConvertAll(line => line.Part), named.ContainsKey);
        var isOfOsm = features.Exists(feature => feature.Properties.Keys.Any(OsmProperty().IsMatch));
        VoltageKinds.Resolve(builder, areVolts: isOfOsm);
        ColumnMeanings.FindSources(builder, [.. nodes.Select(node => (node.Part, node.Row))], options);
    }

    /// <summary>Each layer has headings of its own. Where there are several, its name may tell what it holds.</summary>
    private static List<(ImportedComponent Part, Row Row, Geometry Shape)> PartsOf(
        List<GisLayer> layers,
        bool areLines,
        Columns columns,
        NetworkBuilder builder
    )
    {
        var own = layers
            .Select(layer => layer with { Features = layer.Features.FindAll(feature => feature.IsLine == areLines) })
            .Where(layer => layer.Features.Count > 0)
            .ToList();
        var parts = new List<(ImportedComponent Part, Row Row, Geometry Shape)>();
        foreach (var layer in own)
        {
            parts.AddRange(PartsOf(layer, own.Count > 1 ? layer.Name : null, parts.Count, columns, builder));
        }

        return parts;
    }

    private static List<(ImportedComponent Part, Row Row, Geometry Shape)> PartsOf(
        GisLayer layer,
        string? usualKind,
        int partsBefore,
        Columns columns,
        NetworkBuilder builder
    )
    {
        var features = layer.Features;
        var element = features[0].IsLine ? "lines" : "points";
        var headings = features.SelectMany(feature => feature.Properties.Keys).Distinct().ToArray();
        var meanings = headings.Zip(columns.NamesOf(headings)).ToDictionary();
        var read = meanings
            .Where(entry => columns.All.Contains(entry.Value))
            .DistinctBy(entry => entry.Value)
            .ToDictionary(entry => entry.Value, entry => entry.Key);
        ColumnMeanings.Explain(
            builder,
            layer.Name ?? element,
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
                        feature
                            .Properties.Select(entry => (meanings[entry.Key], entry.Value))
                            .Append(("kind", usualKind)),
                        builder.Faults
                    );
                    var part = builder.Add(
                        ColumnMeanings.PartOf(
                            row,
                            row.OptionalId("id") ?? feature.Id ?? $"{element[..^1]} {partsBefore + index + 1}",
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

    [GeneratedRegex(@"^(osm_?id|@id|tags\..*)$", RegexOptions.IgnoreCase)]
    private static partial Regex OsmProperty();
}
