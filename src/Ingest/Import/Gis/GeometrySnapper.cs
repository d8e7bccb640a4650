using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Quadtree;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Joins lines and points by where they lie.</summary>
/// <param name="reach">In the coordinates' unit.</param>
internal sealed class GeometrySnapper(
    List<(ImportedComponent Part, Geometry Shape)> nodes,
    List<(ImportedComponent Part, Geometry Shape)> lines,
    double reach,
    NetworkBuilder builder
)
{
    private readonly Quadtree<(ImportedComponent Part, Geometry Shape)> hubs = new();
    private int junctions;

    public void Join()
    {
        // Of several things at one spot the lines meet at the switch, so that an open one parts them.
        var places = new List<(ImportedComponent Part, Geometry Shape)>();
        foreach (
            var node in nodes
                .OrderByDescending(node => node.Part.IsOpen)
                .ThenBy(node => node.Shape.Dimension)
                .ThenBy(node => node.Part.IsLoad)
        )
        {
            if (Near(hubs, node.Shape).ToList() is [_, ..] others)
            {
                node.Part.Links.AddRange(
                    node.Shape.Dimension == Dimension.Point ? others.Take(1) : others.Where(other => !other.IsOpen)
                );
            }

            if (node.Part.Links.Count == 0 || node.Shape.Dimension != Dimension.Point)
            {
                hubs.Insert(node.Shape.EnvelopeInternal, node);
                places.Add(node);
            }
        }

        var wires = new Quadtree<(ImportedComponent Part, Geometry Shape)>();
        lines.ForEach(line => wires.Insert(line.Shape.EnvelopeInternal, line));
        foreach (var (line, shape) in lines)
        {
            foreach (
                var end in Enumerable
                    .Range(0, shape.NumGeometries)
                    .Select(shape.GetGeometryN)
                    .OfType<LineString>()
                    .Where(piece => !piece.IsEmpty)
                    .SelectMany(piece => new[] { piece.StartPoint, piece.EndPoint })
            )
            {
                if (Near(hubs, end).FirstOrDefault() is { } hub)
                {
                    line.Links.Add(hub);
                }
                else if (Near(wires, end).Any(other => other != line))
                {
                    line.Links.Add(Junction(end, places));
                }
            }
        }

        foreach (var vertex in SharedVertices().Where(vertex => !Near(hubs, vertex).Any()))
        {
            Junction(vertex, places);
        }

        // A tap or a pole may stand anywhere along a line.
        foreach (var (hub, shape) in places.Where(place => place.Shape.Dimension == Dimension.Point))
        {
            foreach (var line in Near(wires, shape).Where(line => !line.Links.Contains(hub)))
            {
                line.Links.Add(hub);
                if (hub.IsOpen)
                {
                    builder.Warnings.Add(
                        $"The open switch {hub.Id} stands part way along {line.Id}, and does not part it. "
                            + "Split the line there."
                    );
                }
            }
        }
    }

    /// <summary>This is how OpenStreetMap draws a junction part way along two lines.</summary>
    private IEnumerable<Point> SharedVertices() =>
        lines
            .SelectMany(line => line.Shape.Coordinates.Select(vertex => (vertex.X, vertex.Y)).Distinct())
            .CountBy(vertex => vertex)
            .Where(vertex => vertex.Value > 1)
            .Select(vertex => new Point(vertex.Key.X, vertex.Key.Y));

    private ImportedComponent Junction(Point at, List<(ImportedComponent, Geometry)> places)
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
