using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Joins lines to the points that their properties name.</summary>
internal sealed class IdJoiner(List<GisPart> nodes, NetworkBuilder builder, ImportOptions options)
{
    private static readonly string[] Ends = ["from", "to"];

    private Dictionary<string, ImportedComponent> named = [];

    public static bool NamesItsEnds(GisPart line) => Array.TrueForAll(Ends, end => line.Row.Text(end) is not null);

    public void Join(List<GisPart> lines)
    {
        var wanted = lines.SelectMany(line => Ends.Select(end => KeyOf(line.Row.Text(end))!)).ToHashSet();
        named = NodesByName(wanted);
        foreach (var line in lines)
        {
            foreach (var end in Ends)
            {
                var name = KeyOf(line.Row.Text(end))!;
                if (nodes.Count == 0 && !named.ContainsKey(name))
                {
                    named[name] = NodeAt(line, name, isStart: end == "from");
                }

                if (named.TryGetValue(name, out var node))
                {
                    line.Part.Links.Add(node);
                }
                else
                {
                    line.Row.Bad<string>(
                        end,
                        $"is not the id of a point. Correct it, or set {builder.Wording.Columns("id=PROPERTY")}."
                    );
                }
            }
        }
    }

    /// <summary>A point that nothing joins may name the one that it hangs on.</summary>
    public void HangLoosePoints()
    {
        var joined = builder.Parts.SelectMany(part => part.Links).ToHashSet();
        foreach (var node in nodes.Where(node => node.Part.Links.Count == 0 && !joined.Contains(node.Part)))
        {
            if (named.GetValueOrDefault(KeyOf(node.Row.Text("at")) ?? "") is { } bus && bus != node.Part)
            {
                node.Part.Links.Add(bus);
            }
        }
    }

    /// <summary>By id; or by another property, if the lines name that one. Layers may count their ids alike.</summary>
    private Dictionary<string, ImportedComponent> NodesByName(HashSet<string> wanted)
    {
        var likeliestFirst = nodes
            .GroupBy(node => node.Feature.Layer)
            .OrderByDescending(layer => layer.Count(node => wanted.Contains(KeyOf(node.Part.Id)!)))
            .ToList();
        var byId = Index(likeliestFirst.SelectMany(layer => layer), node => node.Part.Id);
        if (wanted.All(byId.ContainsKey) || options.Columns.ContainsKey("id"))
        {
            return byId;
        }

        foreach (var layer in likeliestFirst)
        {
            foreach (var (index, heading) in layer.Key.Headings.Index())
            {
                var byProperty = Index(layer, node => node.Feature.CellAt(index));
                if (wanted.All(byProperty.ContainsKey))
                {
                    builder.Assumed.Add($"Lines name their ends by the points' {Words.Quote(heading)}.");
                    return byProperty;
                }
            }
        }

        return byId;
    }

    /// <summary>With no layer of points, the lines' ends are the nodes.</summary>
    private ImportedComponent NodeAt(GisPart line, string name, bool isStart)
    {
        var at = line.Feature.Shape?.Coordinates[isStart ? 0 : ^1];
        var node = new ImportedComponent(name, "nodes", Kinds.Bus) { IsNode = true };
        node.Point = at is null ? null : new FilePoint(at.X, at.Y);
        return builder.Add(node);
    }

    private static Dictionary<string, ImportedComponent> Index(IEnumerable<GisPart> some, Func<GisPart, string?> nameOf)
    {
        var index = new Dictionary<string, ImportedComponent>();
        foreach (var node in some)
        {
            if (KeyOf(nameOf(node)) is { } key)
            {
                index.TryAdd(key, node.Part);
            }
        }

        return index;
    }

    /// <summary>A program that kept the ids as numbers writes 7 as 7.0.</summary>
    private static string? KeyOf(string? name) =>
        name is [.. var whole, '.', '0'] && !whole.AsSpan().ContainsAnyExceptInRange('0', '9') ? whole : name?.Trim();
}
