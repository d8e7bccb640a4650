using System.Numerics;
using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// When each crew next has something to do. It is a tournament tree: a heap would branch on every comparison, and the
/// processor would guess half of them wrong. Each node holds the earliest time below it, with the crew's number in its
/// lowest bits.
/// </summary>
internal sealed class EventQueue(int crews)
{
    private const long CrewBits = RolloutKernel.MaxCrews - 1;

    /// <summary>The bits of infinity.</summary>
    private const long Never = 0x7FF0_0000_0000_0000;

    private readonly long[] nodes =
    [
        .. Enumerable.Repeat(Never, 2 * (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, crews))),
    ];

    /// <summary>That of <see cref="NextCrew"/>, to some twelve digits.</summary>
    public double NextTime => BitConverter.Int64BitsToDouble(nodes[1] & ~CrewBits);

    /// <summary>None if no crew ever has anything to do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextCrew() => nodes[1] >= Never ? WorkableJobs.None : (int)(nodes[1] & CrewBits);

    public void Clear() => nodes.AsSpan().Fill(Never);

    /// <param name="time">Not negative, since such numbers order as their bits do.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int crew, double time)
    {
        var tree = nodes;
        var key = (BitConverter.DoubleToInt64Bits(time) & ~CrewBits) | (uint)crew;
        var node = (tree.Length >> 1) + crew;
        for (; node > 1; node >>= 1)
        {
            tree[node] = key;
            var excess = tree[node ^ 1] - key;
            key += excess & (excess >> 63);
        }

        tree[1] = key;
    }
}
