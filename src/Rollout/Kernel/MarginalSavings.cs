using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Recovery.Rollout;

/// <summary>
/// What an hour of work on each job saves now: μᵢ (V(s) − V(s − i)), for all jobs from one rollout instead of one
/// rollout each. For exponential work X with rate μ, μ (E f(X) − f(0)) = E f′(X), so the saving is the derivative of
/// the cost by the job's length, found by one backward pass. Work of no length would still wait for a crew and finished
/// work does not, so the cost of that wait is added.
/// </summary>
internal static class MarginalSavings<T>
    where T : unmanaged, IFloatVector<T>
{
    /// <summary>As <see cref="RestorationTimes{T}.Propagate"/>, and notes what the backward pass needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PropagateForSavings(KernelModel model, Span<JobLanes<T>> jobs, Span<SectionLanes<T>> lanes)
    {
        var sections = model.Sections;
        var path = model.Path;
        for (var index = 0; index < sections.Length; index++)
        {
            ref var section = ref sections[index];
            ref var parent = ref lanes[section.Parent];
            var power = parent.PoweredAt;
            var secondLatest = parent.SecondLatestFinish;
            var lastStart = parent.LastJobStart;
            foreach (var number in path.AsSpan(section.First, section.Count))
            {
                ref var job = ref jobs[number];
                lastStart = T.Select(T.GreaterThan(job.Finish, power), job.Start, lastStart);
                secondLatest = T.Max(secondLatest, T.Min(job.Finish, power));
                power = T.Max(power, job.Finish);
            }

            ref var own = ref lanes[index];
            own.PoweredAt = power;
            own.SecondLatestFinish = secondLatest;
            own.LastJobStart = lastStart;
            own.DelayCost = T.Broadcast(0);
            own.WaitCost = T.Broadcast(0);
        }
    }

    /// <summary>
    /// Adds <paramref name="price"/> to an hour's delay of the one section that gets power at <paramref name="time"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PriceMilestone(Span<SectionLanes<T>> lanes, T time, T price)
    {
        foreach (ref var section in lanes[..^1])
        {
            var share = T.Select(
                T.GreaterThan(T.Max(section.PoweredAt, time), T.Min(section.PoweredAt, time)),
                T.Broadcast(0),
                price
            );
            section.DelayCost += share;
            price -= share;
        }
    }

    /// <summary>
    /// Prices each section's delay and wait, and hands them up its path to the job that finishes last on it.
    /// </summary>
    /// <param name="price">The cost of one weighted customer-hour.</param>
    /// <param name="waits">Each job's running sum of the cost of its wait.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AttributeCosts(
        KernelModel model,
        Span<JobLanes<T>> jobs,
        Span<SectionLanes<T>> lanes,
        T price,
        Span<T> waits
    )
    {
        var sections = model.Sections;
        var path = model.Path;
        for (var index = sections.Length - 1; index >= 0; index--)
        {
            ref var section = ref sections[index];
            ref var own = ref lanes[index];
            ref var parent = ref lanes[section.Parent];
            var hourly = price * T.Broadcast(section.Weight);
            var delay = own.DelayCost + hourly;
            var wait = own.WaitCost + (hourly * T.Max(own.LastJobStart - own.SecondLatestFinish, T.Broadcast(0)));
            var power = own.PoweredAt;
            var isHere = T.GreaterThan(power, parent.PoweredAt);
            parent.DelayCost += T.Select(isHere, T.Broadcast(0), delay);
            parent.WaitCost += T.Select(isHere, T.Broadcast(0), wait);
            foreach (var number in path.AsSpan(section.First, section.Count))
            {
                ref var job = ref jobs[number];
                var isLast = T.Select(T.GreaterThan(power, job.Finish), T.Broadcast(0), isHere);
                job.Finish = delay & isLast;
                waits[number] += wait & isLast;
            }
        }
    }

    /// <summary>
    /// A longer job also delays all that its crew does afterwards. Crews differ by future, so this pass goes lane by
    /// lane.
    /// </summary>
    /// <param name="later">Scratch, with a place for each value of the crew's bits.</param>
    /// <param name="sums">Each job's running sum of the derivative.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCrewDelays(Span<JobLanes<T>> jobs, ReadOnlySpan<int> order, Span<T> later, Span<float> sums)
    {
        later.Clear();
        for (var place = order.Length - 1; place >= 0; place--)
        {
            ref var job = ref jobs[order[place]];
            ref var sum = ref sums[order[place]];

            // Written out, since the compiler does not unroll it and a loop takes a third longer.
            sum = T.Count switch
            {
                1 => sum + AddCrewDelay(ref job, 0, later),
                4 => AddFourCrewDelays(sum, ref job, 0, later),
                8 => AddFourCrewDelays(AddFourCrewDelays(sum, ref job, 0, later), ref job, 4, later),
                _ => AddFourCrewDelays(
                    AddFourCrewDelays(
                        AddFourCrewDelays(AddFourCrewDelays(sum, ref job, 0, later), ref job, 4, later),
                        ref job,
                        8,
                        later
                    ),
                    ref job,
                    12,
                    later
                ),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float AddFourCrewDelays(float sum, ref JobLanes<T> job, uint lane, Span<T> later) =>
        sum
        + AddCrewDelay(ref job, lane, later)
        + AddCrewDelay(ref job, lane + 1, later)
        + AddCrewDelay(ref job, lane + 2, later)
        + AddCrewDelay(ref job, lane + 3, later);

    /// <summary>
    /// The length of <paramref name="later"/> is a power of two, so the mask keeps the index within it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float AddCrewDelay(ref JobLanes<T> job, uint lane, Span<T> later)
    {
        var crew = Unsafe.Add(ref Unsafe.As<T, uint>(ref job.Start), lane) & (uint)(later.Length - 1);
        ref var afterwards = ref Unsafe.Add(
            ref Unsafe.As<T, float>(ref MemoryMarshal.GetReference(later)),
            (crew * (nuint)T.Count) + lane
        );
        var delay = afterwards + Unsafe.Add(ref Unsafe.As<T, float>(ref job.Finish), lane);
        afterwards = delay;
        return delay;
    }
}
