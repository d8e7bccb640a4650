namespace Recovery.Ingest;

/// <summary>Where the nodes of a CIM model lie. They have no place of their own, but their equipment has.</summary>
internal sealed class CimPlaces(CimModel model, CimTransformers transformers)
{
    public bool AreInDegrees()
    {
        var systems = model.Objects.Select(each => each.Text("crsUrn")).OfType<string>().ToList();
        return systems.Count > 0 && systems.TrueForAll(urn => urn.EndsWith(":4326", StringComparison.Ordinal));
    }

    public string? ProjectionCode() =>
        model.Objects.Select(each => Projection.CodeIn(each.Text("crsUrn"))).FirstOrDefault(code => code is not null);

    /// <summary>
    /// What stands at one point overrules a line, whose points need not run from its first terminal to its last.
    /// </summary>
    public void Locate(CimObject thing, List<ImportedComponent> ends)
    {
        var points = PointsOf(LocationOf(thing));
        if (points.Count == 0 || ends.Count == 0)
        {
            return;
        }

        if (points is [{ } only] && thing.Type != "ACLineSegment")
        {
            ends.ForEach(end => end.Point = only);
            return;
        }

        var isReversed = ends[0].Point is { } start ? start == points[^1] : ends[^1].Point == points[0];
        ends[0].Point ??= isReversed ? points[^1] : points[0];
        ends[^1].Point ??= isReversed ? points[0] : points[^1];
    }

    private CimObject? LocationOf(CimObject thing)
    {
        if (thing["Location"] is { } own)
        {
            return own;
        }

        var tank = thing.Type == "PowerTransformer" ? transformers.TanksOf(thing).FirstOrDefault() : null;
        var container = thing["EquipmentContainer"];
        var substation = container?["VoltageLevel"]?["Substation"] ?? container?["Substation"] ?? container;
        return tank?["Location"] ?? (substation?.Type == "Substation" ? substation["Location"] : null);
    }

    private List<FilePoint?> PointsOf(CimObject? location) =>
        [
            .. model
                .Naming(location, "Location")
                .Where(each => each.Type == "PositionPoint")
                .OrderBy(point => point.Number("sequenceNumber"))
                .Select(PointOf),
        ];

    /// <summary>Exporters write 0, 0 for a place that they do not know.</summary>
    private static FilePoint? PointOf(CimObject position) =>
        (position.Number("xPosition"), position.Number("yPosition")) is ({ } x, { } y) and not (0, 0)
            ? new FilePoint(x, y)
            : null;
}
