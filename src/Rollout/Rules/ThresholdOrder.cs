namespace Recovery.Rollout;

/// <summary>
/// A base order for the threshold objective: a cheap set of repairs that reaches the share, then the rest.
/// All of the set must be done, so its longest jobs start first.
/// </summary>
internal static class ThresholdOrder
{
    /// <summary>
    /// The greedy order may overshoot at its end. It is cut at each of its last loads, and finished by the cheapest
    /// path.
    /// </summary>
    private const int CutsTried = 12;

    public static int[] Of(WorkableJobs work)
    {
        var greedy = new RatioOrder(work, work.Customers).Order;
        var cuts = new List<int> { 0 };
        var need = work.CustomersToThreshold;
        for (var count = 1; count <= greedy.Length; count++)
        {
            need -= work.Customers[greedy[count - 1]];
            if (need <= 0)
            {
                break;
            }

            if (work.Customers[greedy[count - 1]] > 0)
            {
                cuts.Add(count);
            }
        }

        var set = cuts.TakeLast(CutsTried)
            .Select(cut => Finish(work, greedy[..cut]))
            .OfType<int[]>()
            .MinBy(jobs => jobs.Sum(job => work.Hours[job]));
        return [.. (set ?? []).OrderByDescending(job => work.Hours[job]).Union(greedy)];
    }

    /// <summary>The jobs, with the cheapest one path that brings them to the threshold; null if no path does.</summary>
    private static int[]? Finish(WorkableJobs work, int[] jobs)
    {
        var need = work.CustomersToThreshold - jobs.Sum(job => work.Customers[job]);
        var taken = jobs.ToHashSet();
        var paths = new (double Hours, double Customers)[work.Count];
        var end = WorkableJobs.None;
        foreach (var job in work.TopDown.Where(job => !taken.Contains(job)))
        {
            var above = work.Parent[job] == WorkableJobs.None ? default : paths[work.Parent[job]];
            paths[job] = (above.Hours + work.Hours[job], above.Customers + work.Customers[job]);
            end =
                paths[job].Customers >= need && (end == WorkableJobs.None || paths[job].Hours < paths[end].Hours)
                    ? job
                    : end;
        }

        var path = new Stack<int>();
        for (var job = end; job != WorkableJobs.None && !taken.Contains(job); job = work.Parent[job])
        {
            path.Push(job);
        }

        return end == WorkableJobs.None ? null : [.. jobs, .. path];
    }
}
