using Recovery.Grid;

namespace Recovery.Domain;

/// <summary>
/// When each component last got power and last lost it, from some time on. It follows the dates of the reports and not
/// their arrival, and takes one trace of the network for each date.
/// </summary>
internal sealed class SupplyHistory
{
    private readonly SectionGraph graph;
    private readonly List<(DateTimeOffset Time, bool IsLive)>?[] changesOfNode;
    private readonly DateTimeOffset?[] exposedAt;

    public SupplyHistory(RecoveryState state, DateTimeOffset since)
    {
        var network = state.Case.Network;
        var changes = ChangesOf(state, since).OrderBy(change => change.Time).ToList();

        // Without zones each damaged component cuts the line where it stands, and so is a node of its own.
        var isNode = new bool[network.Components.Length];
        changes.ForEach(change => isNode[change.Component] |= change.Open is not null || !network.HasZones);
        graph = network.Circuit.Sections.WithDevices(isNode);
        changesOfNode = new List<(DateTimeOffset, bool)>?[graph.Count];
        exposedAt = new DateTimeOffset?[graph.Count];

        var exposure = new Exposure(graph);
        var supply = new Energization(graph, network.HasZones ? graph.EndsZone : [.. graph.Nodes.Select(_ => true)]);
        var isOpen = graph.NormallyOpen.ToArray();
        var faults = new int[graph.Count];
        var isDamaged = new bool[graph.Count];
        void Apply(Change change)
        {
            var node = graph.NodeOf[change.Component];
            isOpen[node] = change.Open ?? isOpen[node];
            faults[node] += change.Faults;
            isDamaged[node] = faults[node] > 0;
        }

        changes.FindAll(change => change.Time < since).ForEach(Apply);
        var wasLive = supply.Trace(isOpen, isDamaged).IsLive.ToArray();
        foreach (var instant in changes.Where(change => change.Time >= since).GroupBy(change => change.Time))
        {
            var closings = instant.Where(change => change.Open == false).Select(each => graph.NodeOf[each.Component]);
            int[] closed = [.. closings.Where(node => isOpen[node])];
            instant.ToList().ForEach(Apply);
            var isLive = supply.Trace(isOpen, isDamaged).IsLive;
            foreach (var node in network.HasZones ? exposure.OfChange(closed, isOpen, wasLive, isLive).Nodes : [])
            {
                exposedAt[node] = wasLive[node] ? exposedAt[node] : instant.Key;
            }

            Note(wasLive, isLive, instant.Key);
        }
    }

    /// <summary>Null if no power has been put on it since then, not even as an <see cref="Exposure"/>.</summary>
    public DateTimeOffset? EnergizedAt(int component) =>
        exposedAt[graph.NodeOf[component]] ?? LatestChange(component, isLive: true);

    /// <summary>
    /// Null if it has not gone from live to dead since then. The case's own damage did so at the start.
    /// </summary>
    public DateTimeOffset? DarkenedAt(int component) => LatestChange(component, isLive: false);

    /// <summary>Each time at which it got or lost power, in order.</summary>
    public IEnumerable<(DateTimeOffset Time, bool IsLive)> ChangesAt(int component) =>
        changesOfNode[graph.NodeOf[component]] ?? [];

    private DateTimeOffset? LatestChange(int component, bool isLive) =>
        ChangesAt(component).Where(change => change.IsLive == isLive).Max(change => (DateTimeOffset?)change.Time);

    private static IEnumerable<Change> ChangesOf(RecoveryState state, DateTimeOffset since)
    {
        var network = state.Case.Network;
        foreach (var (id, log) in state.SwitchesState.Logs)
        {
            foreach (var move in log.Moves)
            {
                yield return new Change(move.Stamp.Time, network.IndexOf(id), move.Open, Faults: 0);
            }
        }

        foreach (var (id, facts) in state.JobsState.Facts)
        {
            var order = facts.Order;
            if (order is not { IsReported: true, IsTicket: false } || (!order.IsOpen && order.EndedAt < since))
            {
                continue;
            }

            foreach (var period in OpenPeriod.Of(state, id))
            {
                yield return new Change(state.NotBeforeOpening(period.From), network.IndexOf(id), null, Faults: 1);
                if (period.Until is { } until)
                {
                    yield return new Change(until, network.IndexOf(id), null, Faults: -1);
                }
            }
        }
    }

    private void Note(bool[] wasLive, bool[] isLive, DateTimeOffset time)
    {
        for (var node = 0; node < wasLive.Length; node++)
        {
            if (isLive[node] != wasLive[node])
            {
                changesOfNode[node] ??= [];
                changesOfNode[node]!.Add((time, isLive[node]));
                wasLive[node] = isLive[node];
            }
        }
    }

    /// <param name="Open">A switch's new position, or null.</param>
    /// <param name="Faults">How many more there are at the component.</param>
    private readonly record struct Change(DateTimeOffset Time, int Component, bool? Open, int Faults);
}
