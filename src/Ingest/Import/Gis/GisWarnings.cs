using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Warns of what layers often hold that would let power past a fault.</summary>
internal static class GisWarnings
{
    public static void OfBypassedDevices(List<GisPart> nodes, NetworkBuilder builder)
    {
        var degrees = builder
            .Parts.SelectMany(part => part.Links.Distinct().SelectMany(other => new[] { part, other }))
            .Where(part => part.IsNode && (IsDevice(part) || part.IsNamedTransformer))
            .CountBy(part => part)
            .ToDictionary();

        // A transformer may end a line. One that only hangs on another point feeds nothing.
        bool IsBypassed(ImportedComponent part) =>
            degrees.GetValueOrDefault(part) < 2
            && !(part.Customers > 0)
            && (IsDevice(part) || (part.IsNamedTransformer && part.Links.Count > 0));

        var bypassed = nodes.Select(node => node.Part).Where(IsBypassed).Select(part => part.Id).ToList();
        if (bypassed.Count > 0)
        {
            builder.Warnings.Add(
                $"No power passes through {Words.Few(bypassed)}, so opening or damaging them cuts nothing. "
                    + "Lines must end at them, and no other device may stand on the same spot."
            );
        }
    }

    public static void OfRepeatedLayers(List<GisPart> lines, NetworkBuilder builder)
    {
        var layers = lines.ToLookup(line => line.Feature.Layer, line => line.Part.Point);
        var seen = new HashSet<FilePoint>();
        foreach (var layer in layers.Where(_ => layers.Count > 1))
        {
            var middles = layer
                .OfType<FilePoint>()
                .Select(at => new FilePoint(Math.Round(at.X, 6), Math.Round(at.Y, 6)))
                .ToList();
            if (2 * middles.Count(seen.Contains) > middles.Count)
            {
                builder.Warnings.Add(
                    $"{layer.Key.Where}: most of its lines are in another layer too, and each backs the other up. "
                        + "If it is a copy, leave it out."
                );
            }

            seen.UnionWith(middles);
        }
    }

    private static bool IsDevice(ImportedComponent part) => part.PartsLines || part.NamedDevice is not null;
}
