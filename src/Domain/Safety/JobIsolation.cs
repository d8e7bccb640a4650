using System.Runtime.CompilerServices;
using Recovery.Grid;

namespace Recovery.Domain;

/// <summary>What a crew must know of the line round its job. Each list is empty for a job with no site.</summary>
internal sealed class JobIsolation
{
    /// <summary>Every phone asks of the same state.</summary>
    private static readonly ConditionalWeakTable<RecoveryState, JobIsolation> Known = [];

    private readonly RecoveryState state;

    private JobIsolation(RecoveryState state) => this.state = state;

    private Network Network => state.Case.Network;

    private SectionGraph Graph => Network.Circuit.Sections;

    private List<CrewOnLine> OnLine => field ??= CrewsOnLine.Of(state);

    private bool[] IsLive => field ??= state.Energized();

    /// <summary>
    /// For each node, the neighbour through which alone it can have power; none if there are more ways.
    /// </summary>
    private int[] OnlySuppliers => field ??= FindOnlySuppliers();

    public static JobIsolation In(RecoveryState state) => Known.GetValue(state, known => new JobIsolation(known));

    /// <summary>The job's site: one component of each section, and its devices.</summary>
    public List<ComponentId> Protects(ComponentId job) =>
        [.. JobSites.ComponentsOf(state, job).DistinctBy(index => Graph.NodeOf[index]).Select(IdOf)];

    /// <summary>The switches and fuses that make the site dead from every side, ties included.</summary>
    public List<ComponentId> IsolationPoints(ComponentId job) => IsolationPoints(JobSites.ComponentsOf(state, job));

    /// <inheritdoc cref="IsolationPoints(ComponentId)"/>
    public List<ComponentId> IsolationPoints(IEnumerable<int> components)
    {
        if (!Network.HasZones)
        {
            return [];
        }

        var site = components.Select(index => Graph.NodeOf[index]).ToHashSet();
        var points = new HashSet<int>();
        for (var frontier = new Stack<int>(site); frontier.TryPop(out var node);)
        {
            foreach (var next in Graph.Neighbours[node].Where(next => OnlySuppliers[next] != node))
            {
                if (Network.Components[Graph.ElementOf(next)].IsDevice && !site.Contains(next))
                {
                    points.Add(next);
                }
                else if (site.Add(next))
                {
                    frontier.Push(next);
                }
            }
        }

        // A site that reaches back to a source can be made dead only by the devices within it.
        var within = site.Overlaps(Graph.Sources) ? site.Intersect(Graph.Devices) : [];
        return [.. points.Concat(within).Select(Graph.ElementOf).Where(IsDevice).Select(IdOf).Order()];
    }

    /// <summary>The crews whose sites the job's completion would make live, but for those that hold the job.</summary>
    public List<CrewId> CrewsBehind(ComponentId job)
    {
        bool Holds(CrewOnLine each) =>
            each.Job == job && state.Crews.GetValueOrDefault(each.Crew)?.Holding?.Component == job;
        bool MayComeLive(int index) =>
            !IsLive[index] && (Network.HasZones || IdOf(index) == job || !state.Jobs.ContainsKey(IdOf(index)));

        var others = OnLine.FindAll(each => !Holds(each) && each.Components.Any(MayComeLive));
        var exposed = others.Count == 0 ? [] : ExposedBy(job);
        return [.. others.Where(each => exposed.Overlaps(each.Components)).Select(each => each.Crew).Distinct()];
    }

    /// <summary>Who must be clear before the job is done: the crews on its own line, and those behind it.</summary>
    public List<CrewId> CrewsAtRisk(ComponentId job) =>
        [.. OnLine.Where(each => state.OriginalOf(each.Job) == job).Select(each => each.Crew).Union(CrewsBehind(job))];

    /// <summary>The components that the job's completion would put power on. See <see cref="Exposure"/>.</summary>
    public HashSet<int> ExposedBy(ComponentId job)
    {
        if (state.Jobs[job].Ticket is not null)
        {
            return [];
        }

        var willBeLive = (state with { Jobs = state.Jobs.Remove(job) }).Energized();
        HashSet<int> exposed = [.. Enumerable.Range(0, IsLive.Length).Where(at => willBeLive[at] && !IsLive[at])];
        for (var frontier = new Stack<int>(Network.HasZones ? exposed : []); frontier.TryPop(out var index);)
        {
            foreach (var next in Network.NeighboursOf(index))
            {
                if (!IsLive[next] && !state.IsOpenSwitch(Network.Components[next]) && exposed.Add(next))
                {
                    frontier.Push(next);
                }
            }
        }

        return exposed;
    }

    private ComponentId IdOf(int index) => Network.Components[index].Id;

    private bool IsDevice(int index) => Network.Components[index].IsDevice;

    /// <summary>Takes off the ends of the network that hold no source, again and again.</summary>
    private int[] FindOnlySuppliers()
    {
        var suppliers = Enumerable.Repeat(Circuit.None, Graph.Count).ToArray();
        var links = Array.ConvertAll(Graph.Neighbours, neighbours => neighbours.Length);
        var sources = Graph.Sources.ToHashSet();
        bool IsEnd(int node) => links[node] == 1 && !sources.Contains(node);

        for (var ends = new Stack<int>(Graph.Nodes.Where(IsEnd)); ends.TryPop(out var end);)
        {
            foreach (var next in Graph.Neighbours[end].Where(next => suppliers[next] != end))
            {
                suppliers[end] = next;
                links[next]--;
                if (IsEnd(next))
                {
                    ends.Push(next);
                }
            }
        }

        return suppliers;
    }
}
