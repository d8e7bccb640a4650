using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The order of the <c>ratio</c> rule. Next is the job that heads the group of repairs with the most weighted customers
/// for each hour of work. This is Horn's rule (1972), which is optimal for one crew on a tree.
/// </summary>
internal sealed class RatioOrder
{
    private readonly WorkableJobs work;

    /// <param name="weights">What each job is worth once it and its ancestors are done.</param>
    /// <param name="jobHours">In place of the workload's.</param>
    public RatioOrder(WorkableJobs work, double[] weights, double[]? jobHours = null)
    {
        this.work = work;

        // The best group cannot be done before its parent, and should follow it at once: so it joins the parent's
        // group. A group whose parent is already in the order joins the order.
        var weight = weights.ToArray();
        var expected = (jobHours ?? work.Hours).Zip(work.Expected.Chances, (whole, chance) => whole * chance);
        var hours = work.Prerequisites.WithHoursBefore([.. expected]);
        var joined = work.All.ToArray();
        var last = work.All.ToArray();
        var next = Enumerable.Repeat(WorkableJobs.None, work.Count).ToArray();
        var best = new PriorityQueue<double, (double, int Head)>(
            work.All.Select(job => (hours[job], (-weight[job] / hours[job], job)))
        );
        var order = new List<int>(work.Count);
        GroupRatio = new double[work.Count];
        while (best.TryDequeue(out var hoursWhenQueued, out var entry))
        {
            var head = entry.Head;
            if (joined[head] != head || hours[head] != hoursWhenQueued)
            {
                continue;
            }

            var above = HeadOf(work.Expected.Parent[head], joined);
            joined[head] = above;
            if (above == WorkableJobs.None)
            {
                for (var job = head; job != WorkableJobs.None; job = next[job])
                {
                    order.Add(job);
                    GroupRatio[job] = weight[head] / hours[head];
                }
            }
            else
            {
                next[last[above]] = head;
                last[above] = last[head];
                weight[above] += weight[head];
                hours[above] += hours[head];
                best.Enqueue(hours[above], (-weight[above] / hours[above], above));
            }
        }

        OwnRatio = GroupRatio;
        GroupRatio = work.Prerequisites.WithBestFollower(OwnRatio);
        Order = work.Prerequisites.First([.. order]);
    }

    public int[] Order { get; }

    /// <summary>
    /// The weighted customers for each hour of work in each job's group, or in the best group that waits for it.
    /// </summary>
    public double[] GroupRatio { get; }

    /// <summary>The same, with no regard for the jobs that wait.</summary>
    public double[] OwnRatio { get; }

    public string Why(int job) =>
        GroupRatio[job] == 0
            ? ""
            : $"Its group of repairs restores {Words.Count(GroupRatio[job], "customer")} for each hour of work.";

    /// <summary>
    /// A move costs the drive to the other job and the drive back. It pays if that job still has the better ratio with
    /// both counted as its work.
    /// </summary>
    public bool PaysToMove(Crew crew, Job job)
    {
        var state = work.State;
        var held = crew.Holding!.Component;
        if (
            !state.Jobs.TryGetValue(held, out var left)
            || !work.JobNumbers.TryGetValue(held, out var from)
            || !work.JobNumbers.TryGetValue(job.Id, out var to)
        )
        {
            return false;
        }

        var lost =
            state.DriveHours(crew, job)
            + state.HoursToDrive(job.Place, left.Place)
            - state.DriveHours(crew, left);
        return lost <= 0 || GroupRatio[to] * work.Hours[to] / (work.Hours[to] + lost) > GroupRatio[from];
    }

    /// <summary>
    /// The head of the group that holds <paramref name="job"/>; none if that group is in the order already.
    /// </summary>
    private static int HeadOf(int job, int[] joined)
    {
        var head = job;
        while (head != WorkableJobs.None && joined[head] != head)
        {
            head = joined[head];
        }

        while (job != head)
        {
            var next = joined[job];
            joined[job] = head;
            job = next;
        }

        return head;
    }
}
