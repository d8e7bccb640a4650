using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>What a node waits for beside its link to a source: service at any one of some other nodes.</summary>
/// <param name="Of">The component that has the need.</param>
/// <param name="MetHours">For so long a backup, here or further on, meets it without any repair.</param>
internal sealed record Need(Component Of, int[] Nodes, double MetHours);

/// <summary>The needs between nodes. A node that has service only while a backup lasts is in the graph too.</summary>
internal sealed partial class OutageGraph
{
    private readonly List<ComponentNeeds> dependents = [];

    /// <summary>The nodes that have a <see cref="Node.Need"/>.</summary>
    public IReadOnlyList<ComponentNeeds> Dependents => dependents;

    /// <summary>Does a backup still meet some need?</summary>
    public bool HasBackups => dependents.Exists(each => Nodes[each.Part].Need!.MetHours > 0);

    /// <summary>By node, once all backups have run out.</summary>
    /// <param name="isDone">Of a node that has a job.</param>
    public bool[] InServiceIf(Func<int, bool> isDone) =>
        LifelineSupply.Settle(
            Reached,
            [.. Nodes.Select((node, at) => node.Job is not null && !isDone(at))],
            dependents
        );

    private static IEnumerable<ComponentNeeds> Lacking(RecoveryState state, bool[] hasService) =>
        state.Case.Network.Dependents.Where(each =>
            !Array.Exists(each.Needs, need => hasService[need])
            && !state.Backups.HasEndlessGenerator(state.Case.Network.Components[each.Part].Id)
        );

    private bool[] Reached(bool[] isCut)
    {
        var isReached = new bool[Nodes.Count];
        var frontier = new Stack<int>(Enumerable.Range(0, Nodes.Count).Where(node => Nodes[node].IsFed));
        while (frontier.TryPop(out var node))
        {
            if (!isCut[node] && !isReached[node])
            {
                isReached[node] = true;
                Nodes[node].Links.ForEach(frontier.Push);
            }
        }

        return isReached;
    }

    /// <summary>
    /// Switching knows no needs. So all that normally lies behind a power component which lacks one gets a further node
    /// behind its section's, and that node has the need.
    /// </summary>
    private void AddBehindNeedsOfPower(RecoveryState state, bool[] hasService)
    {
        var network = state.Case.Network;
        var lacking = Lacking(state, hasService).Select(each => each.Part);
        foreach (var part in lacking.Where(part => network.Components[part].Lifeline.IsPower))
        {
            foreach (var alike in network.Feeders.AtAndBehind(part).GroupBy(index => NodeOfComponent[index]).ToList())
            {
                Nodes.Add(new Node(null) { Need = new Need(network.Components[part], [], 0) });
                Chain(alike.Key, [Nodes.Count - 1]);
                alike.ToList().ForEach(index => NodeOfComponent[index] = Nodes.Count - 1);
            }
        }
    }

    /// <summary>Once every component has its node.</summary>
    private void AddNeeds(RecoveryState state, bool[] hasService)
    {
        var network = state.Case.Network;
        if (Lacking(state, hasService).ToList() is not [_, ..] lacking)
        {
            return;
        }

        var metHours = state.HoursOfNeedsMet();
        var placed = Nodes.Index().Where(node => node.Item.Need is not null).ToLookup(node => node.Item.Need!.Of.Id);
        foreach (var (part, needs) in lacking)
        {
            var component = network.Components[part];
            var suppliers = Array.ConvertAll(needs, need => NodeOfComponent[need]);
            var need = new Need(component, [.. suppliers.Where(node => node >= 0).Distinct()], metHours[part]);
            var own = placed[component.Id].Select(node => node.Index).DefaultIfEmpty(NodeOfComponent[part]);
            foreach (var node in own.Where(node => node >= 0))
            {
                // A need that the proposed steps feed is as good as met.
                Nodes[node].Need = suppliers.Contains(Energized) ? null : need;
                dependents.AddRange(Nodes[node].Need is null ? [] : [new ComponentNeeds(node, need.Nodes)]);
            }
        }
    }
}
