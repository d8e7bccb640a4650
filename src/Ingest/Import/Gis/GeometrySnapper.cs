using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Quadtree;
using NetTopologySuite.LinearReferencing;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Joins lines and points by where they lie.</summary>
/// <param name="reach">In the coordinates' unit.</param>
internal sealed class GeometrySnapper(double reach, NetworkBuilder builder)
{
    private readonly Quadtree<(ImportedComponent Part, Geometry Shape)> hubs = new();
    private readonly Quadtree<(ImportedComponent Part, Geometry Shape)> wires = new();
    private readonly List<(ImportedComponent Part, Geometry Shape)> places = [];
    private int junctions;

    public void Join(
        List<(ImportedComponent Part, Geometry Shape)> nodes,
        List<(ImportedComponent Part, Geometry Shape)> lines
    )
    {
        AddHubs(nodes);
        lines = nodes.Exists(node => node.Part.IsOpen) ? [.. lines.SelectMany(PartedAtOpenSwitches)] : lines;
        lines.ForEach(line => wires.Insert(line.Shape.EnvelopeInternal, line));
        foreach (var (line, shape) in lines)
        {
            JoinEnds(line, shape);
        }

        foreach (var vertex in SharedVertices(lines).Where(vertex => !Near(hubs, vertex).Any()))
        {
            Junction(vertex);
        }

        // A tap or a pole may stand anywhere along a line.
        foreach (var (hub, shape) in places.Where(place => place.Shape.Dimension == Dimension.Point))
        {
            foreach (var line in Near(wires, shape).Where(line => !line.Links.Contains(hub)))
            {
                line.Links.Add(hub);
            }
        }
    }

    /// <summary>Where lines name their ends, a load or a source that none names belongs to the point under it.</summary>
    public void AttachUnnamed(List<(ImportedComponent Part, Geometry Shape)> nodes)
    {
        var named = builder.Parts.SelectMany(part => part.Links).ToHashSet();
        var unnamed = nodes.FindAll(node => node.Part.Links.Count == 0 && !named.Contains(node.Part));
        foreach (var node in nodes.Where(node => unnamed.Count > 0 && named.Contains(node.Part)))
        {
            hubs.Insert(node.Shape.EnvelopeInternal, node);
        }

        unnamed.ForEach(node => node.Part.Links.AddRange(Near(hubs, node.Shape).Take(1)));
        if (unnamed.Count(node => node.Part.Links.Count > 0) is > 0 and var count)
        {
            builder.Assumed.Add($"{Words.Count(count, "point")} that no line names: each joins the point under it.");
        }
    }

    /// <summary>Of several things at one spot the lines meet at the switch, so that an open one parts them.</summary>
    private void AddHubs(List<(ImportedComponent Part, Geometry Shape)> nodes)
    {
        var inOrder = nodes
            .OrderByDescending(node => node.Part.IsOpen)
            .ThenBy(node => node.Shape.Dimension)
            .ThenBy(node => node.Part.IsLoad);
        foreach (var node in inOrder)
        {
            var isPoint = node.Shape.Dimension == Dimension.Point;
            var others = Near(hubs, node.Shape).ToList();
            node.Part.Links.AddRange(isPoint ? others.Take(1) : others.Where(other => !other.IsOpen));
            if (others.Count == 0 || !isPoint)
            {
                hubs.Insert(node.Shape.EnvelopeInternal, node);
                places.Add(node);
            }
        }
    }

    /// <summary>A line that ran through an open switch would carry power past it.</summary>
    private List<(ImportedComponent Part, Geometry Shape)> PartedAtOpenSwitches(
        (ImportedComponent Part, Geometry Shape) line
    )
    {
        var along = new LengthIndexedLine(line.Shape);
        var cuts = Near(hubs, line.Shape)
            .Where(hub => hub.IsOpen)
            .Select(hub => along.Project(new Coordinate(hub.Point!.Value.X, hub.Point.Value.Y)))
            .Where(at => at > 2 * reach && at < along.EndIndex - (2 * reach))
            .Order()
            .ToList();
        if (cuts.Count == 0)
        {
            return [line];
        }

        var shapes = cuts.Prepend(0).Zip(cuts.Append(along.EndIndex), along.ExtractLine).ToList();
        var parts = shapes.Select((_, index) => index == 0 ? line.Part : PieceOf(line.Part, index + 1)).ToList();
        builder.Assumed.Add($"{Words.Plain(line.Part.Id)} runs through an open switch, and is split there.");
        var equipment = line.Part.Equipment;
        foreach (var (part, shape) in parts.Zip(shapes))
        {
            var share = shape.Length / along.EndIndex;
            part.Point = GisParts.MiddleOf(shape);
            part.Equipment = equipment with { ROhm = equipment.ROhm * share, XOhm = equipment.XOhm * share };
        }

        return [.. parts.Zip(shapes)];
    }

    private ImportedComponent PieceOf(ImportedComponent line, int number) =>
        builder.Add(
            new ImportedComponent($"{line.Id} part {number}", line.Element, line.Kind)
            {
                Type = line.Type,
                Voltage = line.Voltage,
                IsOpen = line.IsOpen,
            }
        );

    private void JoinEnds(ImportedComponent line, Geometry shape)
    {
        var ends = Enumerable
            .Range(0, shape.NumGeometries)
            .Select(shape.GetGeometryN)
            .OfType<LineString>()
            .Where(piece => !piece.IsEmpty)
            .SelectMany(piece => new[] { piece.StartPoint, piece.EndPoint });
        foreach (var end in ends)
        {
            if (Near(hubs, end).FirstOrDefault() is { } hub)
            {
                line.Links.Add(hub);
            }
            else if (Near(wires, end).Any(other => other != line))
            {
                line.Links.Add(Junction(end));
            }
        }
    }

    /// <summary>This is how OpenStreetMap draws a junction part way along two lines.</summary>
    private static IEnumerable<Point> SharedVertices(List<(ImportedComponent Part, Geometry Shape)> lines) =>
        lines
            .SelectMany(line => line.Shape.Coordinates.Select(vertex => (vertex.X, vertex.Y)).Distinct())
            .CountBy(vertex => vertex)
            .Where(vertex => vertex.Value > 1)
            .Select(vertex => new Point(vertex.Key.X, vertex.Key.Y));

    private ImportedComponent Junction(Point at)
    {
        var junction = builder.Add(
            new ImportedComponent($"junction {++junctions}", "junctions", Kinds.Bus)
            {
                IsNode = true,
                Point = new FilePoint(at.X, at.Y),
            }
        );
        hubs.Insert(at.EnvelopeInternal, (junction, at));
        places.Add((junction, at));
        return junction;
    }

    /// <summary>The nearest first, and a point before an area that holds it.</summary>
    private IEnumerable<ImportedComponent> Near(
        Quadtree<(ImportedComponent Part, Geometry Shape)> index,
        Geometry shape
    )
    {
        var around = shape.EnvelopeInternal.Copy();
        around.ExpandBy(reach);
        return from other in index.Query(around)
               where around.Intersects(other.Shape.EnvelopeInternal)
               let distance = other.Shape.Distance(shape)
               where distance <= reach
               orderby other.Shape.Dimension, distance
               select other.Part;
    }
}
