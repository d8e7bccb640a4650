using System.Runtime.CompilerServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Simulates the field, a block of futures at a time. One thread owns it, and no run allocates.</summary>
internal abstract class Simulator(ProblemData data)
{
    /// <summary>A row of futures for each job.</summary>
    public float[] Finishes { get; } = new float[data.Jobs.Length * SampleBlock.Size];

    /// <summary>A row of futures for each crew: the first job that it chose for itself, or none.</summary>
    public int[] NextJobs { get; } = new int[data.Crews.Length * SampleBlock.Size];

    /// <summary>The scenarios to be run: a row of futures for each job, with the work that is left in it.</summary>
    public float[] TrueHours { get; } = new float[data.Jobs.Length * SampleBlock.Size];

    protected ProblemData Data => data;

    /// <param name="first">
    /// The job to which each crew is sent now, or none. A crew whose job lacks other crews waits for them.
    /// </param>
    /// <param name="horizon">Once so many jobs are done, the others get their times from the shared queue.</param>
    /// <param name="futures">So many of the block's are run.</param>
    public abstract void Run(BasePolicy basePolicy, int[] first, int horizon, int futures = SampleBlock.Size);
}

/// <summary>
/// Goes from event to event by the rules of dispatch: <see cref="Handover"/>, <see cref="Duty"/> and
/// <see cref="TeamMatching"/>. Tests hold it to the simulated field, which follows those. Futures differ in who goes
/// where, so they run one by one, and the vectors go across jobs.
/// </summary>
internal sealed class Simulator<T> : Simulator
    where T : unmanaged, IFloatVector<T>
{
    private const int None = WorkableJobs.None;

    private readonly SimulatedWork work;
    private readonly SimulatedDispatch<T> dispatch;
    private readonly SimulatedPatrols? patrols;
    private readonly bool isWorkFixed;
    private int future;

    /// <summary>The jobs of this future that have turned out to need no crew.</summary>
    private int dropped;

    /// <param name="stints">Gets those of every run.</param>
    public Simulator(ProblemData data, List<Stint>? stints = null)
        : base(data)
    {
        isWorkFixed = data.Settings.RepairTimes == RepairTimes.Fixed;
        work = new SimulatedWork(data, TrueHours, stints);
        dispatch = new SimulatedDispatch<T>(data, work);
        patrols = data.HiddenJobs.Length == 0 ? null : new SimulatedPatrols(data, work);
    }

    private SharedQueue SharedQueue => field ??= new SharedQueue(Data, Finishes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(BasePolicy basePolicy, int[] first, int horizon, int futures = SampleBlock.Size)
    {
        NextJobs.AsSpan().Fill(None);
        var isWorkLeft = false;
        for (future = 0; future < futures; future++)
        {
            SendToFirstJobs(first);
            if (future == 0)
            {
                dispatch.Follow(basePolicy);
            }

            dispatch.Begin();
            dropped = 0;
            Drop(patrols is null ? [] : patrols.Absent());
            if (RunEvents(horizon) + dropped < work.Jobs.Length)
            {
                SharedQueue.TakeOver(work, future);
                isWorkLeft = true;
            }
        }

        if (isWorkLeft)
        {
            SharedQueue.Finish(basePolicy.Queue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendToFirstJobs(ReadOnlySpan<int> first)
    {
        work.Begin(future);
        for (var crew = 0; crew < first.Length; crew++)
        {
            if (first[crew] == None)
            {
                work.WakeFree(crew, work.Crews[crew].Duty.Start);
                continue;
            }

            work.Join(crew, first[crew], Data.DriveHours(crew, first[crew]));
            work.Crews[crew].IsPinned = Data.Crews[crew].IsPinned;
            work.Crews[crew].IsOnOvertime = Data.Crews[crew].IsOnOvertime;
        }

        for (var crew = 0; crew < first.Length; crew++)
        {
            if (first[crew] is not None and var job)
            {
                if (job == Data.Crews[crew].HeldJob || work.Jobs[job].Missing <= 0)
                {
                    work.SetOut(crew);
                }

                work.Retime(job);
            }
        }
    }

    /// <returns>The jobs done. Pins can stop it early, by keeping two teams short of each other's crews.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RunEvents(int horizon)
    {
        var done = 0;
        ReadOnlySpan<int> timed = Data.Prerequisites.Timed;
        while (done < horizon && done + dropped < work.Jobs.Length)
        {
            if (!timed.IsEmpty && work.TryMoveTo(Data.Prerequisites.EarliestStarts[timed[0]]))
            {
                EndWait(timed[0]);
                timed = timed[1..];
                continue;
            }

            var crew = work.NextCrew();
            if (crew == None)
            {
                break;
            }

            var job = work.Crews[crew].Job;
            if (job == None)
            {
                Dispatch(crew);
            }
            else if (work.Jobs[job].FinishAt <= work.Now + DutyWindow.Tolerance)
            {
                Complete(job, crew);
                done++;
            }
            else
            {
                EndDuty(crew, job);
            }
        }

        return done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dispatch(int crew)
    {
        var taken = dispatch.GiveJobTo(crew);
        ref var next = ref NextJobs[(crew * SampleBlock.Size) + future];
        next = next == None ? taken : next;
    }

    /// <param name="crew">The one of its crews whose event this is.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Complete(int job, int crew)
    {
        Finishes[(job * SampleBlock.Size) + future] = (float)work.Jobs[job].FinishAt;
        work.Complete(job, crew);
        foreach (var follower in Data.Prerequisites.FollowersOf(job))
        {
            EndWait(follower);
        }

        if (patrols is not null)
        {
            Drop(patrols.NeedlessAfter(job));
        }

        // Only fixed work ends at the very time of other events, which the crew must then see first.
        if (isWorkFixed)
        {
            work.WakeFree(crew, work.Now);
        }
        else
        {
            Dispatch(crew);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndWait(int job)
    {
        work.Jobs[job].Prerequisites--;
        dispatch.Offer(job);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drop(ReadOnlySpan<int> jobs)
    {
        foreach (var job in jobs)
        {
            dispatch.Withdraw(job);
            work.Jobs[job].IsDone = true;
            work.Jobs[job].FinishAt = work.Now;
            Finishes[(job * SampleBlock.Size) + future] = (float)work.Now;
        }

        dropped += jobs.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndDuty(int crew, int job)
    {
        ref var state = ref work.Crews[crew];
        var hasSetOut = state.SetOutAt != SimulatedWork.Never;
        var missing = work.Jobs[job].Missing;
        if (hasSetOut && missing <= 0 && state.Duty.Overtime > 0 && state.Duty.Fits(work.Now, work.BusyHours(crew)))
        {
            work.StayOn(crew);
            work.Retime(job);
            return;
        }

        work.Rest(crew);
        var hasLeft = Data.Crews[crew].Calendar!.HasLeftBefore(state.Duty);
        var leaves = !hasSetOut || hasLeft || (!state.IsPinned && (missing < 0 || IsAnotherSooner(crew, job)));
        if (leaves)
        {
            work.Leave(crew);
            work.WakeFree(crew, state.Duty.Start);
        }

        work.Retime(job);
        if (leaves)
        {
            dispatch.Offer(job);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsAnotherSooner(int crew, int job)
    {
        var wanted = Data.Jobs[job].CrewsNeeded;
        for (var member = work.Jobs[job].FirstCrew; member != None; member = work.Crews[member].NextCrew)
        {
            wanted -= work.IsOnDuty(member) ? 1 : 0;
        }

        var left = work.ExpectedHoursLeft(job);
        var toBeat = work.DutyOf(crew).Finish(work.Now, work.BusyHours(crew)) - DutyWindow.Tolerance;
        foreach (var alike in Data.Settings.Handover ? Data.CrewsByCalendar : [])
        {
            // If an idle crew on the spot would not be sooner, none with the same shifts would.
            var duty = Data.Crews[alike[0]].Calendar?.At(work.Now) ?? DutyWindow.Always;
            if (wanted > 0 && duty.Finish(work.Now, left) < toBeat)
            {
                wanted -= CountSooner(alike, job, toBeat, wanted);
            }
        }

        return wanted <= 0;
    }

    /// <summary>Of these crews, up to so many that would finish the job by then, after their own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountSooner(int[] crews, int job, double time, int wanted)
    {
        var left = work.ExpectedHoursLeft(job);
        var count = 0;
        for (var index = 0; index < crews.Length && count < wanted; index++)
        {
            var other = crews[index];
            if (work.Crews[other].Job != job && Data.Eligibility.MayTake(other, job, work.Now))
            {
                var hours = work.BusyHours(other) + work.DriveHours(other, job) + left;
                count += work.DutyOf(other).Finish(work.Now, hours) < time ? 1 : 0;
            }
        }

        return count;
    }
}
