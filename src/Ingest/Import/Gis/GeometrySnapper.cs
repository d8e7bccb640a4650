using NetTopologySuite.Geometries;
using NetTopologySuite.LinearReferencing;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Joins lines and points by where they lie.</summary>
/// <param name="reach">In the coordinates' unit.</param>
internal sealed class GeometrySnapper(double reach, NetworkBuilder builder)
{
    /// <summary>Where lines may meet: the junctions, and of the nodes at one spot the first.</summary>
    private readonly List<PlacedPart> hubs = [];
    private int junctions;

    /// <param name="districts">Each hangs on one thing within it.</param>
    public void Join(List<PlacedPart> nodes, List<PlacedPart> lines, List<PlacedPart> districts)
    {
        FindHubs(nodes);
        var switches = new ShapeIndex(hubs.Where(hub => hub is { Part.PartsLines: true, Shape: Point }), reach);
        lines = [.. lines.SelectMany(line => PartedAt(switches.Near(line.Shape), line))];
        var places = new ShapeIndex(hubs, reach);
        var pieces = lines.SelectMany(line => PiecesOf(line.Shape), (line, piece) => line with { Shape = piece });
        var wires = new ShapeIndex(pieces, reach);
        foreach (var (line, shape) in lines)
        {
            foreach (var end in EndsOf(shape))
            {
                if (places.Near(end) is [var hub, ..])
                {
                    line.Links.Add(hub);
                }
                else if (wires.Near(end).Exists(other => other != line))
                {
                    line.Links.Add(Junction(end, places));
                }
            }
        }

        foreach (var vertex in SharedVertices(lines).Where(vertex => places.Near(vertex).Count == 0))
        {
            Junction(vertex, places);
        }

        // A tap or a pole may stand anywhere along a line.
        foreach (var (hub, shape) in hubs.Where(hub => hub.Shape.Dimension == Dimension.Point))
        {
            foreach (var line in wires.Near(shape).Where(line => !line.Links.Contains(hub)))
            {
                line.Links.Add(hub);
            }
        }

        foreach (var (district, area) in districts)
        {
            var middle = district.Point!.Value;
            var within = places.Near(area) is [_, ..] points ? points : wires.Near(area);
            district.Links.AddRange(within.OrderBy(part => part.Point!.Value.DistanceTo(middle)).Take(1));
            builder.AssumeOnce("A wide area with customers hangs on the one point or line nearest to its middle.");
        }
    }

    /// <summary>
    /// Where lines name their ends, a load or a source that none names belongs to the point under it.
    /// </summary>
    public void AttachUnnamed(List<PlacedPart> nodes)
    {
        var named = builder.Parts.SelectMany(part => part.Links).ToHashSet();
        var unnamed = nodes.FindAll(node => node.Part.Links.Count == 0 && !named.Contains(node.Part));
        var places = new ShapeIndex(nodes.Where(node => named.Contains(node.Part)), reach);
        unnamed.ForEach(node => node.Part.Links.AddRange(places.Near(node.Shape).Take(1)));
        if (unnamed.Count(node => node.Part.Links.Count > 0) is > 0 and var count)
        {
            builder.Assumed.Add($"{Words.Count(count, "point")} that no line names: each joins the point under it.");
        }
    }

    /// <summary>
    /// Of several things at one spot the lines meet at the switch or the transformer, and not at its pole.
    /// </summary>
    private void FindHubs(List<PlacedPart> nodes)
    {
        var inOrder = nodes
            .OrderByDescending(node => node.Part.IsOpen)
            .ThenByDescending(node => node.Part.PartsLines)
            .ThenBy(node => node.Shape.Dimension)
            .ThenByDescending(node => node.Part.NamedDevice is not null)
            .ThenByDescending(node => node.Part.IsNamedTransformer)
            .ThenBy(node => node.Part.IsLoad)
            .ToList();

        // Thousands of meters may share one spot, and each need not be compared with all the others.
        var spots = inOrder.DistinctBy(node => node.Shape is Point ? node.Part.Point : (object)node.Part);
        var all = new ShapeIndex(spots, reach);
        var found = new HashSet<ImportedComponent>();
        foreach (var node in inOrder)
        {
            var isPoint = node.Shape.Dimension == Dimension.Point;
            var others = all.Near(node.Shape).FindAll(found.Contains);
            node.Part.Links.AddRange(isPoint ? others.Take(1) : others.Where(other => !other.IsOpen));
            if (others.Count == 0 || !isPoint)
            {
                found.Add(node.Part);
                hubs.Add(node);
            }
        }
    }

    /// <summary>A line that ran through a switch would carry power past it.</summary>
    private List<PlacedPart> PartedAt(List<ImportedComponent> switches, PlacedPart line)
    {
        var along = new LengthIndexedLine(line.Shape);
        var cuts = switches
            .Select(hub => along.Project(new Coordinate(hub.Point!.Value.X, hub.Point.Value.Y)))
            .Where(at => at > 2 * reach && at < along.EndIndex - (2 * reach))
            .Order()
            .ToList();
        if (cuts.Count == 0)
        {
            return [line];
        }

        var shapes = cuts.Prepend(0).Zip(cuts.Append(along.EndIndex), along.ExtractLine).ToList();
        var parts = shapes.Select((_, index) => index == 0 ? line.Part : FurtherPartOf(line.Part, index + 1)).ToList();
        builder.AssumeOnce("A line that runs through a switch or a protective device is split there.");
        var equipment = line.Part.Equipment;
        foreach (var (part, shape) in parts.Zip(shapes))
        {
            var share = shape.Length / along.EndIndex;
            part.Point = GisParts.MiddleOf(shape);
            part.Equipment = equipment with
            {
                ROhm = equipment.ROhm * share,
                XOhm = equipment.XOhm * share,
                LengthKm = equipment.LengthKm * share,
                DamageChance = equipment.DamageChance is { } chance ? 1 - Math.Pow(1 - chance, share) : null,
            };
        }

        return [.. parts.Zip(shapes, (part, shape) => new PlacedPart(part, shape))];
    }

    private ImportedComponent FurtherPartOf(ImportedComponent line, int number) =>
        builder.Add(
            new ImportedComponent($"{line.Id} part {number}", line.Element, line.Kind)
            {
                Type = line.Type,
                Voltage = line.Voltage,
                IsOpen = line.IsOpen,
            }
        );

    private static IEnumerable<LineString> PiecesOf(Geometry shape) =>
        Enumerable
            .Range(0, shape.NumGeometries)
            .Select(shape.GetGeometryN)
            .OfType<LineString>()
            .Where(piece => !piece.IsEmpty);

    private static IEnumerable<Point> EndsOf(Geometry shape) =>
        PiecesOf(shape).SelectMany(piece => new[] { piece.StartPoint, piece.EndPoint });

    /// <summary>This is how OpenStreetMap draws a junction part way along two lines.</summary>
    private static IEnumerable<Point> SharedVertices(List<PlacedPart> lines) =>
        lines
            .SelectMany(line => line.Shape.Coordinates.Select(vertex => (vertex.X, vertex.Y)).Distinct())
            .CountBy(vertex => vertex)
            .Where(vertex => vertex.Value > 1)
            .Select(vertex => new Point(vertex.Key.X, vertex.Key.Y));

    private ImportedComponent Junction(Point at, ShapeIndex places)
    {
        var junction = builder.Add(
            new ImportedComponent($"junction {++junctions}", "junctions", Kinds.Bus)
            {
                IsNode = true,
                Point = new FilePoint(at.X, at.Y),
            }
        );
        hubs.Add(new PlacedPart(junction, at));
        places.AddPoint(hubs[^1]);
        return junction;
    }
}
