using System.Runtime.CompilerServices;
using Recovery.Domain;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

/// <summary>
/// The crews and jobs of one simulated future, and how work gets on: crews drive and work while on duty, and a job
/// advances while enough of them are on site. A crew's next event is the end of its job or of its duty, so a job that
/// fits into a shift takes one event. Times are hours from the decision.
/// </summary>
internal sealed class SimulatedWork
{
    public const double Never = double.PositiveInfinity;

    private const int None = WorkableJobs.None;

    /// <summary>Free crews choose just after all else of the same time, and so see the jobs that it frees.</summary>
    private const double Moment = 1e-7;

    private readonly ProblemData data;
    private readonly float[] trueHours;
    private readonly List<Stint>? stints;
    private readonly EventQueue events;
    private readonly CrewState[] crewsAtStart;
    private readonly JobState[] jobsAtStart;
    private readonly double[] arrivals;
    private int future;

    /// <param name="trueHours">A row of futures for each job. Dispatch never sees them.</param>
    public SimulatedWork(ProblemData data, float[] trueHours, List<Stint>? stints)
    {
        this.stints = stints;
        this.data = data;
        this.trueHours = trueHours;
        events = new EventQueue(data.Crews.Length);
        arrivals = new double[data.Crews.Length];
        crewsAtStart = Array.ConvertAll(data.Crews, crew => new CrewState
        {
            Job = None,
            WokenFor = None,
            Site = crew.Site,
            Duty = crew.FirstDuty,
            RestedAt = crew.RestedAt,
            Stretch = 1,
        });
        jobsAtStart =
        [
            .. data.Jobs.Select((job, number) => new JobState
            {
                Prerequisites = data.Prerequisites.CountOf(number),
                Missing = job.CrewsNeeded,
                FirstCrew = None,
                WorkFrom = Never,
            }),
        ];
        foreach (var job in data.Prerequisites.Timed)
        {
            jobsAtStart[job].Prerequisites++;
        }

        Crews = [.. crewsAtStart];
        Jobs = [.. jobsAtStart];
    }

    public CrewState[] Crews { get; }

    public JobState[] Jobs { get; }

    public double Now { get; private set; }

    /// <summary>No crew has an event until it is sent somewhere or woken.</summary>
    public void Begin(int number)
    {
        future = number;
        Now = 0;
        events.Clear();
        crewsAtStart.AsSpan().CopyTo(Crews);
        jobsAtStart.AsSpan().CopyTo(Jobs);
    }

    /// <summary>Moves on to the next crew that has something to do; none if no crew ever will.</summary>
    [MethodImpl(AggressiveInlining)]
    public int NextCrew()
    {
        var crew = events.NextCrew();
        if (crew != None)
        {
            Now = double.MaxNative(Now, Crews[crew].WakeAt);
        }

        return crew;
    }

    /// <summary>Moves on to that time, unless a crew has something to do before it.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool TryMoveTo(double time)
    {
        var isNext = time <= events.NextTime;
        Now = isNext ? double.MaxNative(Now, time) : Now;
        return isNext;
    }

    [MethodImpl(AggressiveInlining)]
    public void WakeFree(int crew, double time) => Wake(crew, time + Moment);

    /// <summary>The present or next. A crew that has a job moves on to the next in <see cref="Rest"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref readonly DutyWindow DutyOf(int crew)
    {
        if ((IsDutyOver(crew) || Crews[crew].RestedAt <= Now) && Crews[crew].Job == None)
        {
            BeginNextDuty(crew);
        }

        return ref Crews[crew].Duty;
    }

    [MethodImpl(AggressiveInlining)]
    public bool IsOnDuty(int crew) => DutyOf(crew).Start <= Now + DutyWindow.Tolerance && !IsDutyOver(crew);

    [MethodImpl(AggressiveInlining)]
    public bool IsDutyOver(int crew) => Crews[crew].Duty.End <= Now + DutyWindow.Tolerance;

    [MethodImpl(AggressiveInlining)]
    public double TrueHoursLeft(int job) =>
        double.MaxNative(0, trueHours[(job * SampleBlock.Size) + future] - Jobs[job].Worked);

    /// <summary>What dispatch would expect.</summary>
    public double ExpectedHoursLeft(int job)
    {
        var worked = data.Jobs[job].HoursWorked + Jobs[job].Worked + HoursNotBooked(job);
        return Job.HoursLeft(data.Settings.RepairTimes, data.Jobs[job].ExpectedHours, worked);
    }

    /// <summary>The driving and the work that dispatch would expect to be left of the crew's job.</summary>
    public double BusyHours(int crew) =>
        Crews[crew].Job == None ? 0 : DriveLeft(crew) + ExpectedHoursLeft(Crews[crew].Job);

    /// <summary>From where the crew is, or from its job if it has one.</summary>
    [MethodImpl(AggressiveInlining)]
    public double DriveHours(int crew, int job)
    {
        ref var state = ref Crews[crew];
        var from = state.Job == None ? state.Site : data.Drives.SiteAfter(state.Site, state.Job);
        return data.Drives.Hours(from, job);
    }

    /// <summary>Makes the crew one of the job's. It stays where it is until <see cref="SetOut"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Join(int crew, int job, double driveHours)
    {
        ref var state = ref Crews[crew];
        ref var joined = ref Jobs[job];
        state.Job = job;
        state.DriveHours = driveHours;
        state.SetOutAt = Never;
        state.NextCrew = joined.FirstCrew;
        joined.FirstCrew = crew;
        joined.Missing--;
    }

    /// <summary><see cref="Retime"/> must follow.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetOut(int crew)
    {
        ref var state = ref Crews[crew];
        state.SetOutAt = double.MinNative(state.SetOutAt, double.MaxNative(Now, state.Duty.Start));
    }

    /// <summary>
    /// <see cref="Join"/>, <see cref="SetOut"/> and <see cref="Retime"/> at once, for a crew on duty and a job that
    /// needs no other. Nearly all jobs go this way.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void SendAlone(int crew, int job, double driveHours)
    {
        ref var state = ref Crews[crew];
        ref var taken = ref Jobs[job];
        state.Job = job;
        state.NextCrew = None;
        state.SetOutAt = Now;
        state.DriveHours = driveHours;
        taken.FirstCrew = crew;
        taken.Missing = 0;
        taken.Stretch = state.Stretch;
        taken.WorkFrom = Now + driveHours;
        taken.FinishAt = taken.WorkFrom + (TrueHoursLeft(job) * state.Stretch);
        Wake(crew, double.MinNative(taken.FinishAt, state.Duty.End));
    }

    /// <summary>Frees the job's crews. The one whose event this is must then be woken, or given a job.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Complete(int job, int crew)
    {
        ref var done = ref Jobs[job];
        ref var state = ref Crews[crew];
        done.IsDone = true;
        if (done.FirstCrew == crew && state.NextCrew == None)
        {
            done.FirstCrew = None;
            state.Site = data.Drives.SiteAfter(state.Site, job);
            Free(crew);
        }
        else
        {
            FreeTeam(job);
        }
    }

    /// <summary>The crew is then free. <see cref="Retime"/> must follow.</summary>
    public void Leave(int crew)
    {
        ref var state = ref Crews[crew];
        ref var left = ref Jobs[state.Job];
        ref var link = ref left.FirstCrew;
        while (link != crew)
        {
            link = ref Crews[link].NextCrew;
        }

        link = state.NextCrew;
        left.Missing++;
        if (state.SetOutAt != Never && DriveLeft(crew) <= DutyWindow.Tolerance)
        {
            state.Site = data.Drives.SiteAfter(state.Site, state.Job);
        }

        Free(crew);
    }

    /// <summary>For a crew with a job, at the end of its duty. <see cref="Retime"/> must follow.</summary>
    public void Rest(int crew)
    {
        stints?.Add(StintOf(crew, handsBack: false));
        ref var state = ref Crews[crew];
        state.DriveHours = DriveLeft(crew);
        BeginNextDuty(crew);
        state.SetOutAt = state.SetOutAt == Never ? Never : state.Duty.Start;
    }

    /// <inheritdoc cref="Rest"/>
    public void StayOn(int crew)
    {
        ref var state = ref Crews[crew];
        state.Duty = state.Duty with { End = state.Duty.End + state.Duty.Overtime, Overtime = 0 };
        state.IsOnOvertime = true;
    }

    /// <summary>Books the work done, and times the rest with the crews that the job has now.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Retime(int job)
    {
        ref var state = ref Jobs[job];
        state.Worked += HoursNotBooked(job);
        var first = state.FirstCrew;
        if (first == None)
        {
            state.WorkFrom = Never;
            return;
        }

        var isAlone = Crews[first].NextCrew == None && state.Missing == 0;
        var allThere = isAlone ? Crews[first].SetOutAt + Crews[first].DriveHours : TeamArrivesAt(job);
        state.Stretch = Crews[first].Stretch;
        state.WorkFrom = double.MaxNative(Now, allThere);
        state.FinishAt = state.WorkFrom + (TrueHoursLeft(job) * state.Stretch);
        for (var member = first; member != None; member = Crews[member].NextCrew)
        {
            Wake(member, double.MinNative(state.FinishAt, Crews[member].Duty.End));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Free(int crew)
    {
        ref var state = ref Crews[crew];
        stints?.Add(StintOf(crew, handsBack: !Jobs[state.Job].IsDone));
        state.Job = None;
        state.IsPinned = false;
        if (state.IsOnOvertime)
        {
            state.Duty = state.Duty with { End = Now };
        }

        if (state.RestedAt != Never)
        {
            state.RestedAt = Now < state.Duty.Start ? state.Duty.Start : Now + data.Settings.Rest!.Hours;
        }
    }

    private Stint StintOf(int crew, bool handsBack)
    {
        ref var state = ref Crews[crew];
        var leavesAt = Math.Min(Now, state.SetOutAt);
        return new Stint(crew, state.Job, leavesAt, Math.Min(Now, leavesAt + state.DriveHours), Now, handsBack);
    }

    private void FreeTeam(int job)
    {
        while (Jobs[job].FirstCrew is not None and var member)
        {
            Leave(member);
            WakeFree(member, Now);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Wake(int crew, double time)
    {
        Crews[crew].WakeAt = time;
        events.Set(crew, time);
    }

    [MethodImpl(AggressiveInlining)]
    private double HoursNotBooked(int job) =>
        Now > Jobs[job].WorkFrom ? (Now - Jobs[job].WorkFrom) / Jobs[job].Stretch : 0;

    [MethodImpl(AggressiveInlining)]
    private double DriveLeft(int crew) =>
        double.MaxNative(0, Crews[crew].DriveHours - double.MaxNative(0, Now - Crews[crew].SetOutAt));

    /// <summary>When enough crews are there. A duty that ends before then has an event of its own.</summary>
    private double TeamArrivesAt(int job)
    {
        var count = 0;
        for (var member = Jobs[job].FirstCrew; member != None; member = Crews[member].NextCrew)
        {
            arrivals[count] = Crews[member].SetOutAt + Crews[member].DriveHours;
            count++;
        }

        arrivals.AsSpan(0, count).Sort();
        var needed = data.Jobs[job].CrewsNeeded;
        return count < needed ? Never : arrivals[needed - 1];
    }

    private void BeginNextDuty(int crew)
    {
        ref var state = ref Crews[crew];
        var calendar = data.Crews[crew].Calendar!;
        var endOfRest = state.Job == None ? state.RestedAt : state.Duty.NextStart;
        state.Duty = calendar.At(calendar.Rule is null ? Now : Math.Max(Now, endOfRest));
        state.Stretch = state.Duty.End == Never ? calendar.LastStretch : 1;
        state.IsOnOvertime = false;
    }

    internal struct CrewState
    {
        public int Job;

        /// <summary>The next crew of the same job.</summary>
        public int NextCrew;

        /// <summary>Where it is, or where it has set out from.</summary>
        public int Site;

        /// <summary>The job for which it was woken while idle, or none.</summary>
        public int WokenFor;

        /// <summary>All jobs of its route before this position are done.</summary>
        public int PlaceInRoute;
        public bool IsIdle;
        public bool IsPinned;
        public bool IsOnOvertime;
        public double WakeAt;

        /// <inheritdoc cref="CrewData.RestedAt"/>
        public double RestedAt;

        /// <summary>When it drives, or drives on after a rest. Never while it waits for its team.</summary>
        public double SetOutAt;

        /// <summary>What is left of the drive at <see cref="SetOutAt"/>.</summary>
        public double DriveHours;

        /// <summary>The hours that pass for each hour of work. See <see cref="ShiftCalendar.LastStretch"/>.</summary>
        public double Stretch;
        public DutyWindow Duty;
    }

    internal struct JobState
    {
        /// <summary>In this future, before <see cref="WorkFrom"/>.</summary>
        public double Worked;

        /// <summary>Never while the job has too few crews.</summary>
        public double WorkFrom;

        /// <summary>If no duty ends before then. Only while the job has a crew.</summary>
        public double FinishAt;

        /// <summary>That of its crews.</summary>
        public double Stretch;

        /// <summary>The jobs that it still waits for, and one more while it waits for a time.</summary>
        public int Prerequisites;
        public int FirstCrew;

        /// <summary>The crews that it lacks. Below zero if it has more than it needs.</summary>
        public int Missing;
        public bool IsDone;
    }
}
