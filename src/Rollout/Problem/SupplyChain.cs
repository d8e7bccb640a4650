using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>The repairs between the powered network and a load, a ticket or a job, by links and by needs.</summary>
internal static class SupplyChain
{
    /// <summary>From the source down, without the job itself. Empty where no repair stands in the way.</summary>
    public static List<ComponentId> JobsBefore(WorkableJobs work, ComponentId id)
    {
        var steps = work.Paths.Steps.ToDictionary(step => step.Node);
        var onWay = new HashSet<int>();
        var start = NodeOf(work, id);
        var frontier = new Stack<int>([start]);
        while (frontier.TryPop(out var node))
        {
            if (onWay.Add(node) && steps.TryGetValue(node, out var step))
            {
                frontier.Push(step.From);
                frontier.Push(step.Need);
            }
        }

        var jobs =
            from node in work.Paths.Steps.Select(step => step.Node).Where(onWay.Contains).Union([start])
            let job = node < 0 ? null : work.Graph.Nodes[node].Job
            where job is not null && job.Id != id && !PlanningTask.Is(job.Id)
            select job.Id;
        return [.. jobs];
    }

    /// <summary>A load that gets power together with a component, which may have no customers itself.</summary>
    public static ComponentId? LoadWith(WorkableJobs work, ComponentId id) =>
        NodeOf(work, id) is >= 0 and var node && work.Graph.Nodes[node].Loads is [var load, ..] ? load : null;

    private static int NodeOf(WorkableJobs work, ComponentId id)
    {
        var network = work.State.Case.Network;
        var node = network.Find(id) is null ? WorkableJobs.None : work.Graph.NodeOfComponent[network.IndexOf(id)];
        return node >= 0 ? node : work.Graph.Nodes.FindIndex(each => each.Job?.Id == id);
    }
}
