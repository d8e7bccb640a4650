using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Recovery.Rollout;

/// <summary>
/// One thread's memory for a block of futures, whatever the vector width: a narrow vector takes several passes.
/// Spans start on cache lines, since a vector that straddles two costs double.
/// </summary>
internal sealed class KernelMemory
{
    private const int CacheLine = 64;

    private byte[] memory = [];
    private int aligned;

    public static KernelMemory Of(int bytes)
    {
        var memory = new KernelMemory();
        memory.Reset(bytes);
        return memory;
    }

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
        where TItem : unmanaged =>
        MemoryMarshal.Cast<byte, TItem>(memory.AsSpan(aligned + offset, count * Unsafe.SizeOf<TItem>()));
}
