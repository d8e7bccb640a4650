using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Recovery.Rollout;

/// <summary>
/// List scheduling: each job in turn goes to the crew that is free first. The crews' free times are kept sorted by min and max,
/// with no branch, so each lane runs a future of its own. A time's lowest bits name the crew, and so follow it through the sort.
/// </summary>
internal static class Schedule<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>Time zero, raised just enough that the crew's bits do not make it a denormal number.</summary>
    public const float Outset = 1f / (1 << 30);

    public static int CrewBits(Model model) => (int)BitOperations.RoundUpToPowerOf2((uint)model.Crews) - 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Draw(Model model, Block block, int index)
    {
        var work = MemoryMarshal.Cast<float, T>(block[Table.Work]);
        var (hours, next) = (model.Hours, 0);
        for (var job = 0; job < hours.Length; job++)
        {
            var factors = model.Futures.Of(job, index);
            for (var lane = 0; lane < Block.Futures; lane += T.Count)
            {
                work[next++] = T.Load(factors[lane..]) * T.Of(hours[job]);
            }
        }
    }

    /// <summary>Fills in each job's start and finish, and leaves the crews' last finishes in <see cref="FreeTimes"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(Model model, Block block, int lane, ReadOnlySpan<int> order)
    {
        var work = block.Rows<T>(Table.Work, lane);
        var start = block.Rows<T>(Table.Start, lane);
        var finish = block.Rows<T>(Table.Finish, lane);
        var free = FreeTimes(model, block);
        var crewBits = T.Of(BitConverter.Int32BitsToSingle(CrewBits(model)));
        for (var crew = 0; crew < free.Length; crew++)
        {
            free[crew] = T.Of(crew < model.Crews ? BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(Outset) | crew) : float.MaxValue);
        }

        // Two jobs to a pass halve the loads and stores.
        var place = 0;
        for (; place + 1 < order.Length; place += 2)
        {
            var (one, two) = (order[place], order[place + 1]);
            var firstStart = start[one] = free[0];
            var first = finish[one] = T.Select(crewBits, firstStart, firstStart + work[one]);
            var secondStart = start[two] = T.Min(first, free[1]);
            var second = finish[two] = T.Select(crewBits, secondStart, secondStart + work[two]);
            Replace(free, first, second);
        }

        if (place < order.Length)
        {
            var last = order[place];
            start[last] = free[0];
            var time = finish[last] = T.Select(crewBits, free[0], free[0] + work[last]);
            for (var crew = 0; crew < model.Crews; crew++)
            {
                free[crew] = Insert(time, free[crew], free[crew + 1]);
            }
        }
    }

    /// <summary>When each crew is free, the earliest first, and then two that never are.</summary>
    public static Span<T> FreeTimes(Model model, Block block) => MemoryMarshal.Cast<float, T>(block[Table.Crews])[..(model.Crews + 2)];

    /// <summary>Drops the earliest time and inserts <paramref name="first"/>, then does the same for <paramref name="second"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Replace(Span<T> free, T first, T second)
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

    /// <summary>What stands at a place of a sorted list once its head is dropped and <paramref name="time"/> is inserted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Insert(T time, T here, T next) => T.Min(T.Max(here, time), next);
}
