using System.Runtime.InteropServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Which workable jobs wait for which, by their numbers, and which for a time. A held job waits for nothing.
/// </summary>
internal sealed class Prerequisites
{
    private readonly int[][] before;
    private readonly List<int>?[] after;

    /// <summary>The jobs that wait, each after all that it waits for.</summary>
    private readonly int[] waiting;

    public Prerequisites(
        RecoveryState state,
        JobSequence sequence,
        Dictionary<ComponentId, int> numbers,
        HashSet<ComponentId> held
    )
    {
        EarliestStarts = new double[numbers.Count];
        foreach (var (_, id) in state.JobsState.Waiting.Where(wait => numbers.ContainsKey(wait.Job)))
        {
            var hours = (state.Jobs[id].WaitsUntil!.Value - state.Now).TotalHours;
            EarliestStarts[numbers[id]] = held.Contains(id) ? 0 : Math.Max(DutyWindow.Tolerance, hours);
        }

        Timed = [.. numbers.Values.Where(job => EarliestStarts[job] > 0).OrderBy(job => (EarliestStarts[job], job))];
        before = [.. Enumerable.Repeat<int[]>([], numbers.Count)];
        after = new List<int>?[numbers.Count];
        var ids = sequence.InOrder.FindAll(id => numbers.ContainsKey(id) && !held.Contains(id));
        waiting = [.. ids.Select(id => numbers[id])];
        foreach (var id in ids)
        {
            before[numbers[id]] = [.. sequence.PrerequisitesOf(id).Select(first => numbers[first])];
            foreach (var first in before[numbers[id]])
            {
                after[first] ??= [];
                after[first]!.Add(numbers[id]);
            }
        }
    }

    /// <summary>Does any job wait for another?</summary>
    public bool Any => waiting.Length > 0;

    /// <summary>By job: the hours until a crew may set out for it.</summary>
    public double[] EarliestStarts { get; }

    /// <summary>The jobs that wait for a time, the earliest first.</summary>
    public int[] Timed { get; }

    public bool Waits(int job) => before[job].Length > 0 || EarliestStarts[job] > 0;

    /// <summary>The jobs that this one waits for.</summary>
    public ReadOnlySpan<int> Of(int job) => before[job];

    public int CountOf(int job) => before[job].Length;

    /// <summary>The jobs that wait for this one.</summary>
    public ReadOnlySpan<int> FollowersOf(int job) => CollectionsMarshal.AsSpan(after[job]);

    /// <summary>Each job's hours with its share of those that must be worked before it.</summary>
    public double[] WithHoursBefore(double[] hours)
    {
        var sums = hours.ToArray();
        foreach (var job in waiting)
        {
            sums[job] += before[job].Sum(first => sums[first] / after[first]!.Count);
        }

        return sums;
    }

    /// <summary>Each job is worth as much for each hour as the best that waits for it.</summary>
    public double[] WithBestFollower(double[] hourlyValues) =>
        PassedBack(hourlyValues, (values, first, job) => Math.Max(values[first], values[job]));

    /// <summary>
    /// Each job's hour is worth all that it frees as well. That is its value where other crews do the jobs that wait.
    /// </summary>
    public double[] WithAllFollowers(double[] hourlyValues, double[] hours) =>
        PassedBack(hourlyValues, (values, first, job) =>
            values[first] + (values[job] * hours[job] / hours[first] / before[job].Length)
        );

    /// <summary>These jobs and all that they wait for, each after its own prerequisites.</summary>
    public int[] WithAllBefore(IEnumerable<int> jobs)
    {
        var needed = jobs.ToHashSet();
        foreach (var job in Enumerable.Reverse(waiting).Where(needed.Contains))
        {
            needed.UnionWith(before[job]);
        }

        return [.. needed.Order().Except(waiting), .. waiting.Where(needed.Contains)];
    }

    /// <summary>The order with each job moved up to just before the first that waits for it.</summary>
    public int[] First(int[] order)
    {
        if (!Any)
        {
            return order;
        }

        var earliness = new double[before.Length];
        foreach (var (place, job) in order.Index())
        {
            earliness[job] = order.Length - place;
        }

        var depths = new int[before.Length];
        foreach (var job in waiting)
        {
            depths[job] = 1 + before[job].Max(first => depths[first]);
        }

        var lifted = WithBestFollower(earliness);
        return [.. order.OrderByDescending(job => lifted[job]).ThenBy(job => depths[job])];
    }

    private double[] PassedBack(double[] own, Func<double[], int, int, double> combine)
    {
        var values = Any ? own.ToArray() : own;
        foreach (var job in Enumerable.Reverse(waiting))
        {
            foreach (var first in before[job])
            {
                values[first] = combine(values, first, job);
            }
        }

        return values;
    }
}
