using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// A network as GIS layers. Lines join the points that their properties name, or else whatever their ends touch.
/// </summary>
internal static partial class GisLayers
{
    /// <summary>A wider area that is no substation or plant is a district, and must not join all within it.</summary>
    private const double WidestSiteMetres = 500;

    public static void Read(List<GisLayer> layers, NetworkBuilder builder, ImportOptions options)
    {
        var columns = ColumnMeanings.For(options);
        var headings = layers.SelectMany(layer => layer.Headings).Distinct().ToList();
        ColumnMeanings.CheckChosen(options, headings);
        builder.Unit = UnitOf(layers, builder, options);
        var metres = 1000 * CoordinateResolver.KmOf(options.Unit ?? builder.Unit ?? CoordinateUnit.M);
        var nodes = new GisParts(areLinks: false, columns.Nodes, builder).Of(layers);
        var lines = new GisParts(areLinks: true, columns.Links, builder).Of(layers);
        Device.GiveByType(builder, options);

        // In OpenStreetMap, from and to are the ends of a whole circuit, and not of the way that has the tags.
        var isOsm = headings.Exists(OsmProperty().IsMatch);
        var ids = isOsm && !options.Columns.ContainsKey("from") ? nodes.Select(node => node.Part.Id).ToHashSet() : null;
        var isNamed = lines.ToLookup(line =>
            IdJoiner.NamesItsEnds(line)
            && (line.Feature.Shape is null || ids?.Contains(line.Row.Text("from")!) != false)
        );
        var joiner = new IdJoiner(nodes, builder, options);
        joiner.Join([.. isNamed[true]]);
        var snapper = new GeometrySnapper(options.SnapMetres / metres, builder);
        if (isNamed[false].Any())
        {
            var isDistrict = nodes.ToLookup(node => IsDistrict(node, WidestSiteMetres / metres));
            var served = isDistrict[true]
                .Where(district => district.Part.Customers > 0 || district.Part.Kw > 0)
                .ToList();
            LeaveOut([.. isDistrict[true].Except(served).Select(district => district.Part)], builder);
            nodes = [.. isDistrict[false], .. served];
            snapper.Join(WithShapes(isDistrict[false]), WithShapes(isNamed[false]), WithShapes(served));
            joiner.HangLoosePoints();
            builder.IsJoinedByGeometry = true;
            builder.Assumed.Add(
                "A line joins the points on it and the lines that its ends touch, within "
                    + $"{Words.Number(options.SnapMetres)} m ({builder.Wording.Name("snap-metres")}). "
                    + "Lines that cross are joined only at a vertex of both."
            );
        }
        else
        {
            joiner.HangLoosePoints();
            snapper.AttachUnnamed(WithShapes(nodes));
        }

        NameByLayer(nodes, builder);
        NameByLayer(lines, builder);
        GisWarnings.OfBypassedDevices(nodes, builder);
        GisWarnings.OfRepeatedLayers(lines, builder);

        // In GeoJSON only a repeated id is changed, since users' damage files may name the others.
        if (layers.Exists(layer => layer.Name is not null))
        {
            var nodeIds = builder.Parts.Where(part => part.IsNode).Select(part => part.Id).ToHashSet();
            builder.NameApart(builder.Parts.FindAll(part => !part.IsNode), nodeIds.Contains);
        }

        VoltageKinds.Resolve(builder, areVolts: isOsm);
        ComponentRows.FindSources(builder, [.. nodes.Select(node => (node.Part, node.Row))], options);
    }

    /// <summary>
    /// RFC 7946 has degrees alone, but older files have a projection, and a shapefile may lack its own.
    /// </summary>
    private static CoordinateUnit? UnitOf(List<GisLayer> layers, NetworkBuilder builder, ImportOptions options)
    {
        var planar = layers.Find(layer => layer.IsPlanar);
        if (planar is not null && layers.Find(layer => layer is { HasProjection: true, IsPlanar: false }) is { } other)
        {
            throw new InvalidInputException(
                planar.Where,
                $"It has no projection that puts it on the globe, as {Path.GetFileName(other.Where)} has. "
                    + "Give it its .prj file"
                    + (builder.Wording.IsCommandLine ? ", or set --projection for all layers." : ".")
            );
        }

        var isUnstated = layers.Exists(layer => layer is { Name: not null, HasProjection: false });
        if (planar is null && isUnstated && !options.OverrulesProjections)
        {
            builder.Assumed.Add(
                "A layer with no projection is taken to be in degrees. "
                    + $"If not, set {builder.Wording.Name("coordinate-unit")}."
            );
        }

        return planar is null ? CoordinateUnit.Degrees : null;
    }

    private static bool IsDistrict(GisPart node, double widest) =>
        node.Feature.Shape is IPolygonal and Geometry area
        && area.EnvelopeInternal.Diameter > widest
        && node.Part.Kind != Kinds.Substation
        && !TypeWords.IsSource(node.Part.Type)
        && !ComponentRows.IsFlaggedAsSource(node.Row);

    private static void LeaveOut(HashSet<ImportedComponent> districts, NetworkBuilder builder)
    {
        if (districts.Count > 0)
        {
            builder.Parts.RemoveAll(districts.Contains);
            builder.Parts.ForEach(part => part.Links.RemoveAll(districts.Contains));
            builder.Warnings.Add(
                $"Areas over {WidestSiteMetres} m across that are no substation and have no customers are left out: "
                    + $"{Words.Few([.. districts.Select(part => part.Id)])}."
            );
        }
    }

    /// <summary>Each layer of a GIS numbers its features from 1.</summary>
    private static void NameByLayer(List<GisPart> parts, NetworkBuilder builder)
    {
        var layerOf = new Dictionary<string, string?>();
        bool IsInOtherLayer(GisPart each) =>
            !layerOf.TryAdd(each.Part.Id, each.Feature.Layer.Name) && layerOf[each.Part.Id] != each.Feature.Layer.Name;

        if (parts.Find(IsInOtherLayer) is { } example)
        {
            foreach (var (part, _, feature) in parts.Where(each => each.Feature.Layer.Name is not null))
            {
                part.Id = $"{feature.Layer.Name}.{part.Id}";
            }

            builder.Assumed.Add($"Layers share ids, so their features are named as in {Words.Plain(example.Part.Id)}.");
        }
    }

    private static List<PlacedPart> WithShapes(IEnumerable<GisPart> parts) =>
        [.. parts.Select(each => new PlacedPart(each.Part, each.Feature.Shape!))];

    [GeneratedRegex(@"^(osm_?id|@id|tags\..*)$", RegexOptions.IgnoreCase)]
    private static partial Regex OsmProperty();
}
