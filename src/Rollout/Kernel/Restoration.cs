using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>From when jobs finish to when customers have power.</summary>
internal static class Restoration<T>
    where T : unmanaged, IWide<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Spread(Model model, Block block, int lane)
    {
        var finish = block.Rows<T>(Table.Finish, lane);
        var power = block.Rows<T>(Table.Power, lane);
        var parent = model.Parent;
        foreach (var job in model.TopDown)
        {
            power[job] = T.Max(finish[job], power[parent[job]]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T CustomerHours(Model model, Rows<T> power, float[] customers)
    {
        var sum = T.Of(0);
        foreach (var load in model.Loads)
        {
            sum += power[load] * T.Of(customers[load]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T HoursToFull(Model model, Rows<T> power)
    {
        var latest = T.Of(0);
        foreach (var load in model.Loads)
        {
            latest = T.Max(latest, power[load]);
        }

        return latest;
    }

    /// <summary>A weighted quantile by bisection. Both bounds snap to real restoration times, so they meet in a few steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T HoursToThreshold(Model model, Rows<T> power)
    {
        var (low, high) = (T.Of(0), HoursToFull(model, power));
        var customers = model.Customers;
        while (T.Any(T.Above(high, low)))
        {
            var middle = (low + high) * T.Of(0.5f);
            middle = T.Select(T.Above(high, middle), middle, low);
            var (restored, before, after) = (T.Of(0), low, high);
            foreach (var load in model.Loads)
            {
                var time = power[load];
                var late = T.Above(time, middle);
                restored += T.Select(late, T.Of(0), T.Of(customers[load]));
                before = T.Max(before, T.Select(late, low, time));
                after = T.Min(after, T.Select(late, time, high));
            }

            var tooFew = T.Above(T.Of(model.CustomersToThreshold), restored);
            (low, high) = (T.Select(tooFew, after, low), T.Select(tooFew, high, before));
        }

        return high;
    }
}
