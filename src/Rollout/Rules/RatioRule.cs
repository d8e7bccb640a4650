using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Next is the job that heads the group of repairs with the most weighted customers for each hour of work.
/// This is Horn's rule (1972), which is optimal for one crew on a tree.
/// </summary>
internal sealed class RatioRule
{
    private readonly double[] groupRatio;

    /// <param name="weights">What each job is worth once it and its ancestors are done.</param>
    public RatioRule(Workload work, double[] weights)
    {
        // The best group cannot be done before its parent, and should follow it at once: so it joins the parent's group.
        // A group whose parent is already in the order joins the order.
        var (weight, hours) = (weights.ToArray(), work.Hours.ToArray());
        var (joined, last, next) = (work.All.ToArray(), work.All.ToArray(), Enumerable.Repeat(Workload.None, work.Count).ToArray());
        var best = new PriorityQueue<double, (double, int Head)>(work.All.Select(job => (hours[job], (-weight[job] / hours[job], job))));
        var order = new List<int>(work.Count);
        groupRatio = new double[work.Count];
        while (best.TryDequeue(out var hoursWhenQueued, out var entry))
        {
            var head = entry.Head;
            if (joined[head] != head || hours[head] != hoursWhenQueued)
            {
                continue;
            }

            var above = joined[head] = HeadOf(work.Parent[head], joined);
            if (above == Workload.None)
            {
                for (var job = head; job != Workload.None; job = next[job])
                {
                    order.Add(job);
                    groupRatio[job] = weight[head] / hours[head];
                }
            }
            else
            {
                (next[last[above]], last[above]) = (head, last[head]);
                (weight[above], hours[above]) = (weight[above] + weight[head], hours[above] + hours[head]);
                best.Enqueue(hours[above], (-weight[above] / hours[above], above));
            }
        }

        Order = [.. order];
    }

    public int[] Order { get; }

    public string Why(int job) =>
        groupRatio[job] == 0 ? "" : $"Its group of repairs restores {Words.Count(groupRatio[job], "customer")} for each hour of work.";

    /// <summary>The head of the group that holds <paramref name="job"/>; none if that group is in the order already.</summary>
    private static int HeadOf(int job, int[] joined)
    {
        var head = job;
        while (head != Workload.None && joined[head] != head)
        {
            head = joined[head];
        }

        while (job != head)
        {
            (joined[job], job) = (head, joined[job]);
        }

        return head;
    }
}
