using Recovery.Grid;

namespace Recovery.Rollout;

/// <summary>Which damage keeps each node dark, however it is fed and however the zones are made smaller.</summary>
internal sealed class FaultZones
{
    private readonly bool[] isDamaged;
    private readonly List<int>?[] faultsOfZone;

    /// <param name="isolates">The switches that can be opened to make a zone smaller.</param>
    public FaultZones(SectionGraph graph, bool[] isDamaged, bool[] isOpen, bool[] isolates)
    {
        this.isDamaged = isDamaged;
        faultsOfZone = new List<int>?[graph.Count];
        bool IsInside(int node) => !graph.EndsZone[node] && !isolates[node] && !isOpen[node];
        foreach (var fault in graph.Nodes.Where(node => isDamaged[node] && !graph.IsSwitch[node] && IsInside(node)))
        {
            var faults = faultsOfZone[fault] ?? [];
            faults.Add(fault);
            for (var frontier = new Stack<int>([fault]); frontier.TryPop(out var node);)
            {
                if (faultsOfZone[node] is null && IsInside(node))
                {
                    faultsOfZone[node] = faults;
                    Array.ForEach(graph.Neighbours[node], frontier.Push);
                }
            }
        }
    }

    /// <summary>The faults of the node's zone, and its own damage.</summary>
    public IEnumerable<int> DamageFor(int node) => (faultsOfZone[node] ?? []).Union(isDamaged[node] ? [node] : []);
}
