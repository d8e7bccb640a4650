namespace Recovery.Grid;

/// <summary>
/// Finds loops that the normal state does not have. A way from one source to another counts as a loop.
/// </summary>
internal sealed class Loops(SectionGraph graph)
{
    private readonly DisjointSets joined = new(graph.Count);
    private readonly bool[] isTaken = new bool[graph.Count];

    /// <returns>A closed tie that lies on a loop, or <see cref="Circuit.None"/>.</returns>
    public int FindClosedTie(ReadOnlySpan<bool> isOpen)
    {
        Array.Clear(isTaken);
        joined.Clear();
        foreach (var source in graph.Sources)
        {
            joined.Join(source, graph.Sources[0]);
        }

        for (var node = 0; node < graph.Count; node++)
        {
            if (!isOpen[node] && !graph.NormallyOpen[node])
            {
                Join(node);
            }
        }

        foreach (var device in graph.Devices)
        {
            if (!isOpen[device] && graph.NormallyOpen[device] && Join(device))
            {
                return device;
            }
        }

        return Circuit.None;
    }

    /// <returns>Does the node close a loop?</returns>
    private bool Join(int node)
    {
        var closesLoop = false;
        foreach (var next in graph.Neighbours[node])
        {
            if (isTaken[next])
            {
                closesLoop |= !joined.Join(node, next);
            }
        }

        isTaken[node] = true;
        return closesLoop;
    }
}
