namespace Recovery.Grid;

/// <summary>The network after one safe step.</summary>
/// <param name="IsChecked">Did a load flow with every load cover the feeders that the switch touches?</param>
internal sealed record StepResult(bool[] IsLive, FlowReport Flow, bool IsChecked);

/// <summary>
/// Judges single steps, by the <see cref="SafetyRules"/> and by a load flow of what has power straight after each.
/// </summary>
internal sealed class StepChecker(SectionGraph graph, OperatingLimits limits, Conditions conditions)
{
    private readonly SafetyRules rules = new(graph, limits, conditions);
    private readonly LoadFlow flow = new(graph.Circuit, keepsEveryElement: true);

    public bool[] LiveWith(bool[] isOpen) => [.. rules.Trace(isOpen).IsLive];

    /// <summary>Are these positions safe to stay in?</summary>
    public bool IsSafe(bool[] isOpen)
    {
        rules.Conditions = conditions with { IsOpen = isOpen };
        return rules.Allow(isOpen) && !limits.BreachesIn(FlowWith(isOpen)).Any();
    }

    /// <summary>An opening may leave an unsafe state unsafe, since it can take several to end one.</summary>
    /// <returns>Null if the switch must not be moved now.</returns>
    public StepResult? Move(bool[] isOpen, int node)
    {
        var after = Moved(isOpen, node);
        rules.Conditions = conditions with { IsOpen = isOpen };
        if (
            !conditions.IsOperable[node]
            || !rules.ClosesOntoNoDanger(after)
            || !(after[node] || rules.Supply.IsLive[node])
        )
        {
            return null;
        }

        var result = FlowWith(after);
        var isSafe = rules.Allow(after) && !limits.BreachesIn(result).Any();
        var sources = graph
            .Neighbours[node]
            .Append(node)
            .Where(next => rules.Supply.IsLive[next])
            .Select(next => rules.Supply.Sources[next])
            .ToHashSet();
        var live = rules.Supply.IsLive.ToArray();
        return isSafe || (after[node] && !IsSafe(isOpen))
            ? new StepResult(live, result, Covers(result, sources))
            : null;
    }

    public FlowReport FlowWith(bool[] isOpen)
    {
        var live = rules.Trace(isOpen).IsLive;
        return FlowReport.Of(graph.Circuit, Array.ConvertAll(graph.NodeOf, node => !live[node]), flow);
    }

    public static bool[] Moved(bool[] isOpen, params IEnumerable<int> nodes)
    {
        var after = isOpen.ToArray();
        foreach (var node in nodes)
        {
            after[node] = !after[node];
        }

        return after;
    }

    /// <summary>A switch in a dead area touches no feeder, and is as well checked as the network is.</summary>
    private bool Covers(FlowReport result, HashSet<int> sources)
    {
        // With nearly all of it dark, a feeder that has data may be left with no load at all. One that is normally a
        // mesh cannot be checked for the repairs to come.
        var normal = graph.Circuit.NormalFlow.Statuses;
        bool IsKnown(int source) =>
            !result.PartlyKnownSources.Contains(source)
            && normal[source] != FlowStatus.Meshed
            && (result.Statuses[source] is FlowStatus.NoData or null ? normal : result.Statuses)[source]
                == FlowStatus.Solved;

        return graph
            .Circuit.Sources.Where(source => sources.Count == 0 || sources.Contains(graph.NodeOf[source]))
            .All(IsKnown);
    }
}
