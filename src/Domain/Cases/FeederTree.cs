namespace Recovery.Domain;

/// <summary>
/// Which components lie behind which, with the switches as the case has them. In a mesh each lies behind its neighbour
/// that is the fewest links from a source.
/// </summary>
internal sealed class FeederTree
{
    private const int Unreached = -1;

    private readonly Network network;
    private readonly int[] suppliers;
    private readonly int[] depths;

    public FeederTree(Network network)
    {
        this.network = network;
        suppliers = [.. network.Components.Select(_ => Unreached)];
        depths = [.. suppliers];
        var frontier = new Queue<int>(network.Sources);
        foreach (var source in network.Sources)
        {
            depths[source] = 0;
        }

        while (frontier.TryDequeue(out var index))
        {
            foreach (var next in network.Components[index].IsOpen ? [] : network.NeighboursOf(index))
            {
                if (depths[next] == Unreached)
                {
                    depths[next] = depths[index] + 1;
                    suppliers[next] = index;
                    frontier.Enqueue(next);
                }
            }
        }
    }

    public int DepthOf(int index) => depths[index];

    /// <summary>For each component, the customers at and behind it.</summary>
    public double[] CustomersBehind => field ??= SumCustomers();

    /// <summary>The component, and then all behind it, the nearest first.</summary>
    public IEnumerable<int> AtAndBehind(int component)
    {
        var frontier = new Queue<int>([component]);
        while (frontier.TryDequeue(out var index))
        {
            yield return index;
            foreach (var next in network.NeighboursOf(index))
            {
                if (suppliers[next] == index)
                {
                    frontier.Enqueue(next);
                }
            }
        }
    }

    private double[] SumCustomers()
    {
        var sums = network.Components.Select(component => component.Customers).ToArray();
        var supplied = Enumerable.Range(0, sums.Length).Where(index => suppliers[index] != Unreached);
        foreach (var index in supplied.OrderByDescending(DepthOf))
        {
            sums[suppliers[index]] += sums[index];
        }

        return sums;
    }
}
