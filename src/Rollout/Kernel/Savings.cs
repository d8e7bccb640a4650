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
    /// <summary>Prices an hour's delay and the wait for a crew at each load, given the cost of one weighted customer-hour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PriceLoads(Model model, Block block, int lane, T price)
    {
        var start = block.Rows<T>(Table.Start, lane);
        var finish = block.Rows<T>(Table.Finish, lane);
        var power = block.Rows<T>(Table.Power, lane);
        var runnerUp = block.Rows<T>(Table.RunnerUp, lane);
        var lastStart = block.Rows<T>(Table.LastStart, lane);
        var delay = block.Rows<T>(Table.Delay, lane);
        var wait = block.Rows<T>(Table.Wait, lane);
        var (parents, weights) = (model.Parent, model.Weight);
        foreach (var job in model.TopDown)
        {
            var parent = parents[job];
            var own = finish[job];
            var above = power[parent];
            var second = runnerUp[job] = T.Max(runnerUp[parent], T.Min(own, above));
            var began = lastStart[job] = T.Select(T.Above(own, above), start[job], lastStart[parent]);
            var hourly = delay[job] = price * T.Of(weights[job]);
            wait[job] = hourly * T.Max(began - second, T.Of(0));
        }
    }

    /// <summary>Adds <paramref name="price"/> to an hour's delay of the one load that gets power at <paramref name="time"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PriceMoment(Model model, Block block, int lane, T time, T price)
    {
        var power = block.Rows<T>(Table.Power, lane);
        var delay = block.Rows<T>(Table.Delay, lane);
        foreach (var load in model.Loads)
        {
            var share = T.Select(T.Above(T.Max(power[load], time), T.Min(power[load], time)), T.Of(0), price);
            delay[load] += share;
            price -= share;
        }
    }

    /// <summary>Hands each load's prices up the path, to the job that finishes last on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void BlameJobs(Model model, Block block, int lane)
    {
        var finish = block.Rows<T>(Table.Finish, lane);
        var power = block.Rows<T>(Table.Power, lane);
        var delay = block.Rows<T>(Table.Delay, lane);
        var wait = block.Rows<T>(Table.Wait, lane);
        var saving = block.Rows<T>(Table.Saving, lane);
        var (parents, topDown, hours) = (model.Parent, model.TopDown, model.Hours);
        for (var place = topDown.Length - 1; place >= 0; place--)
        {
            var job = topDown[place];
            var parent = parents[job];
            var isLast = T.Above(finish[job], power[parent]);
            delay[parent] += T.Select(isLast, T.Of(0), delay[job]);
            wait[parent] += T.Select(isLast, T.Of(0), wait[job]);
            delay[job] &= isLast;
            saving[job] += (wait[job] & isLast) * T.Of(1 / hours[job]);
        }
    }

    /// <summary>A longer job also delays all that its crew does afterwards. Crews differ by future, so this pass goes lane by lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FollowCrews(Model model, Block block, ReadOnlySpan<int> order)
    {
        var starts = MemoryMarshal.Cast<float, int>(block[Table.Start]);
        var delays = block[Table.Delay];
        var savings = block[Table.Saving];
        var later = block[Table.Crews][..(model.Crews * Block.Futures)];
        var crewBits = Schedule<T>.CrewBits(model);
        later.Clear();
        for (var place = order.Length - 1; place >= 0; place--)
        {
            var row = order[place] * Block.Futures;
            var start = starts.Slice(row, Block.Futures);
            var delay = delays.Slice(row, Block.Futures);
            var saving = savings.Slice(row, Block.Futures);
            for (var lane = 0; lane < Block.Futures; lane++)
            {
                saving[lane] += later[((start[lane] & crewBits) * Block.Futures) + lane] += delay[lane];
            }
        }
    }
}
