using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Recovery.Rollout;

/// <summary>One job in as many futures as a vector holds. Times are hours from now.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct JobLanes<T>
    where T : unmanaged, IWide<T>
{
    public T Work;
    public T Start;

    /// <summary>The backward pass overwrites this with what an hour's delay of the finish costs, to stay within the cache.</summary>
    public T Finish;
}

/// <summary>One <see cref="Stretch"/> in as many futures as a vector holds.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct StretchLanes<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>When its customers have power: the latest finish on the path to the source.</summary>
    public T Power;

    /// <summary>The second latest finish on that path.</summary>
    public T RunnerUp;

    /// <summary>The start of the job that finishes last on that path.</summary>
    public T LastStart;

    /// <summary>What an hour's delay of <see cref="Power"/> costs.</summary>
    public T Delay;

    /// <summary>What it costs that the last job waits for a crew when all else on the path is done.</summary>
    public T Wait;

    /// <summary>In a mesh, the number of the job that finishes last on the best path.</summary>
    public T LastJob;
}

/// <summary>
/// One thread's memory for a block of sixteen futures, whatever the vector width: a narrow vector takes several passes.
/// Spans start on cache lines, since a vector that straddles two costs double.
/// </summary>
internal sealed class Block
{
    public const int Futures = 16;

    private const int CacheLine = 64;

    private byte[] memory = [];
    private int aligned;

    public void Reset(int bytes)
    {
        if (memory.Length < bytes + CacheLine)
        {
            memory = GC.AllocateArray<byte>(bytes + CacheLine, pinned: true);
            aligned = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(memory, 0) & (CacheLine - 1));
        }

        memory.AsSpan(aligned, bytes).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<TItem> Slice<TItem>(int offset, int count)
        where TItem : unmanaged => MemoryMarshal.Cast<byte, TItem>(memory.AsSpan(aligned + offset, count * Unsafe.SizeOf<TItem>()));
}

internal static class Lanes
{
    /// <summary>A vector's lanes, one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<TLane> Of<T, TLane>(ref T vector)
        where T : unmanaged, IWide<T>
        where TLane : unmanaged => MemoryMarshal.CreateSpan(ref Unsafe.As<T, TLane>(ref vector), T.Count);
}
