namespace Recovery.Grid;

/// <summary>
/// The load that draws more than usual when it has power, because it has long been dark. It is picked up block by
/// block: a block is what lies behind one switch that can be moved, up to the next ones.
/// </summary>
internal sealed class ColdLoad
{
    private const int SeveralBlocks = -2;

    private readonly Circuit circuit;

    /// <param name="limits">Those for the usual load.</param>
    /// <param name="factors">For each element; 1 where its load is not cold.</param>
    /// <param name="isOperable">For each element.</param>
    public ColdLoad(Circuit circuit, OperatingLimits limits, double[] factors, bool[] isOperable)
    {
        this.circuit = circuit;
        Factors = factors;
        Blocks = FindBlocks(isOperable);
        Limits = WithoutSpurs(limits);
    }

    private ColdLoad(Circuit circuit, double[] factors, int[] blocks, OperatingLimits limits)
    {
        this.circuit = circuit;
        Factors = factors;
        Blocks = blocks;
        Limits = limits;
    }

    public double[] Factors { get; }

    /// <summary>For each element, a number that only those of its block have.</summary>
    public int[] Blocks { get; }

    /// <summary>Those that picking up fewer blocks at a time can help to keep.</summary>
    public OperatingLimits Limits { get; }

    public bool IsAt(int element) => Factors[element] != 1 && circuit.Elements[element].HasLoad;

    /// <inheritdoc cref="OperatingLimits.ForPart"/>
    public ColdLoad ForPart(Circuit part, int[] elements) =>
        new(
            part,
            Array.ConvertAll(elements, index => Factors[index]),
            Array.ConvertAll(elements, index => Blocks[index]),
            Limits.ForPart(part, elements)
        );

    private int[] FindBlocks(bool[] isOperable)
    {
        bool Begins(int element, int from) =>
            circuit.NormallyOpen[element] || (isOperable[element] && circuit.NormalSuppliers[element] == from);

        var blocks = Enumerable.Repeat(Circuit.None, circuit.Count).ToArray();
        var frontier = new Stack<int>();
        foreach (var first in Enumerable.Range(0, circuit.Count).Where(element => blocks[element] == Circuit.None))
        {
            blocks[first] = first;
            frontier.Push(first);
            while (frontier.TryPop(out var element))
            {
                foreach (var next in circuit.Neighbours[element])
                {
                    if (blocks[next] == Circuit.None && !Begins(next, element) && !Begins(element, next))
                    {
                        blocks[next] = first;
                        frontier.Push(next);
                    }
                }
            }
        }

        return blocks;
    }

    /// <summary>
    /// A spur, such as a service transformer, carries the same whenever and from wherever its block is picked up. Its
    /// voltage does depend on the way, so that limit stays wherever the normal way keeps it.
    /// </summary>
    private OperatingLimits WithoutSpurs(OperatingLimits limits)
    {
        var flow = new LoadFlow(circuit, keepsEveryElement: true, Factors);
        var normal = FlowReport.Of(circuit, circuit.NormallyOpen, flow);
        var eased = limits.Copy();
        foreach (var spur in FindSpurs())
        {
            eased.MaxCurrents[spur] = double.PositiveInfinity;
            eased.MinVoltages[spur] = normal.Voltages[spur] >= limits.MinVoltages[spur] ? limits.MinVoltages[spur] : 0;
        }

        return eased;
    }

    /// <summary>The elements that lead to the load of just one block, however the switches stand.</summary>
    private IEnumerable<int> FindSpurs()
    {
        var links = Array.ConvertAll(circuit.Neighbours, neighbours => neighbours.Length);
        var served = Blocks.Select((block, index) => circuit.Elements[index].HasLoad ? block : Circuit.None).ToArray();
        bool IsLeaf(int element) => links[element] == 1 && !circuit.Elements[element].IsSource;

        var leaves = new Stack<int>(Enumerable.Range(0, circuit.Count).Where(IsLeaf));
        while (leaves.TryPop(out var leaf))
        {
            links[leaf] = 0;
            if (served[leaf] != SeveralBlocks)
            {
                yield return leaf;
            }

            foreach (var stem in circuit.Neighbours[leaf].Where(next => links[next] > 0))
            {
                served[stem] = Together(served[stem], served[leaf]);
                links[stem]--;
                if (IsLeaf(stem))
                {
                    leaves.Push(stem);
                }
            }
        }
    }

    private static int Together(int block, int other) =>
        (block, other) switch
        {
            (Circuit.None, _) => other,
            (_, Circuit.None) => block,
            _ => block == other ? block : SeveralBlocks,
        };
}
