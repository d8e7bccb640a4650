using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// How long each job takes in each future, as a factor on its expected work. The factors come from a shuffled pool with
/// one value from each of 4,096 equally likely strata. In 256 blocks a job reads the whole pool once, in an order of
/// its own, so the futures are a Latin hypercube, cost one load, and depend only on seed, epoch, component and sample.
/// </summary>
internal sealed class SampledDurations
{
    public const int Strata = 4096;

    private const int BlocksInSweep = Strata / SampleBlock.Size;

    private static readonly ConcurrentDictionary<WorkSpread, float[]> Pools = new();

    private static readonly int[] StrataInPool = Shuffle();

    private readonly float[][] pools;
    private readonly ulong[] keys;

    public SampledDurations(WorkableJobs work, Dice dice)
    {
        pools = [.. work.All.Select(job => Pools.GetOrAdd(work.SpreadOf(job), Fill))];
        keys = [.. work.Jobs.Select(job => dice.For(job.Id.Value).NextBits())];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<float> Of(int job, int block) => pools[job].AsSpan(PlaceInPool(job, block), SampleBlock.Size);

    /// <summary>The same futures by their strata, for work whose distribution is not the pool's.</summary>
    public ReadOnlySpan<int> StrataOf(int job, int block) =>
        StrataInPool.AsSpan(PlaceInPool(job, block), SampleBlock.Size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceInPool(int job, int block)
    {
        var hash = Dice.Mix(keys[job] + ((uint)block / BlocksInSweep));
        var oddStride = (uint)(hash >> 32) | 1;
        return (int)(((uint)hash + ((uint)block * oddStride * SampleBlock.Size)) % Strata);
    }

    /// <summary>The first block's worth is repeated at the end, so that a read need not wrap.</summary>
    private static int[] Shuffle()
    {
        var strata = Enumerable.Range(0, Strata).ToArray();
        new Dice(Strata).Shuffle<int>(strata, Strata);
        return [.. strata, .. strata.Take(SampleBlock.Size)];
    }

    private static float[] Fill(WorkSpread spread)
    {
        var factors = Enumerable
            .Range(0, Strata)
            .Select(stratum => WorkTimes.Factor(spread.RepairTimes, spread.Sigma, (stratum + 0.5) / Strata))
            .ToArray();
        // The top stratum has no upper end, and its middle understates it: it takes what makes the mean exact.
        factors[^1] += Strata - factors.Sum();
        return [.. StrataInPool.Select(stratum => (float)factors[stratum])];
    }
}
