using System.Numerics;
using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// The customer-hours of a <see cref="RepairForest"/>, where a load has power at the latest finish on its path. Only
/// what lies behind a retimed job is worked out again.
/// </summary>
internal sealed class ForestCost<T>(RepairForest forest)
    where T : unmanaged, IFloatVector<T>
{
    private const int BitsInWord = 64;

    private readonly RepairForest.Node[] nodes = forest.Nodes;
    private readonly KernelMemory memory = KernelMemory.Of(
        SampleBlock.Size / T.Count * (forest.Nodes.Length + 1) * Unsafe.SizeOf<Power>()
    );
    private readonly ulong[] marks = new ulong[(forest.Nodes.Length / BitsInWord) + 1];

    /// <summary>The retimed jobs that lie behind no other, by position.</summary>
    private readonly int[] tops = new int[forest.Nodes.Length];
    private int topCount;

    public bool IsEmpty => nodes.Length == 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mark(ReadOnlySpan<Leg> retimed)
    {
        var positions = forest.PositionOf;
        foreach (var leg in retimed)
        {
            if (positions[leg.Job] is not WorkableJobs.None and var position)
            {
                marks[(uint)position / BitsInWord] |= 1ul << position;
            }
        }

        topCount = 0;
        var covered = 0;
        for (var word = 0; word < marks.Length; word++)
        {
            for (var bits = marks[word]; bits != 0; bits &= bits - 1)
            {
                var position = (word * BitsInWord) + BitOperations.TrailingZeroCount(bits);
                if (position >= covered)
                {
                    tops[topCount++] = position;
                    covered = nodes[position].End;
                }
            }

            marks[word] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRise(int pass, ReadOnlySpan<JobTimes<T>> jobs, ref T total)
    {
        var lanes = PowersIn(pass);
        var rise = total;
        foreach (var top in tops.AsSpan(0, topCount))
        {
            // What lies above may still show a change that was tried and dropped.
            ref var above = ref lanes[nodes[top].Parent];
            above.At = above.KeptAt;
            var behind = nodes.AsSpan(top..nodes[top].End);
            var powered = lanes.Slice(top, behind.Length);
            for (var index = 0; index < behind.Length; index++)
            {
                ref var node = ref behind[index];
                var at = T.Max(lanes[node.Parent].At, jobs[node.Job].Finish);
                powered[index].At = at;
                rise += T.Broadcast(node.Weight) * (at - powered[index].KeptAt);
            }
        }

        total = rise;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(int pass)
    {
        foreach (var top in tops.AsSpan(0, topCount))
        {
            foreach (ref var power in PowersIn(pass)[top..nodes[top].End])
            {
                power.KeptAt = power.At;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Power> PowersIn(int pass) =>
        memory.Slice<Power>(pass * (nodes.Length + 1) * Unsafe.SizeOf<Power>(), nodes.Length + 1);

    private struct Power
    {
        public T At;
        public T KeptAt;
    }
}
