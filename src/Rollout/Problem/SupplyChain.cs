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
        var node = nodes.FindIndex(each => each.Loads.Contains(id));
        node = node >= 0 ? node : nodes.FindIndex(each => each.Job?.Id == id);
        var jobs = new List<ComponentId>();
        for (; node != WorkableJobs.None; node = suppliers.GetValueOrDefault(node, WorkableJobs.None))
        {
            if (nodes[node].Job is { } job && job.Id != id && !SwitchingWork.Is(job.Id))
            {
                jobs.Add(job.Id);
            }
        }

        jobs.Reverse();
        return jobs;
    }
}
