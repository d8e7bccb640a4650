using Recovery.Grid;

namespace Recovery.Rollout;

/// <summary>The nodes that get power by one step, and those that lose it.</summary>
internal sealed record StepEffect(int[] Restored, int[] Interrupted)
{
    /// <summary>For each of the switches, moved in this order.</summary>
    public static Dictionary<int, StepEffect> Of(SwitchingProblem problem, bool[] positions, int[] switches)
    {
        var effects = new Dictionary<int, StepEffect>();
        var before = problem.LiveWith(positions);
        foreach (var node in switches)
        {
            positions = StepChecker.Moved(positions, node);
            var after = problem.LiveWith(positions);
            effects[node] = new StepEffect(
                [.. problem.Graph.Nodes.Where(other => after[other] && !before[other])],
                [.. problem.Graph.Nodes.Where(other => before[other] && !after[other])]
            );
            before = after;
        }

        return effects;
    }
}
