using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>A job as a simulation starts with it.</summary>
/// <param name="ExpectedHours">As dispatch knows it. <paramref name="HoursWorked"/> of them have been spent.</param>
internal readonly record struct JobData(double ExpectedHours, double HoursWorked, int CrewsNeeded, bool IsUrgent);

/// <summary>A crew as a simulation starts with it.</summary>
/// <param name="Site">Where it is, in <see cref="ProblemData.Drives"/>.</param>
/// <param name="FirstDuty">Its present or next time on duty.</param>
/// <param name="HeldJob">Its job, or none; <paramref name="DriveHoursLeft"/> is the drive to that job.</param>
internal sealed record CrewData(int Site, DutyWindow FirstDuty, int HeldJob, float DriveHoursLeft)
{
    /// <summary>Null for a crew that is always on duty.</summary>
    public ShiftCalendar? Calendar { get; init; }

    /// <summary>The same shifts, as the route search counts them.</summary>
    public DailyShift Shift { get; init; }

    /// <summary>When it is rested, if it gets no work. Never, unless its hours follow the work.</summary>
    public double RestedAt { get; init; } = SimulatedWork.Never;

    public bool IsPinned { get; init; }

    public bool IsOnOvertime { get; init; }
}

/// <summary>
/// All that a simulation of the field knows, in flat arrays: jobs, crews and their calendars, who may do what, and the
/// drives. It is built once for a decision, shared by all threads, and never written.
/// </summary>
internal sealed class ProblemData
{
    // What simulating one job costs, in the kernel's steps. They only size budgets, so they need not be exact.
    private const double StepsPerJob = 700;
    private const double StepsPerSlot = 7;
    private const double StepsForShifts = 600;
    private const double SlotPairsPerStepWithShifts = 24;
    private const double StepsPerCrewForTeam = 2500;
    private const double StepsPerJobBeyondHorizon = 150;

    /// <summary>About half a millisecond. The fewest rollouts that a decision needs then take some tens.</summary>
    private const long MaxStepsBeforeHorizon = 3_000_000;

    public ProblemData(WorkableJobs work, double typicalDriveHours)
    {
        var state = work.State;
        Settings = state.Settings;
        Prerequisites = work.Prerequisites;
        Eligibility = new Eligibility(work);
        Drives = state
            .Travel.TableOf([.. work.Jobs.Select(job => job.Place)], [.. work.AvailableCrews.Select(state.PlaceOf)])
            .Times((float)state.DriveFactor);
        Jobs =
        [
            .. work.Jobs.Zip(work.HoursWorked, (job, worked) =>
                new JobData(job.WorkHours, worked, job.CrewsNeeded, job.Urgent)
            ),
        ];
        HasUrgentJobs = Array.Exists(Jobs, job => job.IsUrgent);
        HiddenJobs = [.. work.HiddenJobs.Select(each => each.Job)];
        JobAbove = work.Parent;
        var below = work.All.ToLookup(job => HiddenJobs.Length == 0 ? WorkableJobs.None : work.Parent[job]);
        JobsBelow = [.. work.All.Select(job => below[job].ToArray())];
        PatrolOf = [.. work.All.Select(_ => WorkableJobs.None)];
        foreach (var (job, _) in work.HiddenJobs.Where(each => each.Hidden.Rank == 1))
        {
            PatrolOf[job] = Prerequisites.Of(job)[0];
        }

        Crews = CrewsOf(work);
        HeldJobs = Array.ConvertAll(Crews, crew => crew.HeldJob);
        CrewsByCalendar =
        [
            .. Enumerable.Range(0, Crews.Length).GroupBy(crew => Crews[crew].Calendar).Select(crews => crews.ToArray()),
        ];
        var drives = (state.Plan?.Assignments ?? []).Where(row => row.DriveMinutes is not null);
        UsualDriveHours = (drives.MedianBy(row => row.DriveMinutes)?.DriveMinutes / 60) ?? typicalDriveHours;
        StepsPerWholeRollout = (long)Math.Max(1, EstimatedSteps());
    }

    public Settings Settings { get; }

    public JobData[] Jobs { get; }

    public CrewData[] Crews { get; }

    /// <summary>The job that each crew holds, or none.</summary>
    public int[] HeldJobs { get; }

    /// <summary>Crews that have the same shifts, overtime and stay.</summary>
    public int[][] CrewsByCalendar { get; }

    public Prerequisites Prerequisites { get; }

    public Eligibility Eligibility { get; }

    /// <summary>Its sites are the jobs, and then where each crew is now.</summary>
    public DriveTable Drives { get; }

    public bool HasUrgentJobs { get; }

    /// <summary>Those that exist only in some futures. In the others they have no work.</summary>
    public int[] HiddenJobs { get; }

    /// <summary>For a zone's first hidden job, the zone's patrol; none for any other job.</summary>
    public int[] PatrolOf { get; }

    /// <inheritdoc cref="WorkableJobs.Parent"/>
    public int[] JobAbove { get; }

    /// <summary>The reverse of that. It is left empty where no job is hidden.</summary>
    public int[][] JobsBelow { get; }

    /// <summary>The most jobs of one kind among which a crew chooses.</summary>
    public int CandidateWindow => JobWindow.SlotsFor(Jobs.Length, Crews.Length);

    /// <summary>The median of the drives that crews have now.</summary>
    public double UsualDriveHours { get; }

    /// <summary>How many jobs a search's rollouts see done. The <see cref="SharedQueue"/> values the others.</summary>
    public int Horizon => (int)Math.Min(Jobs.Length, 1 + (Jobs.Length * MaxStepsBeforeHorizon / StepsPerWholeRollout));

    /// <summary>With no horizon, in the steps of <see cref="KernelModel.StepsPerRollout"/>.</summary>
    public long StepsPerWholeRollout { get; }

    /// <summary>The same with the <see cref="Horizon"/>.</summary>
    public long StepsPerRollout =>
        Math.Min(StepsPerWholeRollout, MaxStepsBeforeHorizon)
        + (long)(StepsPerJobBeyondHorizon * (Jobs.Length - Horizon));

    /// <summary>From where the crew is now.</summary>
    public float DriveHours(int crew, int job) =>
        Crews[crew].HeldJob == job ? Crews[crew].DriveHoursLeft : Drives.Hours(Crews[crew].Site, job);

    /// <summary>Late in its shift a crew may look at every slot, and a team asks after every crew.</summary>
    private double EstimatedSteps()
    {
        var slots = CandidateWindow;
        var shareOnShifts = Crews.Count(crew => crew.Calendar is not null) / Math.Max(1.0, Crews.Length);
        var forShifts = shareOnShifts * (StepsForShifts + (slots * slots / SlotPairsPerStepWithShifts));
        var forTeams = Jobs.Count(job => job.CrewsNeeded > 1) * Crews.Length * StepsPerCrewForTeam;
        return (Jobs.Length * (StepsPerJob + (StepsPerSlot * slots) + forShifts)) + forTeams;
    }

    private static CrewData[] CrewsOf(WorkableJobs work)
    {
        var state = work.State;
        var calendars = new Dictionary<(Shift?, double, Stay?), ShiftCalendar>();
        ShiftCalendar? CalendarOf(Crew crew)
        {
            if (!state.HasBreaks(crew))
            {
                return null;
            }

            var key = (crew.Shift, state.OvertimeHoursOf(crew), crew.Stay);
            calendars[key] = calendars.GetValueOrDefault(key) ?? new ShiftCalendar(crew, state);
            return calendars[key];
        }

        double HoursUntilRested(Crew crew)
        {
            var stint = crew.Stint is { FreeSince: null } atWork ? atWork.Freed(state.Now) : crew.Stint;
            return (stint?.RestedAt - state.Now)?.TotalHours ?? 0;
        }

        CrewData DataOf(Crew crew, int number)
        {
            var held = crew.Holding is null ? WorkableJobs.None : work.JobNumbers[crew.Holding.Component];
            var drive = held == WorkableJobs.None ? 0 : state.DriveHours(crew, work.Jobs[held]);
            var calendar = CalendarOf(crew);
            return new CrewData(work.Count + number, state.DutyOf(crew), held, (float)drive)
            {
                Calendar = calendar,
                Shift = DailyShift.Of(state.HoursIfBusy(crew), state, crew.Stay?.From),
                RestedAt = calendar?.Rule is null ? SimulatedWork.Never : HoursUntilRested(crew),
                IsPinned = crew.Holding?.IsPinned ?? false,
                IsOnOvertime = crew.Shift is { IsAllDay: false } && crew.Overtime?.To > state.Now,
            };
        }

        return [.. work.AvailableCrews.Select(DataOf)];
    }
}
