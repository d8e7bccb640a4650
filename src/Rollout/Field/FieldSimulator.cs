using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Recovery.Rollout;

/// <summary>
/// Simulates crews that drive, rest and finish what they start. One thread owns a simulator, and nothing here
/// allocates.
/// </summary>
internal abstract class FieldSimulator(FieldModel fieldModel)
{
    /// <summary>A row of futures for each job.</summary>
    public float[] Finishes { get; } = new float[fieldModel.JobCount * SampleBlock.Size];

    /// <summary>A row of futures for each crew: the first job that it chose for itself, or none.</summary>
    public int[] NextJobs { get; } = new int[fieldModel.Crews.Length * SampleBlock.Size];

    protected float[] Work { get; } = new float[fieldModel.JobCount * SampleBlock.Size];

    protected FieldModel Field => fieldModel;

    public void SampleWork(int block) => fieldModel.SampleWork(block, Work);

    public void SampleWork(int block, PosteriorDraws posterior)
    {
        SampleWork(block);
        posterior.ApplyTo(Work, block);
    }

    /// <param name="first">The job to which each crew is sent now, or none.</param>
    public abstract void Run(BasePolicy basePolicy, ReadOnlySpan<int> first);
}

/// <summary>
/// Futures differ in who goes where, so they run one by one, and the vectors go across crews and jobs: the next free
/// crew and its best job are each the greatest of a few vectors, with the index in the lowest bits.
/// </summary>
internal sealed class FieldSimulator<T>(FieldModel fieldModel) : FieldSimulator(fieldModel)
    where T : unmanaged, IFloatVector<T>
{
    private const int SlotBits = 255;

    private const int SlotsTriedByRoad = 8;

    /// <summary>A time is subtracted from this, so that the earliest is the greatest.</summary>
    private const int Latest = 0x7F000000;

    private readonly int window = fieldModel.CandidateWindow;
    private readonly int crewBits = ListScheduling<T>.CrewBits(fieldModel.Crews.Length);
    private readonly Slots[] slots = new Slots[fieldModel.CandidateWindow / T.Count];
    private readonly Slots[] firstSlots = new Slots[fieldModel.CandidateWindow / T.Count];
    private readonly T[] gains = new T[fieldModel.CandidateWindow / T.Count];
    private readonly int[] jobIn = new int[fieldModel.CandidateWindow];
    private readonly int[] firstJobIn = new int[fieldModel.CandidateWindow];
    private readonly bool[] isQueued = new bool[fieldModel.JobCount];
    private readonly bool[] firstIsQueued = new bool[fieldModel.JobCount];
    private readonly int[] freeAt = new int[FieldModel.RoundUp(fieldModel.Crews.Length)];
    private readonly (int Site, float Busy)[] crews = new (int, float)[fieldModel.Crews.Length];
    private int cursor;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(BasePolicy basePolicy, ReadOnlySpan<int> first)
    {
        if (basePolicy.Routes is { } routes)
        {
            Follow(routes, first);
            return;
        }

        var waiting = MarkQueued(first);
        FillWindow(basePolicy);
        var firstCursor = cursor;
        slots.CopyTo(firstSlots, 0);
        jobIn.CopyTo(firstJobIn, 0);
        isQueued.CopyTo(firstIsQueued, 0);
        NextJobs.AsSpan().Fill(WorkableJobs.None);
        for (var future = 0; future < SampleBlock.Size; future++)
        {
            firstSlots.CopyTo(slots, 0);
            firstJobIn.CopyTo(jobIn, 0);
            firstIsQueued.CopyTo(isQueued, 0);
            cursor = firstCursor;
            SendToFirstJobs(first, future);
            for (var left = waiting; left > 0;)
            {
                var crew = MaxBits(MemoryMarshal.Cast<int, T>(freeAt.AsSpan())) & crewBits;
                var job = TakeBestJob(basePolicy, crew);
                if (job == WorkableJobs.None)
                {
                    // Every waiting job has an able crew. Were that ever not so, this loop would never end.
                    if (freeAt[crew] == 0)
                    {
                        throw new UnreachableException("A job is waiting that no simulated crew can take.");
                    }

                    freeAt[crew] = 0;
                    continue;
                }

                SendOn(crew, job, future);
                left--;
            }
        }
    }

    /// <summary>Each crew does its first job and then its route, whatever happens to the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(int[][] routes, ReadOnlySpan<int> first)
    {
        MarkQueued(first);
        NextJobs.AsSpan().Fill(WorkableJobs.None);
        for (var future = 0; future < SampleBlock.Size; future++)
        {
            SendToFirstJobs(first, future);
            for (var crew = 0; crew < crews.Length; crew++)
            {
                foreach (var job in routes[crew])
                {
                    if (isQueued[job])
                    {
                        SendOn(crew, job, future);
                    }
                }
            }
        }
    }

    /// <summary>Returns how many jobs are waiting.</summary>
    private int MarkQueued(ReadOnlySpan<int> first)
    {
        var waiting = isQueued.Length;
        isQueued.AsSpan().Fill(true);
        foreach (var job in first)
        {
            if (job != WorkableJobs.None)
            {
                isQueued[job] = false;
                waiting = waiting - 1;
            }
        }

        return waiting;
    }

    private void FillWindow(BasePolicy basePolicy)
    {
        cursor = 0;
        for (var slot = 0; slot < window; slot++)
        {
            VectorSpan.Of<T, int>(ref slots[slot / T.Count].Number)[slot % T.Count] = slot;
            Refill(basePolicy, slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendToFirstJobs(ReadOnlySpan<int> first, int future)
    {
        for (var crew = 0; crew < crews.Length; crew++)
        {
            ref var simulated = ref Field.Crews[crew];
            crews[crew] = (simulated.Site, 0);
            SetFreeTime(crew, simulated.Shift.HoursUntilStart);
            var job = first[crew];
            if (job != WorkableJobs.None)
            {
                Send(crew, job, Field.DriveHours(crew, job), future);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SendOn(int crew, int job, int future)
    {
        ref var next = ref NextJobs[(crew * SampleBlock.Size) + future];
        next = next == WorkableJobs.None ? job : next;
        Send(crew, job, Field.Drives.Hours(crews[crew].Site, job), future);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Send(int crew, int job, float driveHours, int future)
    {
        ref var state = ref crews[crew];
        var cell = (job * SampleBlock.Size) + future;
        state.Busy += driveHours + Work[cell];
        state.Site = Field.Drives.SiteAfter(state.Site, job);
        var finish = Field.Crews[crew].Shift.TimeAfter(state.Busy);
        Finishes[cell] = finish;
        SetFreeTime(crew, finish);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetFreeTime(int crew, float time) =>
        freeAt[crew] = ((Latest - BitConverter.SingleToInt32Bits(time)) & ~crewBits) | crew;

    /// <summary>
    /// The crew's best job in the window; failing that, the first behind the window that it has the skill for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeBestJob(BasePolicy basePolicy, int crew)
    {
        var skills = Field.Crews[crew].Skills;
        var position = Field.Drives.Points[crews[crew].Site];
        var x = T.Broadcast(position.X);
        var y = T.Broadcast(position.Y);
        var weight = T.Broadcast(position.IsKnown * basePolicy.DriveWeight);
        var has = T.Broadcast(BitConverter.Int32BitsToSingle(skills));
        var slotBits = T.Broadcast(BitConverter.Int32BitsToSingle(SlotBits));
        var best = T.Broadcast(0);
        for (var group = 0; group < slots.Length; group++)
        {
            ref var slot = ref slots[group];
            var east = slot.X - x;
            var north = slot.Y - y;
            var gain = slot.Value / (slot.Hours + (T.Sqrt((east * east) + (north * north)) * (slot.IsKnown * weight)));
            var key = T.Select(slotBits, slot.Number, gain) & T.GreaterThan(slot.Skill & has, T.Broadcast(0));
            gains[group] = key;
            best = T.Max(best, key);
        }

        if (T.MaxLaneBits(best) is not 0 and var chosen)
        {
            var slot = Field.Drives.IsByRoad ? BestSlotByRoad(basePolicy, crews[crew].Site) : chosen & SlotBits;
            var job = jobIn[slot];
            Refill(basePolicy, slot);
            return job;
        }

        foreach (var job in basePolicy.Queue.AsSpan(cursor))
        {
            if (isQueued[job] && (Field.JobSkills[job] & skills) != 0)
            {
                isQueued[job] = false;
                return job;
            }
        }

        return WorkableJobs.None;
    }

    /// <summary>
    /// Among the best by the straight line, since looking up every drive would take most of the time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestSlotByRoad(BasePolicy basePolicy, int site)
    {
        var best = (Slot: 0, Value: -1f);
        for (var tried = 0; tried < SlotsTriedByRoad && MaxBits(gains) is not 0 and var key; tried++)
        {
            var slot = key & SlotBits;
            var value = basePolicy.ValuePerHour(jobIn[slot], Field.Drives.Hours(site, jobIn[slot]));
            best = value > best.Value ? (slot, value) : best;
            MemoryMarshal.Cast<T, int>(gains.AsSpan())[slot] = 0;
        }

        return best.Slot;
    }

    /// <summary>An empty slot needs a skill that nobody has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Refill(BasePolicy basePolicy, int slot)
    {
        var queue = basePolicy.Queue;
        while (cursor < queue.Length && !isQueued[queue[cursor]])
        {
            cursor++;
        }

        ref var group = ref slots[(uint)slot / (uint)T.Count];
        var lane = (int)((uint)slot % (uint)T.Count);
        if (cursor == queue.Length)
        {
            VectorSpan.Of<T, int>(ref group.Skill)[lane] = 0;
            VectorSpan.Of<T, float>(ref group.Hours)[lane] = 1;
            return;
        }

        var job = queue[cursor++];
        jobIn[slot] = job;
        var site = Field.Drives.Points[job];
        VectorSpan.Of<T, float>(ref group.X)[lane] = site.X;
        VectorSpan.Of<T, float>(ref group.Y)[lane] = site.Y;
        VectorSpan.Of<T, float>(ref group.IsKnown)[lane] = site.IsKnown;
        VectorSpan.Of<T, float>(ref group.Value)[lane] = basePolicy.JobValues[job];
        VectorSpan.Of<T, float>(ref group.Hours)[lane] = basePolicy.Hours[job];
        VectorSpan.Of<T, int>(ref group.Skill)[lane] = Field.JobSkills[job];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MaxBits(ReadOnlySpan<T> values)
    {
        var greatest = T.Broadcast(0);
        foreach (var value in values)
        {
            greatest = T.Max(greatest, value);
        }

        return T.MaxLaneBits(greatest);
    }

    /// <summary>As many waiting jobs as a vector holds.</summary>
    private struct Slots
    {
        public T X;
        public T Y;
        public T IsKnown;
        public T Value;
        public T Hours;
        public T Skill;
        public T Number;
    }
}
