using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>The repairs between the powered network and a load, a ticket or a job.</summary>
internal static class SupplyChain
{
    /// <summary>From the source down, without the job itself. Empty where no repair stands in the way.</summary>
    public static List<ComponentId> JobsBefore(WorkableJobs work, ComponentId id)
    {
        var nodes = work.Graph.Nodes;
        var suppliers = work.Paths.Steps.ToDictionary(step => step.Node, step => step.From);
        var jobs = new List<ComponentId>();
        for (var node = NodeOf(work, id); node >= 0; node = suppliers.GetValueOrDefault(node, WorkableJobs.None))
        {
            if (nodes[node].Job is { } job && job.Id != id && !PlanningTask.Is(job.Id))
            {
                jobs.Add(job.Id);
            }
        }

        jobs.Reverse();
        return jobs;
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
