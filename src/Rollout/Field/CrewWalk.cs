using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Recovery.Rollout;

/// <summary>Simulates crews that drive, rest and finish what they start. One thread owns a walk, and nothing here allocates.</summary>
internal abstract class CrewWalk(Terrain terrain)
{
    /// <summary>A row of futures for each job.</summary>
    public float[] Finishes { get; } = new float[terrain.Sites.Length * Block.Futures];

    /// <summary>A row of futures for each crew: the first job that it chose for itself, or none.</summary>
    public int[] NextJobs { get; } = new int[terrain.Crews.Length * Block.Futures];

    protected float[] Work { get; } = new float[terrain.Sites.Length * Block.Futures];

    protected Terrain Terrain => terrain;

    public void Draw(int block) => terrain.Draw(block, Work);

    /// <param name="first">The job to which each crew is sent now, or none.</param>
    public abstract void Run(Guide guide, ReadOnlySpan<int> first);
}

/// <summary>
/// Futures differ in who goes where, so they run one by one, and the vectors go across crews and jobs: the next free crew and its
/// best job are each the greatest of a few vectors, with the index in the lowest bits.
/// </summary>
internal sealed class CrewWalk<T>(Terrain terrain) : CrewWalk(terrain)
    where T : unmanaged, IWide<T>
{
    private const int SlotBits = 255;

    /// <summary>A time is subtracted from this, so that the earliest is the greatest.</summary>
    private const int Latest = 0x7F000000;

    private readonly int window = terrain.Window;
    private readonly int crewBits = Schedule<T>.CrewBits(terrain.Crews.Length);
    private readonly Slots[] slots = new Slots[terrain.Window / T.Count];
    private readonly Slots[] firstSlots = new Slots[terrain.Window / T.Count];
    private readonly int[] jobIn = new int[terrain.Window];
    private readonly int[] firstJobIn = new int[terrain.Window];
    private readonly bool[] isQueued = new bool[terrain.Sites.Length];
    private readonly bool[] firstIsQueued = new bool[terrain.Sites.Length];
    private readonly int[] freeAt = new int[Terrain.RoundUp(terrain.Crews.Length)];
    private readonly (Spot Spot, float Busy)[] crews = new (Spot, float)[terrain.Crews.Length];
    private int cursor;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(Guide guide, ReadOnlySpan<int> first)
    {
        var waiting = OpenWindow(guide, first);
        var firstCursor = cursor;
        slots.CopyTo(firstSlots, 0);
        jobIn.CopyTo(firstJobIn, 0);
        isQueued.CopyTo(firstIsQueued, 0);
        NextJobs.AsSpan().Fill(Workload.None);
        for (var future = 0; future < Block.Futures; future++)
        {
            firstSlots.CopyTo(slots, 0);
            firstJobIn.CopyTo(jobIn, 0);
            firstIsQueued.CopyTo(isQueued, 0);
            cursor = firstCursor;
            SetOut(first, future);
            for (var left = waiting; left > 0;)
            {
                var crew = Greatest(MemoryMarshal.Cast<int, T>(freeAt.AsSpan())) & crewBits;
                if (Take(guide, crew) is var job && job == Workload.None)
                {
                    // Every waiting job has an able crew. Were that ever not so, this loop would never end.
                    if (freeAt[crew] == 0)
                    {
                        throw new UnreachableException("A job is waiting that no simulated crew can take.");
                    }

                    freeAt[crew] = 0;
                    continue;
                }

                ref var next = ref NextJobs[(crew * Block.Futures) + future];
                next = next == Workload.None ? job : next;
                Send(crew, job, crews[crew].Spot.HoursTo(Terrain.Sites[job]), future);
                left--;
            }
        }
    }

    /// <summary>Returns how many jobs are waiting.</summary>
    private int OpenWindow(Guide guide, ReadOnlySpan<int> first)
    {
        var waiting = isQueued.Length;
        isQueued.AsSpan().Fill(true);
        foreach (var job in first)
        {
            if (job != Workload.None)
            {
                (isQueued[job], waiting) = (false, waiting - 1);
            }
        }

        cursor = 0;
        for (var slot = 0; slot < window; slot++)
        {
            Lanes.Of<T, int>(ref slots[slot / T.Count].Number)[slot % T.Count] = slot;
            Refill(guide, slot);
        }

        return waiting;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetOut(ReadOnlySpan<int> first, int future)
    {
        for (var crew = 0; crew < crews.Length; crew++)
        {
            ref var walker = ref Terrain.Crews[crew];
            crews[crew] = (walker.Spot, 0);
            FreeAt(crew, walker.Duty.Rest);
            if (first[crew] is var job && job != Workload.None)
            {
                Send(crew, job, job == walker.Held ? walker.DriveLeft : walker.Spot.HoursTo(Terrain.Sites[job]), future);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Send(int crew, int job, float driveHours, int future)
    {
        ref var state = ref crews[crew];
        var cell = (job * Block.Futures) + future;
        state.Busy += driveHours + Work[cell];
        state.Spot = Terrain.Sites[job] is { IsKnown: > 0 } site ? site : state.Spot;
        FreeAt(crew, Finishes[cell] = Terrain.Crews[crew].Duty.TimeAfter(state.Busy));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FreeAt(int crew, float time) => freeAt[crew] = ((Latest - BitConverter.SingleToInt32Bits(time)) & ~crewBits) | crew;

    /// <summary>The crew's best job in the window; failing that, the first behind the window that it has the skill for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Take(Guide guide, int crew)
    {
        var (spot, skills) = (crews[crew].Spot, Terrain.Crews[crew].Skills);
        var (x, y, weight) = (T.Of(spot.X), T.Of(spot.Y), T.Of(spot.IsKnown * guide.DriveWeight));
        var (has, slotBits, best) = (T.Of(BitConverter.Int32BitsToSingle(skills)), T.Of(BitConverter.Int32BitsToSingle(SlotBits)), T.Of(0));
        foreach (ref var slot in slots.AsSpan())
        {
            var east = slot.X - x;
            var north = slot.Y - y;
            var gain = slot.Worth / (slot.Hours + (T.Sqrt((east * east) + (north * north)) * (slot.IsKnown * weight)));
            best = T.Max(best, T.Select(slotBits, slot.Number, gain) & T.Above(slot.Skill & has, T.Of(0)));
        }

        if (T.Greatest(best) is not 0 and var chosen)
        {
            var job = jobIn[chosen & SlotBits];
            Refill(guide, chosen & SlotBits);
            return job;
        }

        foreach (var job in guide.Queue.AsSpan(cursor))
        {
            if (isQueued[job] && (Terrain.Skills[job] & skills) != 0)
            {
                isQueued[job] = false;
                return job;
            }
        }

        return Workload.None;
    }

    /// <summary>An empty slot needs a skill that nobody has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Refill(Guide guide, int slot)
    {
        var queue = guide.Queue;
        while (cursor < queue.Length && !isQueued[queue[cursor]])
        {
            cursor++;
        }

        ref var group = ref slots[(uint)slot / (uint)T.Count];
        var lane = (int)((uint)slot % (uint)T.Count);
        if (cursor == queue.Length)
        {
            Lanes.Of<T, int>(ref group.Skill)[lane] = 0;
            Lanes.Of<T, float>(ref group.Hours)[lane] = 1;
            return;
        }

        var job = jobIn[slot] = queue[cursor++];
        var site = Terrain.Sites[job];
        Lanes.Of<T, float>(ref group.X)[lane] = site.X;
        Lanes.Of<T, float>(ref group.Y)[lane] = site.Y;
        Lanes.Of<T, float>(ref group.IsKnown)[lane] = site.IsKnown;
        Lanes.Of<T, float>(ref group.Worth)[lane] = guide.Worth[job];
        Lanes.Of<T, float>(ref group.Hours)[lane] = guide.Hours[job];
        Lanes.Of<T, int>(ref group.Skill)[lane] = Terrain.Skills[job];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Greatest(ReadOnlySpan<T> values)
    {
        var greatest = T.Of(0);
        foreach (var value in values)
        {
            greatest = T.Max(greatest, value);
        }

        return T.Greatest(greatest);
    }

    /// <summary>As many waiting jobs as a vector holds.</summary>
    private struct Slots
    {
        public T X;
        public T Y;
        public T IsKnown;
        public T Worth;
        public T Hours;
        public T Skill;
        public T Number;
    }
}
