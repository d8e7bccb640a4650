using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// In a mesh, a load has power at the least, over all paths, of the latest finish on the path. The spanning tree gives
/// a first answer, and sweeps in turn towards and from the source improve it until no future changes.
/// </summary>
internal static class MeshRestoration<T>
    where T : unmanaged, IFloatVector<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Relax(KernelModel model, Span<JobLanes<T>> jobs, Span<SectionLanes<T>> lanes)
    {
        var sections = model.Sections;
        var links = model.Links!;
        var isSettled = false;
        for (var sweep = 0; !isSettled; sweep++)
        {
            var gain = T.Broadcast(0);
            for (var step = 0; step < sections.Length; step++)
            {
                var index = sweep % 2 == 0 ? sections.Length - 1 - step : step;
                var before = lanes[index].PoweredAt;
                var power = before;
                foreach (var link in links[index])
                {
                    power = T.Min(power, lanes[link].PoweredAt);
                }

                power = T.Max(power, FinishAt(model, jobs, index));
                lanes[index].PoweredAt = power;
                gain = T.Max(gain, before - power);
            }

            isSettled = !T.Any(T.GreaterThan(gain, T.Broadcast(0)));
        }
    }

    /// <summary>As <see cref="MarginalSavings{T}.PropagateForSavings"/>, along each future's best paths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PropagateForSavings(KernelModel model, Span<JobLanes<T>> jobs, Span<SectionLanes<T>> lanes)
    {
        var sections = model.Sections;
        var links = model.Links!;
        for (var index = 0; index < sections.Length; index++)
        {
            lanes[index] = new SectionLanes<T> { PoweredAt = T.Broadcast(float.MaxValue) };
            TakePowerFrom(model, jobs, lanes, index, sections[index].Parent);
        }

        var isSettled = false;
        for (var sweep = 0; !isSettled; sweep++)
        {
            isSettled = true;
            for (var step = 0; step < sections.Length; step++)
            {
                var index = sweep % 2 == 0 ? sections.Length - 1 - step : step;
                foreach (var link in links[index])
                {
                    isSettled &= !TakePowerFrom(model, jobs, lanes, index, link);
                }
            }
        }
    }

    /// <summary>
    /// As <see cref="MarginalSavings{T}.AttributeCosts"/>. The last job differs by future, so this goes lane by lane.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AttributeCosts(
        KernelModel model,
        Span<JobLanes<T>> jobs,
        Span<SectionLanes<T>> lanes,
        T price,
        Span<T> waits
    )
    {
        foreach (ref var job in jobs)
        {
            job.Finish = T.Broadcast(0);
        }

        for (var index = 0; index < model.Sections.Length; index++)
        {
            ref var own = ref lanes[index];
            var hourly = price * T.Broadcast(model.Sections[index].Weight);
            var isOut = T.GreaterThan(own.PoweredAt, T.Broadcast(0));
            var delay = (own.DelayCost + hourly) & isOut;
            var wait = hourly * T.Max(own.LastJobStart - own.SecondLatestFinish, T.Broadcast(0));
            for (var lane = 0; lane < T.Count && model.Sections[index] is { Weight: > 0 } or { Customers: > 0 }; lane++)
            {
                var job = (int)VectorSpan.Of<T, float>(ref own.LastJob)[lane];
                VectorSpan.Of<T, float>(ref jobs[job].Finish)[lane] += VectorSpan.Of<T, float>(ref delay)[lane];
                VectorSpan.Of<T, float>(ref waits[job])[lane] += VectorSpan.Of<T, float>(ref wait)[lane];
            }
        }
    }

    /// <summary>
    /// Takes power from a neighbour in the futures where that is sooner, and says whether there was one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakePowerFrom(
        KernelModel model,
        Span<JobLanes<T>> jobs,
        Span<SectionLanes<T>> lanes,
        int index,
        int from
    )
    {
        ref var own = ref lanes[index];
        ref var feeder = ref lanes[from];
        var finish = FinishAt(model, jobs, index);
        var power = T.Max(finish, feeder.PoweredAt);
        var isSooner = T.GreaterThan(own.PoweredAt, power);
        if (!T.Any(isSooner))
        {
            return false;
        }

        var job = Math.Max(0, model.Path[index]);
        var isLast = T.GreaterThan(finish, feeder.PoweredAt);
        own.PoweredAt = T.Min(own.PoweredAt, power);
        own.SecondLatestFinish = T.Select(
            isSooner,
            T.Max(feeder.SecondLatestFinish, T.Min(finish, feeder.PoweredAt)),
            own.SecondLatestFinish
        );
        own.LastJobStart = T.Select(isSooner, T.Select(isLast, jobs[job].Start, feeder.LastJobStart), own.LastJobStart);
        own.LastJob = T.Select(isSooner, T.Select(isLast, T.Broadcast(job), feeder.LastJob), own.LastJob);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T FinishAt(KernelModel model, Span<JobLanes<T>> jobs, int index) =>
        model.Path[index] is >= 0 and var job ? jobs[job].Finish : T.Broadcast(0);
}
