using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Recovery.Rollout;

/// <summary>The tables of a <see cref="Block"/>. Each has a row for each job and a column for each future.</summary>
internal enum Table
{
    /// <summary>The hours that the job takes.</summary>
    Work,

    Start,

    Finish,

    /// <summary>When the job's own customers have power: the latest finish on the path to the source.</summary>
    Power,

    /// <summary>The second latest finish on that path.</summary>
    RunnerUp,

    /// <summary>The start of the job that finishes last on that path.</summary>
    LastStart,

    /// <summary>What one hour's delay costs: first of the job's own customers, then of its finish.</summary>
    Delay,

    /// <summary>What the wait for a crew costs.</summary>
    Wait,

    /// <summary>The running sums of <see cref="Savings{T}"/>.</summary>
    Saving,

    /// <summary>By crew and not by job: when each is free, in order.</summary>
    Crews,

    /// <summary>A few rows of results for the whole recovery.</summary>
    Totals,
}

/// <summary>
/// The memory for sixteen futures, whatever the vector width. Rows lie on cache lines, since a vector that straddles two costs double.
/// Each table has a spare row beyond the jobs, which stands for the source.
/// </summary>
internal sealed class Block
{
    public const int Futures = 16;

    private const int CacheLine = 64;
    private static readonly int Tables = Enum.GetValues<Table>().Length;

    private float[] memory = [];
    private int aligned;
    private int tableLength;

    public int[] Order { get; private set; } = [];

    public Span<float> this[Table table] => memory.AsSpan(aligned + ((int)table * tableLength), tableLength);

    public void Reset(int jobs)
    {
        tableLength = (jobs + 4) * Futures;
        if (memory.Length < (Tables * tableLength) + Futures)
        {
            memory = GC.AllocateArray<float>((Tables * tableLength) + Futures, pinned: true);
            aligned = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & (CacheLine - 1)) / sizeof(float);
        }

        Order = Order.Length == jobs ? Order : new int[jobs];
        memory.AsSpan(aligned, Tables * tableLength).Clear();
    }

    /// <summary>The columns from <paramref name="lane"/> on that one vector holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows<T> Rows<T>(Table table, int lane)
        where T : unmanaged, IWide<T> => new(MemoryMarshal.Cast<float, T>(this[table][lane..]));
}

internal readonly ref struct Rows<T>(Span<T> vectors)
    where T : unmanaged, IWide<T>
{
    private readonly Span<T> vectors = vectors;

    public ref T this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref vectors[row * (Block.Futures / T.Count)];
    }
}
