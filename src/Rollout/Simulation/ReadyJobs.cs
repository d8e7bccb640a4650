using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

/// <summary>
/// The slots in which a simulated crew sees the jobs that it chooses among. A cost is the inverse of
/// <see cref="BasePolicy.ValuePerHour"/>, which saves a division. It is passed as bits, and the lowest name its slot.
/// </summary>
internal static class JobWindow
{
    public const int SlotBits = 255;

    /// <summary>That of an empty slot.</summary>
    public const int NoCost = 0x7F000000;

    // A longer window costs time, and its tail is seldom worth a drive.
    private const int SlotsPerCrew = 4;
    private const int MinSlots = 64;

    /// <summary>In whole vectors of any width.</summary>
    public static int SlotsFor(int jobs, int crews)
    {
        var slots = Math.Min(jobs, Math.Clamp(SlotsPerCrew * crews, MinSlots, SlotBits + 1));
        return (slots + SampleBlock.Size - 1) / SampleBlock.Size * SampleBlock.Size;
    }
}

/// <summary>
/// The jobs of one kind that can be begun and have no crew. The first of them in the base policy's queue are in a
/// <see cref="JobWindow"/>, which a crew weighs all at once with vectors. The others wait their turn.
/// </summary>
internal sealed class ReadyJobs<T>
    where T : unmanaged, IFloatVector<T>
{
    private const int None = WorkableJobs.None;
    private const int BitsInWord = 64;

    private readonly Domain.TravelPoint[] points;

    /// <summary>The jobs of this kind, the best first.</summary>
    private readonly int[] queue;

    /// <summary>By job, for all kinds.</summary>
    private readonly int[] placeInQueue;
    private readonly Slots[] slots;
    private readonly T[] costs;
    private readonly int[] jobIn;
    private readonly int[] kept;

    /// <summary>A bit for each place in the queue whose job is ready, and not in the window.</summary>
    private readonly ulong[] waiting;
    private readonly (Slots[] Slots, int[] JobIn, ulong[] Waiting) saved;
    private BasePolicy policy = null!;
    private int queued;
    private int savedCount;

    /// <summary>No earlier word of <see cref="waiting"/> has a bit set.</summary>
    private int firstWord;

    public ReadyJobs(ProblemData data, int kind, int[] placeInQueue)
    {
        this.placeInQueue = placeInQueue;
        points = data.Drives.Points;
        queue = new int[data.Eligibility.JobsOfKind[kind].Length];
        jobIn = new int[JobWindow.SlotsFor(queue.Length, data.Eligibility.KindsOf.Count(own => own.Contains(kind)))];
        kept = new int[jobIn.Length];
        slots = new Slots[jobIn.Length / T.Count];
        costs = new T[slots.Length];
        waiting = new ulong[(queue.Length + BitsInWord - 1) / BitsInWord];
        saved = (new Slots[slots.Length], new int[jobIn.Length], new ulong[waiting.Length]);
        for (var slot = 0; slot < jobIn.Length; slot++)
        {
            Lane(ref SlotsWith(slot).Number, slot) = BitConverter.Int32BitsToSingle(slot);
        }
    }

    /// <summary>Of the slots that are in use. They are the first.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<int> InWindow => jobIn.AsSpan(0, Count);

    private static T NoCost => T.Broadcast(BitConverter.Int32BitsToSingle(JobWindow.NoCost));

    private static T SlotBits => T.Broadcast(BitConverter.Int32BitsToSingle(JobWindow.SlotBits));

    private int VectorsInUse => (int)((uint)(Count + T.Count - 1) / (uint)T.Count);

    /// <summary>Empties it. Every job of its kind must then go to <see cref="Enqueue"/>, the best first.</summary>
    public void Follow(BasePolicy basePolicy)
    {
        policy = basePolicy;
        queued = 0;
        Count = 0;
        waiting.AsSpan().Clear();
        foreach (ref var group in slots.AsSpan())
        {
            group.CostOfWork = NoCost;
            group.CostOfDriveHour = default;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Enqueue(int job, bool isReady)
    {
        placeInQueue[job] = queued;
        queue[queued] = job;
        queued++;
        if (isReady && !TryAddSlot(job))
        {
            Wait(job);
        }
    }

    /// <summary>Every future begins from here.</summary>
    public void Save()
    {
        slots.AsSpan().CopyTo(saved.Slots);
        jobIn.AsSpan().CopyTo(saved.JobIn);
        waiting.AsSpan().CopyTo(saved.Waiting);
        savedCount = Count;
    }

    [MethodImpl(AggressiveOptimization)]
    public void Restore()
    {
        saved.Slots.AsSpan().CopyTo(slots);
        saved.JobIn.AsSpan().CopyTo(jobIn);
        saved.Waiting.AsSpan().CopyTo(waiting);
        Count = savedCount;
        firstWord = 0;
    }

    /// <summary>In a full window it takes the place of the last, if it comes before that.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(int job)
    {
        if (TryAddSlot(job))
        {
            return;
        }

        var greatest = default(T);
        foreach (ref var group in slots.AsSpan())
        {
            greatest = T.Max(greatest, T.Select(SlotBits, group.Number, group.CostOfWork));
        }

        var slot = T.MaxLaneBits(greatest) & JobWindow.SlotBits;
        var last = jobIn[slot];
        var isBetter = placeInQueue[job] < placeInQueue[last];
        Put(slot, isBetter ? job : last);
        Wait(isBetter ? last : job);
    }

    [MethodImpl(AggressiveOptimization)]
    public void Remove(int job)
    {
        var place = placeInQueue[job];
        if ((waiting[place / BitsInWord] & (1ul << place)) != 0)
        {
            waiting[place / BitsInWord] &= ~(1ul << place);
        }
        else
        {
            RemoveAt(InWindow.IndexOf(job));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void RemoveAt(int slot)
    {
        for (; firstWord < waiting.Length; firstWord++)
        {
            if (waiting[firstWord] is not 0 and var bits)
            {
                waiting[firstWord] = bits & (bits - 1);
                Put(slot, queue[(firstWord * BitsInWord) + BitOperations.TrailingZeroCount(bits)]);
                return;
            }
        }

        Count--;
        Put(slot, jobIn[Count]);
        Lane(ref SlotsWith(Count).CostOfWork, Count) = BitConverter.Int32BitsToSingle(JobWindow.NoCost);
        Lane(ref SlotsWith(Count).CostOfDriveHour, Count) = 0;
    }

    public int JobIn(int slot) => jobIn[slot];

    /// <summary>The next job in the queue that waits for a slot; none if there is none.</summary>
    /// <param name="job">None to begin at the head.</param>
    public int WaitingAfter(int job)
    {
        for (var place = job == None ? firstWord * BitsInWord : placeInQueue[job] + 1; place < queue.Length; place++)
        {
            if ((waiting[place / BitsInWord] & (1ul << place)) != 0)
            {
                return queue[place];
            }
        }

        return None;
    }

    /// <summary>For a crew at that site, by the straight line.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int LeastCost(int site)
    {
        var from = points[site];
        var x = T.Broadcast(from.X);
        var y = T.Broadcast(from.Y);
        var isKnown = T.Broadcast(from.IsKnown);
        var least = NoCost;
        var groups = slots.AsSpan(0, VectorsInUse);
        var all = costs.AsSpan(0, groups.Length);
        for (var index = 0; index < groups.Length; index++)
        {
            ref var group = ref groups[index];
            var east = group.X - x;
            var north = group.Y - y;
            var ofDrive = T.Sqrt((east * east) + (north * north)) * (group.CostOfDriveHour * isKnown);
            var cost = T.Select(SlotBits, group.Number, group.CostOfWork + ofDrive);
            all[index] = cost;
            least = T.Min(least, cost);
        }

        return MinLaneBits(least);
    }

    /// <summary>After <see cref="LeastCost"/>: leaves out that slot, and gives the least cost of the others.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int LeastCostWithout(int slot)
    {
        MemoryMarshal.Cast<T, int>(costs.AsSpan())[slot] = JobWindow.NoCost;
        var least = NoCost;
        foreach (var cost in costs.AsSpan(0, VectorsInUse))
        {
            least = T.Min(least, cost);
        }

        return MinLaneBits(least);
    }

    /// <summary>The jobs in the window, but for those whose straight drive takes between these hours.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<int> InWindowBut(int site, float fromHours, float toHours)
    {
        var from = points[site];
        var count = 0;
        for (var index = 0; index < VectorsInUse; index++)
        {
            ref var group = ref slots[index];
            var east = group.X - T.Broadcast(from.X);
            var north = group.Y - T.Broadcast(from.Y);
            var hours = T.Sqrt((east * east) + (north * north)) * group.IsKnown * T.Broadcast(from.IsKnown);
            var isNear = T.GreaterThan(T.Broadcast(fromHours), hours);
            var isKept = T.Select(isNear, isNear, T.GreaterThan(hours, T.Broadcast(toHours)));
            var end = T.Any(isKept) ? Math.Min(Count, (index + 1) * T.Count) : 0;
            for (var slot = index * T.Count; slot < end; slot++)
            {
                kept[count] = jobIn[slot];
                count += BitConverter.SingleToInt32Bits(Lane(ref isKept, slot)) & 1;
            }
        }

        return kept.AsSpan(0, count);
    }

    /// <summary>The least of some bits is the greatest of their complements.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int MinLaneBits(T values)
    {
        var complements = T.Select(values, default, T.Broadcast(BitConverter.Int32BitsToSingle(int.MaxValue)));
        return int.MaxValue - T.MaxLaneBits(complements);
    }

    [MethodImpl(AggressiveInlining)]
    private static ref float Lane(ref T vector, int slot) =>
        ref Unsafe.Add(ref Unsafe.As<T, float>(ref vector), (uint)slot % (uint)T.Count);

    [MethodImpl(AggressiveInlining)]
    private ref Slots SlotsWith(int slot) => ref slots[(uint)slot / (uint)T.Count];

    [MethodImpl(AggressiveInlining)]
    private bool TryAddSlot(int job)
    {
        if (Count == jobIn.Length)
        {
            return false;
        }

        Put(Count, job);
        Count++;
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private void Wait(int job)
    {
        var place = placeInQueue[job];
        waiting[place / BitsInWord] |= 1ul << place;
        firstWord = Math.Min(firstWord, place / BitsInWord);
    }

    [MethodImpl(AggressiveInlining)]
    private void Put(int slot, int job)
    {
        ref var group = ref SlotsWith(slot);
        var site = points[job];
        Lane(ref group.X, slot) = site.X;
        Lane(ref group.Y, slot) = site.Y;
        Lane(ref group.IsKnown, slot) = site.IsKnown;
        Lane(ref group.CostOfWork, slot) = policy.CostsOfWork[job];
        Lane(ref group.CostOfDriveHour, slot) = policy.CostsOfDriveHour[job] * site.IsKnown;
        jobIn[slot] = job;
    }

    /// <summary>As many slots as a vector holds.</summary>
    private struct Slots
    {
        public T X;
        public T Y;
        public T IsKnown;
        public T CostOfWork;
        public T CostOfDriveHour;
        public T Number;
    }
}
