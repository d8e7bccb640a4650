using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Recovery.Routing;

/// <summary>
/// The inner loops of all routing, in vectors. Times are whole ticks, so every way to add up a drive gives the same
/// sum.
/// </summary>
internal static class MinPlus
{
    /// <summary>Two of these still add up within an integer.</summary>
    public const int Never = int.MaxValue / 2;

    /// <summary>A tick is a hundredth of a second.</summary>
    public const double TicksPerHour = 360_000;

    /// <summary>Lowers each time to that by way of a node which is <paramref name="first"/> ticks away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Relax(Span<int> times, int first, ReadOnlySpan<int> onward)
    {
        if (first >= Never)
        {
            return;
        }

        var sources = MemoryMarshal.Cast<int, Vector<int>>(onward);
        var targets = MemoryMarshal.Cast<int, Vector<int>>(times)[..sources.Length];
        var firsts = new Vector<int>(first);
        for (var index = 0; index < sources.Length; index++)
        {
            targets[index] = Vector.Min(targets[index], firsts + sources[index]);
        }

        for (var index = sources.Length * Vector<int>.Count; index < onward.Length; index++)
        {
            times[index] = Math.Min(times[index], first + onward[index]);
        }
    }

    /// <summary>The same by way of four nodes at once, which stores each time a quarter as often.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Relax(
        Span<int> times,
        ReadOnlySpan<int> firsts,
        ReadOnlySpan<int> a,
        ReadOnlySpan<int> b,
        ReadOnlySpan<int> c,
        ReadOnlySpan<int> d
    )
    {
        var targets = MemoryMarshal.Cast<int, Vector<int>>(times);
        var viaA = MemoryMarshal.Cast<int, Vector<int>>(a)[..targets.Length];
        var viaB = MemoryMarshal.Cast<int, Vector<int>>(b)[..targets.Length];
        var viaC = MemoryMarshal.Cast<int, Vector<int>>(c)[..targets.Length];
        var viaD = MemoryMarshal.Cast<int, Vector<int>>(d)[..targets.Length];
        var toA = new Vector<int>(firsts[0]);
        var toB = new Vector<int>(firsts[1]);
        var toC = new Vector<int>(firsts[2]);
        var toD = new Vector<int>(firsts[3]);
        for (var index = 0; index < targets.Length; index++)
        {
            var one = Vector.Min(toA + viaA[index], toB + viaB[index]);
            var other = Vector.Min(toC + viaC[index], toD + viaD[index]);
            targets[index] = Vector.Min(targets[index], Vector.Min(one, other));
        }

        for (var index = targets.Length * Vector<int>.Count; index < times.Length; index++)
        {
            var one = int.Min(firsts[0] + a[index], firsts[1] + b[index]);
            var other = int.Min(firsts[2] + c[index], firsts[3] + d[index]);
            times[index] = int.Min(times[index], int.Min(one, other));
        }
    }

    /// <summary>The least sum of two times at the same place, over the length of the first list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int LeastSum(ReadOnlySpan<int> firsts, ReadOnlySpan<int> seconds)
    {
        var ones = MemoryMarshal.Cast<int, Vector<int>>(firsts);
        var others = MemoryMarshal.Cast<int, Vector<int>>(seconds)[..ones.Length];
        var lanes = new Vector<int>(Never);
        for (var index = 0; index < ones.Length; index++)
        {
            lanes = Vector.Min(lanes, ones[index] + others[index]);
        }

        var least = Never;
        for (var lane = 0; lane < Vector<int>.Count; lane++)
        {
            least = int.Min(least, lanes[lane]);
        }

        for (var index = ones.Length * Vector<int>.Count; index < firsts.Length; index++)
        {
            least = int.Min(least, firsts[index] + seconds[index]);
        }

        return least;
    }

    public static int[] Filled(int count)
    {
        var times = GC.AllocateUninitializedArray<int>(count);
        times.AsSpan().Fill(Never);
        return times;
    }
}
