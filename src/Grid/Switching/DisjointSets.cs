namespace Recovery.Grid;

/// <summary>Which nodes have been joined to each other. It allocates nothing after it is made.</summary>
internal sealed class DisjointSets
{
    private readonly int[] leaders;
    private readonly int[] sizes;

    public DisjointSets(int count)
    {
        leaders = new int[count];
        sizes = new int[count];
        Clear();
    }

    /// <summary>Puts each node into a set of its own.</summary>
    public void Clear()
    {
        Array.Fill(sizes, 1);
        for (var node = 0; node < leaders.Length; node++)
        {
            leaders[node] = node;
        }
    }

    /// <summary>The one node that stands for the set.</summary>
    public int LeaderOf(int node)
    {
        while (leaders[node] != node)
        {
            leaders[node] = leaders[leaders[node]];
            node = leaders[node];
        }

        return node;
    }

    public int SizeOf(int node) => sizes[LeaderOf(node)];

    /// <returns>False if they were in one set already.</returns>
    public bool Join(int one, int other)
    {
        var joining = LeaderOf(one);
        var leader = LeaderOf(other);
        if (joining == leader)
        {
            return false;
        }

        leaders[joining] = leader;
        sizes[leader] += sizes[joining];
        return true;
    }
}
