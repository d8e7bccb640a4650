using Recovery.Grid;

namespace Recovery.Rollout;

/// <summary>The nodes that get power by one step, and those that lose it.</summary>
internal sealed record StepEffect(int[] Restored, int[] Interrupted)
{
    /// <summary>For each of the switches, moved in this order.</summary>
    public static Dictionary<int, StepEffect> Of(
        SectionGraph graph,
        StepChecker checker,
        bool[] positions,
        IEnumerable<int> switches
    )
    {
        var effects = new Dictionary<int, StepEffect>();
        var before = checker.LiveWith(positions);
        foreach (var node in switches)
        {
            positions = StepChecker.Moved(positions, node);
            var after = checker.LiveWith(positions);
            effects[node] = new StepEffect(
                [.. graph.Nodes.Where(other => after[other] && !before[other])],
                [.. graph.Nodes.Where(other => before[other] && !after[other])]
            );
            before = after;
        }

        return effects;
    }
}
