using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The crews and jobs of one simulated future, and how work gets on: crews drive and work while on duty, and a job
/// advances while enough of them are on site. Who goes where is for <see cref="WorkOrderSimulator"/>.
/// </summary>
internal sealed class SimulatedStorm(FieldModel field, WorkOrderModel model)
{
    public const int None = WorkableJobs.None;

    private const double Never = double.PositiveInfinity;

    /// <summary>
    /// Free crews choose just after all else that happens at one time, and so see the jobs that it frees.
    /// </summary>
    private const double Moment = 1e-7;

    private readonly double[] wakeAt = new double[model.Crews.Length];

    public enum Activity
    {
        /// <summary>Free, resting, or waiting for the other crews of its job.</summary>
        Idle,
        Driving,
        OnSite,
    }

    public CrewState[] Crews { get; } = new CrewState[model.Crews.Length];

    public JobState[] Jobs { get; } = new JobState[model.Jobs.Length];

    public double Now { get; private set; }

    /// <param name="work">A row of futures for each job.</param>
    public void Reset(float[] work, int future)
    {
        Now = 0;
        for (var job = 0; job < Jobs.Length; job++)
        {
            Jobs[job] = new JobState
            {
                TrueHoursLeft = work[(job * SampleBlock.Size) + future],
                Worked = model.Jobs[job].HoursWorked,
                Prerequisites = model.Prerequisites.CountOf(job),
                FirstCrew = None,
                FinishAt = Never,
            };
        }

        for (var crew = 0; crew < Crews.Length; crew++)
        {
            Crews[crew] = new CrewState
            {
                Job = None,
                Site = field.Crews[crew].Site,
                Duty = model.Crews[crew].FirstDuty,
            };
            WakeFree(crew, Crews[crew].Duty.Start);
        }
    }

    /// <summary>Moves on to the next crew that has something to do; none if no crew ever will.</summary>
    public int NextCrew()
    {
        var next = 0;
        for (var crew = 1; crew < wakeAt.Length; crew++)
        {
            next = wakeAt[crew] < wakeAt[next] ? crew : next;
        }

        if (wakeAt[next] == Never)
        {
            return None;
        }

        Now = Math.Max(Now, wakeAt[next]);
        return next;
    }

    public void WakeFree(int crew, double time) => wakeAt[crew] = time + Moment;

    /// <summary>For when there is new work to be had.</summary>
    public void WakeAllFree()
    {
        for (var crew = 0; crew < Crews.Length; crew++)
        {
            if (Crews[crew].Job == None)
            {
                WakeFree(crew, Now);
            }
        }
    }

    /// <summary>
    /// The crew's present or next time on duty. A crew that is on a job moves on to its next in <see cref="Rest"/>.
    /// </summary>
    public ref readonly DutyWindow DutyOf(int crew)
    {
        if (Crews[crew].Job == None && IsDutyOver(crew))
        {
            Rest(crew);
        }

        return ref Crews[crew].Duty;
    }

    public bool IsOnDuty(int crew) => DutyOf(crew).Start <= Now + DutyWindow.Tolerance && !IsDutyOver(crew);

    public bool IsDutyOver(int crew) => Crews[crew].Duty.End <= Now + DutyWindow.Tolerance;

    public void Rest(int crew)
    {
        Crews[crew].Duty = model.Crews[crew].Shifts!.At(Now, model.Crews[crew].OvertimeHours);
        Crews[crew].IsOnOvertime = false;
    }

    public void StayOn(int crew)
    {
        ref var state = ref Crews[crew];
        state.Duty = state.Duty with { End = state.Duty.End + state.Duty.Overtime, Overtime = 0 };
        state.IsOnOvertime = true;
    }

    /// <summary>What dispatch would expect. It does not know the true hours.</summary>
    public double ExpectedHoursLeft(int job)
    {
        ref var state = ref Jobs[job];
        var worked = state.Worked + (state.FinishAt == Never ? 0 : (Now - state.Since) * state.Pace);
        return Job.HoursLeft(model.Settings.RepairTimes, model.Jobs[job].ExpectedHours, worked);
    }

    public double DriveLeft(int crew) =>
        Crews[crew].DriveLeft - (Crews[crew].Activity == Activity.Driving ? Now - Crews[crew].Since : 0);

    /// <summary>The driving and the work that dispatch would expect to be left of the crew's job.</summary>
    public double BusyHours(int crew) =>
        Crews[crew].Job == None ? 0 : DriveLeft(crew) + ExpectedHoursLeft(Crews[crew].Job);

    /// <summary>From where the crew is, or from its job if it has one.</summary>
    public double DriveHours(int crew, int job)
    {
        ref var state = ref Crews[crew];
        var from = state.Job == None ? state.Site : field.Drives.SiteAfter(state.Site, state.Job);
        return field.Drives.Hours(from, job);
    }

    /// <summary>Makes the crew one of the job's. It stays where it is until <see cref="SetOut"/>.</summary>
    public void Join(int crew, int job, double driveHours)
    {
        ref var state = ref Crews[crew];
        state.Job = job;
        state.DriveLeft = driveHours;
        state.NextCrew = Jobs[job].FirstCrew;
        state.HasSetOut = false;
        Jobs[job].FirstCrew = crew;
        Jobs[job].CrewCount++;
        wakeAt[crew] = state.Duty.End;
    }

    public void SetOut(int crew)
    {
        if (!Crews[crew].HasSetOut)
        {
            Crews[crew].HasSetOut = true;
            Resume(crew);
        }
    }

    public void Leave(int crew)
    {
        Pause(crew);
        ref var state = ref Crews[crew];
        ref var link = ref Jobs[state.Job].FirstCrew;
        while (link != crew)
        {
            link = ref Crews[link].NextCrew;
        }

        link = state.NextCrew;
        Jobs[state.Job].CrewCount--;
        state.Job = None;
        state.IsPinned = false;
        if (state.IsOnOvertime)
        {
            state.Duty = state.Duty with { End = Now };
        }

        WakeFree(crew, Now);
    }

    /// <summary>Books what the crew has done until now, and stops it.</summary>
    public void Pause(int crew)
    {
        ref var state = ref Crews[crew];
        var wasOnSite = state.Activity == Activity.OnSite;
        state.DriveLeft = Math.Max(0, DriveLeft(crew));
        state.Activity = Activity.Idle;
        if (wasOnSite)
        {
            ChangeCrewsOnSite(crew, -1);
        }
    }

    /// <summary>The crew drives on, or works on, if it is on duty.</summary>
    public void Resume(int crew)
    {
        ref var state = ref Crews[crew];
        if (state.Duty.Start > Now + DutyWindow.Tolerance)
        {
            wakeAt[crew] = state.Duty.Start;
        }
        else if (state.DriveLeft > DutyWindow.Tolerance)
        {
            state.Activity = Activity.Driving;
            state.Since = Now;
            wakeAt[crew] = Math.Min(Now + state.DriveLeft, state.Duty.End);
        }
        else
        {
            state.Activity = Activity.OnSite;
            state.DriveLeft = 0;
            state.Site = field.Drives.SiteAfter(state.Site, state.Job);
            ChangeCrewsOnSite(crew, 1);
        }
    }

    private void ChangeCrewsOnSite(int crew, int change)
    {
        var job = Crews[crew].Job;
        ref var state = ref Jobs[job];
        if (state.FinishAt != Never)
        {
            var hours = (Now - state.Since) * state.Pace;
            state.Worked += hours;
            state.TrueHoursLeft = Math.Max(0, state.TrueHoursLeft - hours);
        }

        state.OnSite += change;
        state.Since = Now;
        state.Pace =
            Crews[crew].Duty.End == Never && model.Crews[crew].Shifts is { } shifts
                ? shifts.Hours / Shift.HoursInDay
                : 1;
        state.FinishAt = state.OnSite >= model.Jobs[job].CrewsNeeded ? Now + (state.TrueHoursLeft / state.Pace) : Never;
        for (var member = state.FirstCrew; member != None; member = Crews[member].NextCrew)
        {
            if (Crews[member].Activity == Activity.OnSite)
            {
                wakeAt[member] = Math.Min(state.FinishAt, Crews[member].Duty.End);
            }
        }
    }

    internal struct CrewState
    {
        public int Job;

        /// <summary>The next crew of the same job.</summary>
        public int NextCrew;
        public Activity Activity;
        public bool HasSetOut;
        public bool IsPinned;
        public bool IsOnOvertime;
        public int Site;
        public DutyWindow Duty;

        /// <summary>As of <see cref="Since"/>.</summary>
        public double DriveLeft;
        public double Since;
    }

    internal struct JobState
    {
        /// <summary>As of <see cref="Since"/>, and so is <see cref="Worked"/>.</summary>
        public double TrueHoursLeft;
        public double Worked;
        public double Since;

        /// <summary>Hours of work for each hour that passes. See <see cref="ShiftCalendar"/>.</summary>
        public double Pace;

        /// <summary>Infinite while the job is not getting on.</summary>
        public double FinishAt;

        /// <summary>The jobs that it still waits for.</summary>
        public int Prerequisites;
        public int FirstCrew;
        public int CrewCount;
        public int OnSite;
        public bool IsDone;
    }
}
