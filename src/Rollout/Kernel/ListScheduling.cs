using System.Numerics;
using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// List scheduling: each job in turn goes to the crew that is free first. The crews' free times are kept sorted by min
/// and max, with no branch, so each lane runs a future of its own. A time's lowest bits name the crew, and so follow it
/// through the sort.
/// </summary>
internal static class ListScheduling<T>
    where T : unmanaged, IFloatVector<T>
{
    /// <summary>Time zero, raised just enough that the crew's bits do not make it a denormal number.</summary>
    public const float TimeZero = 1f / (1 << 30);

    public static int CrewBits(int crews) => (int)BitOperations.RoundUpToPowerOf2((uint)crews) - 1;

    /// <summary>Fills in each job's start and finish.</summary>
    /// <param name="free">
    /// A place for each crew and two more. It is left with the crews' last finishes, the earliest first.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(Span<JobLanes<T>> jobs, Span<T> free, ReadOnlySpan<int> order)
    {
        var crews = free.Length - 2;
        var crewBits = T.Broadcast(BitConverter.Int32BitsToSingle(CrewBits(crews)));
        for (var crew = 0; crew < crews; crew++)
        {
            free[crew] = T.Broadcast(BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(TimeZero) | crew));
        }

        free[^2] = T.Broadcast(float.MaxValue);
        free[^1] = T.Broadcast(float.MaxValue);

        // Two jobs to a pass halve the loads and stores.
        var place = 0;
        for (; place + 1 < order.Length; place += 2)
        {
            var first = StartJob(ref jobs[order[place]], free[0], crewBits);
            var second = StartJob(ref jobs[order[place + 1]], T.Min(first, free[1]), crewBits);
            ReplaceTwoEarliest(free, first, second);
        }

        if (place < order.Length)
        {
            var last = StartJob(ref jobs[order[place]], free[0], crewBits);
            for (var crew = 0; crew < crews; crew++)
            {
                free[crew] = Insert(last, free[crew], free[crew + 1]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T StartJob(ref JobLanes<T> job, T start, T crewBits)
    {
        job.Start = start;
        var finish = T.Select(crewBits, start, start + job.Work);
        job.Finish = finish;
        return finish;
    }

    /// <summary>
    /// Drops the earliest time and inserts <paramref name="first"/>, then does the same for <paramref name="second"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ReplaceTwoEarliest(Span<T> free, T first, T second)
    {
        var ahead = free[2..];
        var behind = free[..ahead.Length];
        var old = free[1];
        var between = T.Min(first, old);
        for (var crew = 0; crew < ahead.Length; crew++)
        {
            var nextOld = ahead[crew];
            var nextBetween = Insert(first, old, nextOld);
            behind[crew] = Insert(second, between, nextBetween);
            old = nextOld;
            between = nextBetween;
        }
    }

    /// <summary>
    /// What stands at a place of a sorted list once its head is dropped and <paramref name="time"/> is inserted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Insert(T time, T here, T next) => T.Min(T.Max(here, time), next);
}
