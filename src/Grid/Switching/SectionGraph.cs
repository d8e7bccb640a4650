namespace Recovery.Grid;

/// <summary>
/// A circuit as switching sees it. Each device (a switch, a protective device, or anything else that is or was open) is
/// a node. So is each section: a group of other elements with no device between them.
/// </summary>
internal sealed class SectionGraph
{
    private readonly List<int> firstElements = [];
    private readonly bool[] isDevice;
    private readonly bool hasProtection;

    /// <summary>For a fuse, the node on its normal side; none for any other.</summary>
    private readonly int[] guardedFrom;

    /// <param name="isOpen">For each element.</param>
    public SectionGraph(Circuit circuit, bool[] isOpen)
        : this(circuit, isOpen, Array.Exists(circuit.Elements, element => element.IsProtective)) { }

    private SectionGraph(Circuit circuit, bool[] isOpen, bool hasProtection)
    {
        Circuit = circuit;
        this.hasProtection = hasProtection;
        isDevice =
        [
            .. circuit.Elements.Select(
                (element, index) => element.IsSwitch || element.IsProtective || element.IsNormallyOpen || isOpen[index]
            ),
        ];
        NodeOf = NumberNodes();
        var firsts = firstElements.ConvertAll(index => circuit.Elements[index]);

        Devices = [.. Nodes.Where(node => isDevice[ElementOf(node)])];
        Sources = [.. circuit.Sources.Select(source => NodeOf[source]).Distinct()];
        Neighbours = LinkNodes();
        IsSwitch = [.. firsts.Select(element => element.IsSwitch)];
        IsFuse = [.. firsts.Select(element => element.IsProtective && !element.IsSwitch)];
        EndsZone = [.. firsts.Select(element => hasProtection ? element.IsProtective : element.IsSwitch)];
        NormallyOpen = [.. firsts.Select(element => element.IsNormallyOpen)];
        var suppliers = Nodes.Select(node => IsFuse[node] ? circuit.NormalSuppliers[ElementOf(node)] : Circuit.None);
        guardedFrom = [.. suppliers.Select(supplier => supplier < 0 ? Circuit.None : NodeOf[supplier])];
    }

    public Circuit Circuit { get; }

    public int Count => firstElements.Count;

    public IEnumerable<int> Nodes => Enumerable.Range(0, Count);

    /// <summary>For each element.</summary>
    public int[] NodeOf { get; }

    public int[] Devices { get; }

    public int[] Sources { get; }

    /// <summary>A tie with both ends in one section lists that section twice.</summary>
    public int[][] Neighbours { get; }

    public bool[] IsSwitch { get; }

    /// <summary>A protective device that cannot be switched.</summary>
    public bool[] IsFuse { get; }

    /// <summary>A protective device; or any switch, in a network that has none.</summary>
    public bool[] EndsZone { get; }

    public bool[] NormallyOpen { get; }

    /// <summary>With these elements as nodes of their own too. Nearly always they are so already.</summary>
    public SectionGraph WithDevices(bool[] isNode)
    {
        var isSame = Enumerable.Range(0, isNode.Length).All(index => isDevice[index] || !isNode[index]);
        return isSame ? this : new SectionGraph(Circuit, [.. isDevice.Zip(isNode, (own, more) => own || more)]);
    }

    /// <inheritdoc cref="Circuit.PartWith"/>
    public SectionGraph PartWith(int[] elements) =>
        new(Circuit.PartWith(elements), Array.ConvertAll(elements, index => isDevice[index]), hasProtection);

    /// <summary>A device's element, or the first of a section's.</summary>
    public int ElementOf(int node) => firstElements[node];

    /// <summary>
    /// Would this node clear a fault behind it when it is fed from there? Only a fuse that is fed from its normal side
    /// is trusted with that. Whatever can be opened must be.
    /// </summary>
    public bool Guards(int node, int from) => from != Circuit.None && guardedFrom[node] == from;

    /// <summary>The node of the nearest fuse on an element's normal way to its source, or none.</summary>
    public int FuseBefore(int element)
    {
        do
        {
            element = Circuit.NormalSuppliers[element];
        } while (element != Circuit.None && !IsFuse[NodeOf[element]]);

        return element == Circuit.None ? Circuit.None : NodeOf[element];
    }

    /// <summary>The nodes that hold any of these elements.</summary>
    public bool[] NodesWith(IEnumerable<int> elements)
    {
        var flags = new bool[Count];
        foreach (var element in elements)
        {
            flags[NodeOf[element]] = true;
        }

        return flags;
    }

    /// <summary>The sum for each node of a figure of its elements.</summary>
    public double[] Sum(Func<int, double> ofElement)
    {
        var sums = new double[Count];
        for (var element = 0; element < NodeOf.Length; element++)
        {
            sums[NodeOf[element]] += ofElement(element);
        }

        return sums;
    }

    private int[] NumberNodes()
    {
        var nodeOf = Enumerable.Repeat(Circuit.None, Circuit.Count).ToArray();
        var frontier = new Stack<int>();
        for (var first = 0; first < nodeOf.Length; first++)
        {
            if (nodeOf[first] != Circuit.None)
            {
                continue;
            }

            nodeOf[first] = Count;
            firstElements.Add(first);
            frontier.Push(first);
            while (frontier.TryPop(out var index) && !isDevice[index])
            {
                foreach (var next in Circuit.Neighbours[index])
                {
                    if (nodeOf[next] == Circuit.None && !isDevice[next])
                    {
                        nodeOf[next] = nodeOf[first];
                        frontier.Push(next);
                    }
                }
            }
        }

        return nodeOf;
    }

    private int[][] LinkNodes()
    {
        var links = Nodes.Select(_ => new List<int>(2)).ToArray();
        for (var index = 0; index < NodeOf.Length; index++)
        {
            foreach (var next in Circuit.Neighbours[index])
            {
                if (NodeOf[next] != NodeOf[index])
                {
                    links[NodeOf[index]].Add(NodeOf[next]);
                }
            }
        }

        return Array.ConvertAll(links, nodes => nodes.ToArray());
    }
}
