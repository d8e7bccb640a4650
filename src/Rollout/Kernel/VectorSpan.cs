using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Recovery.Rollout;

internal static class VectorSpan
{
    /// <summary>A vector's lanes, one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<TLane> Of<T, TLane>(ref T vector)
        where T : unmanaged, IFloatVector<T>
        where TLane : unmanaged => MemoryMarshal.CreateSpan(ref Unsafe.As<T, TLane>(ref vector), T.Count);
}
