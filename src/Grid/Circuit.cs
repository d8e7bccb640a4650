namespace Recovery.Grid;

/// <summary>A network's elements and links, with its switches in their normal positions. It never changes.</summary>
internal sealed class Circuit
{
    public const int None = -1;

    /// <param name="neighbours">For each element. A link stands on both its sides.</param>
    public Circuit(Element[] elements, int[][] neighbours)
    {
        Elements = elements;
        Neighbours = neighbours;
        Sources = [.. Enumerable.Range(0, Count).Where(index => elements[index].IsSource)];
        NormallyOpen = Array.ConvertAll(elements, element => element.IsNormallyOpen);
        NormalSuppliers = FindSuppliers();
    }

    public Element[] Elements { get; }

    public int[][] Neighbours { get; }

    public int[] Sources { get; }

    public bool[] NormallyOpen { get; }

    /// <summary>The neighbour from which each element normally has its power, or <see cref="None"/>.</summary>
    public int[] NormalSuppliers { get; }

    public int Count => Elements.Length;

    /// <summary>With nothing damaged.</summary>
    public FlowReport NormalFlow => field ??= FlowReport.Of(this, NormallyOpen);

    private int[] FindSuppliers()
    {
        var suppliers = Enumerable.Repeat(None, Count).ToArray();
        var frontier = new Queue<int>(Sources.Where(source => !NormallyOpen[source]));
        while (frontier.TryDequeue(out var index))
        {
            foreach (var next in Neighbours[index])
            {
                if (suppliers[next] == None && !NormallyOpen[next] && !Elements[next].IsSource)
                {
                    suppliers[next] = index;
                    frontier.Enqueue(next);
                }
            }
        }

        return suppliers;
    }
}
