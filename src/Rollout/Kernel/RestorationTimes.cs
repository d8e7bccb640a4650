using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>From when jobs finish to when customers have power.</summary>
internal static class RestorationTimes<T>
    where T : unmanaged, IFloatVector<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Propagate(KernelModel model, Span<JobLanes<T>> jobs, Span<SectionLanes<T>> lanes)
    {
        var sections = model.Sections;
        var path = model.Path;
        for (var index = 0; index < sections.Length; index++)
        {
            ref var section = ref sections[index];
            var power = lanes[section.Parent].PoweredAt;
            foreach (var job in path.AsSpan(section.First, section.Count))
            {
                power = T.Max(power, jobs[job].Finish);
            }

            lanes[index].PoweredAt = power;
        }

        if (model.Links is not null)
        {
            MeshRestoration<T>.Relax(model, jobs, lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T CustomerHours(KernelModel model, Span<SectionLanes<T>> lanes, bool weighted)
    {
        var sum = T.Broadcast(0);
        var sections = model.Sections;
        for (var index = 0; index < sections.Length; index++)
        {
            sum += lanes[index].PoweredAt * T.Broadcast(weighted ? sections[index].Weight : sections[index].Customers);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T HoursToFull(KernelModel model, Span<SectionLanes<T>> lanes)
    {
        var latest = T.Broadcast(0);
        var sections = model.Sections;
        for (var index = 0; index < sections.Length; index++)
        {
            latest = sections[index].Customers > 0 ? T.Max(latest, lanes[index].PoweredAt) : latest;
        }

        return latest;
    }

    /// <summary>
    /// A weighted quantile by bisection. Both bounds snap to real restoration times, so they meet in a few steps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T HoursToThreshold(KernelModel model, Span<SectionLanes<T>> lanes)
    {
        var low = T.Broadcast(0);
        var high = HoursToFull(model, lanes);
        var sections = model.Sections;
        while (T.Any(T.GreaterThan(high, low)))
        {
            var middle = (low + high) * T.Broadcast(0.5f);
            middle = T.Select(T.GreaterThan(high, middle), middle, low);
            var restored = T.Broadcast(0);
            var before = low;
            var after = high;
            for (var index = 0; index < sections.Length; index++)
            {
                var time = lanes[index].PoweredAt;
                var late = T.GreaterThan(time, middle);
                restored += T.Select(late, T.Broadcast(0), T.Broadcast(sections[index].Customers));
                before = T.Max(before, T.Select(late, low, time));
                after = T.Min(after, T.Select(late, time, high));
            }

            var tooFew = T.GreaterThan(T.Broadcast(model.CustomersToThreshold), restored);
            low = T.Select(tooFew, after, low);
            high = T.Select(tooFew, high, before);
        }

        return high;
    }
}
