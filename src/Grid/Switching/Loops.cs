namespace Recovery.Grid;

/// <summary>
/// Finds loops that the normal state does not have. A way from one source to another counts as a loop.
/// </summary>
internal sealed class Loops(SectionGraph graph)
{
    private readonly int[] leaders = new int[graph.Count];
    private readonly bool[] isJoined = new bool[graph.Count];

    /// <returns>A closed tie that lies on a loop, or <see cref="Circuit.None"/>.</returns>
    public int FindClosedTie(ReadOnlySpan<bool> isOpen)
    {
        Array.Clear(isJoined);
        for (var node = 0; node < leaders.Length; node++)
        {
            leaders[node] = node;
        }

        foreach (var source in graph.Sources)
        {
            leaders[source] = graph.Sources[0];
        }

        for (var node = 0; node < leaders.Length; node++)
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
            if (isJoined[next])
            {
                closesLoop |= LeaderOf(next) == LeaderOf(node);
                leaders[LeaderOf(node)] = LeaderOf(next);
            }
        }

        isJoined[node] = true;
        return closesLoop;
    }

    private int LeaderOf(int node)
    {
        while (leaders[node] != node)
        {
            leaders[node] = leaders[leaders[node]];
            node = leaders[node];
        }

        return node;
    }
}
