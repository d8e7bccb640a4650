using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Recovery.Rollout;

/// <summary>
/// What an hour of work on each job saves now: μᵢ (V(s) − V(s − i)), for all jobs from one rollout instead of one rollout each.
/// For exponential work X with rate μ, μ (E f(X) − f(0)) = E f′(X), so the saving is the derivative of the cost by the job's
/// length, found by one backward pass. Work of no length would still wait for a crew and finished work does not, so the
/// cost of that wait is added.
/// </summary>
internal static class Savings<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>As <see cref="Restoration{T}.Spread"/>, and notes what the backward pass needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Spread(Model model, Span<JobLanes<T>> jobs, Span<StretchLanes<T>> lanes)
    {
        var (stretches, path) = (model.Stretches, model.Path);
        for (var index = 0; index < stretches.Length; index++)
        {
            ref var stretch = ref stretches[index];
            ref var parent = ref lanes[stretch.Parent];
            var power = parent.Power;
            var runnerUp = parent.RunnerUp;
            var lastStart = parent.LastStart;
            foreach (var number in path.AsSpan(stretch.First, stretch.Count))
            {
                ref var job = ref jobs[number];
                lastStart = T.Select(T.Above(job.Finish, power), job.Start, lastStart);
                runnerUp = T.Max(runnerUp, T.Min(job.Finish, power));
                power = T.Max(power, job.Finish);
            }

            ref var own = ref lanes[index];
            own.Power = power;
            own.RunnerUp = runnerUp;
            own.LastStart = lastStart;
            own.Delay = own.Wait = T.Of(0);
        }
    }

    /// <summary>Adds <paramref name="price"/> to an hour's delay of the one stretch that gets power at <paramref name="time"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PriceMoment(Span<StretchLanes<T>> lanes, T time, T price)
    {
        foreach (ref var stretch in lanes[..^1])
        {
            var share = T.Select(T.Above(T.Max(stretch.Power, time), T.Min(stretch.Power, time)), T.Of(0), price);
            stretch.Delay += share;
            price -= share;
        }
    }

    /// <summary>Prices each stretch's delay and wait, and hands them up its path to the job that finishes last on it.</summary>
    /// <param name="price">The cost of one weighted customer-hour.</param>
    /// <param name="waits">Each job's running sum of the cost of its wait.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Blame(Model model, Span<JobLanes<T>> jobs, Span<StretchLanes<T>> lanes, T price, Span<T> waits)
    {
        var (stretches, path) = (model.Stretches, model.Path);
        for (var index = stretches.Length - 1; index >= 0; index--)
        {
            ref var stretch = ref stretches[index];
            ref var own = ref lanes[index];
            ref var parent = ref lanes[stretch.Parent];
            var hourly = price * T.Of(stretch.Weight);
            var delay = own.Delay + hourly;
            var wait = own.Wait + (hourly * T.Max(own.LastStart - own.RunnerUp, T.Of(0)));
            var power = own.Power;
            var isHere = T.Above(power, parent.Power);
            parent.Delay += T.Select(isHere, T.Of(0), delay);
            parent.Wait += T.Select(isHere, T.Of(0), wait);
            foreach (var number in path.AsSpan(stretch.First, stretch.Count))
            {
                ref var job = ref jobs[number];
                var isLast = T.Select(T.Above(power, job.Finish), T.Of(0), isHere);
                job.Finish = delay & isLast;
                waits[number] += wait & isLast;
            }
        }
    }

    /// <summary>
    /// A longer job also delays all that its crew does afterwards. Crews differ by future, so this pass goes lane by lane.
    /// </summary>
    /// <param name="later">Scratch, with a place for each value of the crew's bits.</param>
    /// <param name="sums">Each job's running sum of the derivative.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FollowCrews(Span<JobLanes<T>> jobs, ReadOnlySpan<int> order, Span<T> later, Span<float> sums)
    {
        later.Clear();
        for (var place = order.Length - 1; place >= 0; place--)
        {
            ref var job = ref jobs[order[place]];
            ref var sum = ref sums[order[place]];

            // Written out, since the compiler does not unroll it and a loop takes a third longer.
            sum = T.Count switch
            {
                1 => sum + Follow(ref job, 0, later),
                4 => FollowFour(sum, ref job, 0, later),
                8 => FollowFour(FollowFour(sum, ref job, 0, later), ref job, 4, later),
                _ => FollowFour(
                    FollowFour(FollowFour(FollowFour(sum, ref job, 0, later), ref job, 4, later), ref job, 8, later),
                    ref job,
                    12,
                    later
                ),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float FollowFour(float sum, ref JobLanes<T> job, uint lane, Span<T> later) =>
        sum
        + Follow(ref job, lane, later)
        + Follow(ref job, lane + 1, later)
        + Follow(ref job, lane + 2, later)
        + Follow(ref job, lane + 3, later);

    /// <summary>The length of <paramref name="later"/> is a power of two, so the mask keeps the index within it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Follow(ref JobLanes<T> job, uint lane, Span<T> later)
    {
        var crew = Unsafe.Add(ref Unsafe.As<T, uint>(ref job.Start), lane) & (uint)(later.Length - 1);
        ref var afterwards = ref Unsafe.Add(ref Unsafe.As<T, float>(ref MemoryMarshal.GetReference(later)), (crew * (nuint)T.Count) + lane);
        return afterwards += Unsafe.Add(ref Unsafe.As<T, float>(ref job.Finish), lane);
    }
}
