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
        NormalSuppliers = [.. Enumerable.Repeat(None, Count)];
        NormalFeeders = [.. NormalSuppliers];
        IsInMesh = new bool[Count];
        TraceNormalState();
    }

    public Element[] Elements { get; }

    public int[][] Neighbours { get; }

    public int[] Sources { get; }

    public bool[] NormallyOpen { get; }

    /// <summary>The neighbour from which each element normally has its power, or <see cref="None"/>.</summary>
    public int[] NormalSuppliers { get; }

    /// <summary>
    /// For each element, the first of the sources that it is normally joined to, or <see cref="None"/>.
    /// </summary>
    public int[] NormalFeeders { get; }

    /// <summary>Does each element normally lie on a loop, between two sources, or on the way to either?</summary>
    public bool[] IsInMesh { get; }

    public int Count => Elements.Length;

    public SectionGraph Sections => field ??= new SectionGraph(this, NormallyOpen);

    /// <summary>With nothing damaged.</summary>
    public FlowReport NormalFlow => field ??= FlowReport.Of(this, NormallyOpen);

    /// <summary>
    /// The elements that are <see cref="IsInMesh"/>, unless the load flow of their normal state fails.
    /// </summary>
    public IEnumerable<int> JudgedMesh =>
        Enumerable.Range(0, Count).Where(index => IsInMesh[index] && !NormalFlow.HasFailedAt(index));

    /// <summary>These elements alone, numbered anew in the same order.</summary>
    /// <param name="elements">In ascending order.</param>
    public Circuit PartWith(int[] elements)
    {
        int[] NeighboursOf(int index) =>
            [.. Neighbours[index].Select(next => Array.BinarySearch(elements, next)).Where(place => place >= 0)];

        return new(Array.ConvertAll(elements, index => Elements[index]), Array.ConvertAll(elements, NeighboursOf));
    }

    private void TraceNormalState()
    {
        var tree = new SpanningTree(this);
        foreach (var source in Sources.Where(source => !NormallyOpen[source] && NormalFeeders[source] == None))
        {
            tree.Trace(source, NormallyOpen);
            foreach (var index in tree.Reached)
            {
                NormalSuppliers[index] = tree.Suppliers[index];
                NormalFeeders[index] = source;
            }

            foreach (var (one, other) in tree.LoopLinks)
            {
                MarkWayToSource(one);
                MarkWayToSource(other);
            }
        }
    }

    private void MarkWayToSource(int from)
    {
        for (var index = from; index != None && !IsInMesh[index]; index = NormalSuppliers[index])
        {
            IsInMesh[index] = true;
        }
    }
}
