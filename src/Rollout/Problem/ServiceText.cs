using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Whom a job serves where there are several networks, or needs.</summary>
internal sealed class ServiceText(WorkableJobs work)
{
    private const int DependentsNamed = 3;

    private OutageGraph Graph => work.Graph;

    private bool[] Now => field ??= Graph.InServiceIf(_ => false);

    private bool[] InTheEnd => field ??= Graph.InServiceIf(_ => true);

    /// <summary>As in "Restores the Hill pump, and water for 3,200." Null if none depend on it alone.</summary>
    public string? Of(int job)
    {
        var node = work.NodeOf[job];
        var after = Graph.InServiceIf(other => other == node);
        var without = Graph.InServiceIf(other => other != node);
        string?[] sentences =
        [
            Listing(other => after[other] && !Now[other]) is { } restored ? $"Restores {restored}." : null,
            Listing(other => InTheEnd[other] && !without[other] && !after[other]) is { } later
                ? $"With other repairs, it restores {later}."
                : null,
        ];
        return sentences is [null, null] ? null : string.Join(' ', sentences.OfType<string>());
    }

    private static string NameOf(Component part) =>
        Kinds.BuiltIn.Contains(part.Kind) || part.Id.Value.Contains(part.Kind, StringComparison.OrdinalIgnoreCase)
            ? part.Id.Value
            : $"the {part.Id} {part.Kind}";

    private string? Listing(Func<int, bool> isCounted)
    {
        var nodes = Graph.Nodes.Where((_, node) => isCounted(node)).ToList();
        var named = nodes.Select(node => node.Need?.Of).OfType<Component>().Select(NameOf).Distinct().ToList();
        var served =
            from node in nodes
            where node.Customers > 0
            group node.Customers by node.Network into network
            orderby network.Key
            select $"{network.Key} for {Words.Number(network.Sum())}";
        string[] more = named.Count > DependentsNamed ? [$"{named.Count - DependentsNamed} more"] : [];
        List<string> parts = [.. named.Take(DependentsNamed), .. more, .. served];
        return parts switch
        {
            [] => null,
            [var only] => only,
            _ => $"{string.Join(", ", parts[..^1])}, and {parts[^1]}",
        };
    }
}
