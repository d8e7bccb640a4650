using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>From when jobs finish to when customers have power.</summary>
internal static class Restoration<T>
    where T : unmanaged, IWide<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Spread(Model model, Span<JobLanes<T>> jobs, Span<StretchLanes<T>> lanes)
    {
        var (stretches, path) = (model.Stretches, model.Path);
        for (var index = 0; index < stretches.Length; index++)
        {
            ref var stretch = ref stretches[index];
            var power = lanes[stretch.Parent].Power;
            foreach (var job in path.AsSpan(stretch.First, stretch.Count))
            {
                power = T.Max(power, jobs[job].Finish);
            }

            lanes[index].Power = power;
        }

        if (model.Links is not null)
        {
            Mesh<T>.Relax(model, jobs, lanes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T CustomerHours(Model model, Span<StretchLanes<T>> lanes, bool weighted)
    {
        var (sum, stretches) = (T.Of(0), model.Stretches);
        for (var index = 0; index < stretches.Length; index++)
        {
            sum += lanes[index].Power * T.Of(weighted ? stretches[index].Weight : stretches[index].Customers);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T HoursToFull(Model model, Span<StretchLanes<T>> lanes)
    {
        var (latest, stretches) = (T.Of(0), model.Stretches);
        for (var index = 0; index < stretches.Length; index++)
        {
            latest = stretches[index].Customers > 0 ? T.Max(latest, lanes[index].Power) : latest;
        }

        return latest;
    }

    /// <summary>A weighted quantile by bisection. Both bounds snap to real restoration times, so they meet in a few steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T HoursToThreshold(Model model, Span<StretchLanes<T>> lanes)
    {
        var low = T.Of(0);
        var high = HoursToFull(model, lanes);
        var stretches = model.Stretches;
        while (T.Any(T.Above(high, low)))
        {
            var middle = (low + high) * T.Of(0.5f);
            middle = T.Select(T.Above(high, middle), middle, low);
            var (restored, before, after) = (T.Of(0), low, high);
            for (var index = 0; index < stretches.Length; index++)
            {
                var time = lanes[index].Power;
                var late = T.Above(time, middle);
                restored += T.Select(late, T.Of(0), T.Of(stretches[index].Customers));
                before = T.Max(before, T.Select(late, low, time));
                after = T.Min(after, T.Select(late, time, high));
            }

            var tooFew = T.Above(T.Of(model.CustomersToThreshold), restored);
            (low, high) = (T.Select(tooFew, after, low), T.Select(tooFew, high, before));
        }

        return high;
    }
}
