namespace Recovery.Grid;

/// <summary>
/// Which nodes have power with the switches in given positions, and by which way. It is the fast copy of the domain's
/// rule, and tests hold it to that. One thread owns it, and <see cref="Trace"/> allocates nothing.
/// </summary>
/// <param name="endsZone">The nodes at which the zone of a fault ends.</param>
internal sealed class Energization(SectionGraph graph, bool[] endsZone)
{
    private readonly int[] order = new int[graph.Count];
    private readonly int[] boundary = new int[graph.Count];
    private readonly bool[] isDark = new bool[graph.Count];
    private readonly bool[] isBoundary = new bool[graph.Count];
    private int reachedCount;
    private int liveCount;
    private int boundaryCount;

    public Energization(SectionGraph graph)
        : this(graph, graph.EndsZone) { }

    /// <summary>The nodes that have power, each after its supplier.</summary>
    public ReadOnlySpan<int> Live => order.AsSpan(0, liveCount);

    /// <summary>The live nodes, and then those that would have power if all were repaired.</summary>
    public ReadOnlySpan<int> Reached => order.AsSpan(0, reachedCount);

    /// <summary>The open devices next to a reached node. No other open device has any effect.</summary>
    public ReadOnlySpan<int> Boundary => boundary.AsSpan(0, boundaryCount);

    public bool[] IsLive { get; } = new bool[graph.Count];

    public bool[] IsReached { get; } = new bool[graph.Count];

    /// <summary>For a reached node; <see cref="Circuit.None"/> for a source.</summary>
    public int[] Suppliers { get; } = new int[graph.Count];

    /// <summary>The source of each reached node.</summary>
    public int[] Sources { get; } = new int[graph.Count];

    /// <summary>Do the reached nodes hold a loop, or join two sources?</summary>
    public bool IsMeshed { get; private set; }

    public Energization Trace(ReadOnlySpan<bool> isOpen, ReadOnlySpan<bool> isDamaged)
    {
        DarkenZones(isOpen, isDamaged);
        Array.Clear(IsReached);
        Array.Clear(isBoundary);
        reachedCount = 0;
        boundaryCount = 0;
        IsMeshed = false;

        var metDark = Spread(isOpen, passesDark: false);
        liveCount = reachedCount;
        IsReached.CopyTo(IsLive, 0);
        if (metDark)
        {
            Spread(isOpen, passesDark: true);
        }

        return this;
    }

    public double SumOverLive(double[] values)
    {
        var sum = 0.0;
        foreach (var node in Live)
        {
            sum += values[node];
        }

        return sum;
    }

    private void DarkenZones(ReadOnlySpan<bool> isOpen, ReadOnlySpan<bool> isDamaged)
    {
        var count = 0;
        var isInZone = IsLive.AsSpan();
        isInZone.Clear();
        isDamaged.CopyTo(isDark);
        for (var node = 0; node < isDamaged.Length; node++)
        {
            if (isDamaged[node] && !isOpen[node] && !graph.IsSwitch[node] && !graph.IsFuse[node])
            {
                isInZone[node] = true;
                order[count++] = node;
            }
        }

        for (var place = 0; place < count; place++)
        {
            foreach (var next in graph.Neighbours[order[place]])
            {
                if (!isInZone[next] && !isOpen[next] && !endsZone[next])
                {
                    isInZone[next] = true;
                    isDark[next] = true;
                    order[count++] = next;
                }
            }
        }
    }

    /// <returns>Did it stop at a dark node?</returns>
    private bool Spread(ReadOnlySpan<bool> isOpen, bool passesDark)
    {
        var metDark = false;
        foreach (var source in graph.Sources)
        {
            metDark |= Visit(source, Circuit.None, isOpen, passesDark);
        }

        for (var place = 0; place < reachedCount; place++)
        {
            var node = order[place];
            foreach (var next in graph.Neighbours[node])
            {
                if (IsReached[next])
                {
                    // A live node is gone through again for its dark neighbours, and then meets its own children.
                    var isOwnChild = IsLive[next] && passesDark && Suppliers[next] == node;
                    IsMeshed |= next != Suppliers[node] && !isOwnChild;
                }
                else
                {
                    metDark |= Visit(next, node, isOpen, passesDark);
                }
            }
        }

        return metDark;
    }

    /// <returns>Did it stop because the node is dark?</returns>
    private bool Visit(int node, int supplier, ReadOnlySpan<bool> isOpen, bool passesDark)
    {
        if (IsReached[node] || isBoundary[node])
        {
            return false;
        }

        if (isOpen[node])
        {
            isBoundary[node] = true;
            boundary[boundaryCount++] = node;
            return false;
        }

        if (isDark[node] && !passesDark)
        {
            return true;
        }

        IsReached[node] = true;
        Suppliers[node] = supplier;
        Sources[node] = supplier == Circuit.None ? node : Sources[supplier];
        order[reachedCount++] = node;
        return false;
    }
}
