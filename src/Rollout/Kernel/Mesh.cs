using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// In a mesh, a load has power at the least, over all paths, of the latest finish on the path. The spanning tree gives a first
/// answer, and sweeps in turn towards and from the source improve it until no future changes.
/// </summary>
internal static class Mesh<T>
    where T : unmanaged, IWide<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Relax(Model model, Span<JobLanes<T>> jobs, Span<StretchLanes<T>> lanes)
    {
        var (stretches, links) = (model.Stretches, model.Links!);
        for (var (sweep, isSettled) = (0, false); !isSettled; sweep++)
        {
            var gain = T.Of(0);
            for (var step = 0; step < stretches.Length; step++)
            {
                var index = sweep % 2 == 0 ? stretches.Length - 1 - step : step;
                var before = lanes[index].Power;
                var power = before;
                foreach (var link in links[index])
                {
                    power = T.Min(power, lanes[link].Power);
                }

                lanes[index].Power = power = T.Max(power, FinishAt(model, jobs, index));
                gain = T.Max(gain, before - power);
            }

            isSettled = !T.Any(T.Above(gain, T.Of(0)));
        }
    }

    /// <summary>As <see cref="Savings{T}.Spread"/>, along each future's best paths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Spread(Model model, Span<JobLanes<T>> jobs, Span<StretchLanes<T>> lanes)
    {
        var (stretches, links) = (model.Stretches, model.Links!);
        for (var index = 0; index < stretches.Length; index++)
        {
            lanes[index] = new StretchLanes<T> { Power = T.Of(float.MaxValue) };
            Feed(model, jobs, lanes, index, stretches[index].Parent);
        }

        for (var (sweep, isSettled) = (0, false); !isSettled; sweep++)
        {
            isSettled = true;
            for (var step = 0; step < stretches.Length; step++)
            {
                var index = sweep % 2 == 0 ? stretches.Length - 1 - step : step;
                foreach (var link in links[index])
                {
                    isSettled &= !Feed(model, jobs, lanes, index, link);
                }
            }
        }
    }

    /// <summary>As <see cref="Savings{T}.Blame"/>. The last job differs by future, so this goes lane by lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Blame(Model model, Span<JobLanes<T>> jobs, Span<StretchLanes<T>> lanes, T price, Span<T> waits)
    {
        foreach (ref var job in jobs)
        {
            job.Finish = T.Of(0);
        }

        for (var index = 0; index < model.Stretches.Length; index++)
        {
            ref var own = ref lanes[index];
            var hourly = price * T.Of(model.Stretches[index].Weight);
            var isOut = T.Above(own.Power, T.Of(0));
            var delay = (own.Delay + hourly) & isOut;
            var wait = hourly * T.Max(own.LastStart - own.RunnerUp, T.Of(0));
            for (var lane = 0; lane < T.Count && model.Stretches[index] is { Weight: > 0 } or { Customers: > 0 }; lane++)
            {
                var job = (int)Lanes.Of<T, float>(ref own.LastJob)[lane];
                Lanes.Of<T, float>(ref jobs[job].Finish)[lane] += Lanes.Of<T, float>(ref delay)[lane];
                Lanes.Of<T, float>(ref waits[job])[lane] += Lanes.Of<T, float>(ref wait)[lane];
            }
        }
    }

    /// <summary>Takes power from a neighbour in the futures where that is sooner, and says whether there was one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Feed(Model model, Span<JobLanes<T>> jobs, Span<StretchLanes<T>> lanes, int index, int from)
    {
        ref var own = ref lanes[index];
        ref var feeder = ref lanes[from];
        var finish = FinishAt(model, jobs, index);
        var power = T.Max(finish, feeder.Power);
        var isSooner = T.Above(own.Power, power);
        if (!T.Any(isSooner))
        {
            return false;
        }

        var job = Math.Max(0, model.Path[index]);
        var isLast = T.Above(finish, feeder.Power);
        own.Power = T.Min(own.Power, power);
        own.RunnerUp = T.Select(isSooner, T.Max(feeder.RunnerUp, T.Min(finish, feeder.Power)), own.RunnerUp);
        own.LastStart = T.Select(isSooner, T.Select(isLast, jobs[job].Start, feeder.LastStart), own.LastStart);
        own.LastJob = T.Select(isSooner, T.Select(isLast, T.Of(job), feeder.LastJob), own.LastJob);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T FinishAt(Model model, Span<JobLanes<T>> jobs, int index) =>
        model.Path[index] is >= 0 and var job ? jobs[job].Finish : T.Of(0);
}
