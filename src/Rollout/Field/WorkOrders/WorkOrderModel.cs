using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// What <see cref="WorkOrderSimulator"/> needs beyond the <see cref="FieldModel"/>: links, teams, and each crew's
/// shifts. Shared by all threads, and never written.
/// </summary>
internal sealed class WorkOrderModel
{
    // What simulating one job costs, in the kernel's steps. They only size budgets, so they need not be exact.
    private const long StepsForJob = 8000;
    private const long StepsForCrew = 60;

    public WorkOrderModel(WorkableJobs work)
    {
        var state = work.State;
        var crews = work.AvailableCrews;
        Settings = state.Settings;
        Prerequisites = work.Prerequisites;
        StepsPerJob = StepsForJob + (StepsForCrew * crews.Length);
        Jobs =
        [
            .. work.Jobs.Select(
                (job, number) => new SimulatedJob(job.WorkHours, work.HoursWorked[number], job.CrewsNeeded, job.Urgent)
            ),
        ];
        HasUrgentJobs = Array.Exists(Jobs, job => job.IsUrgent);
        var calendars = crews
            .Select(crew => crew.Shift)
            .OfType<Shift>()
            .Where(shift => !shift.IsAllDay)
            .Distinct()
            .ToDictionary(shift => shift, shift => new ShiftCalendar(shift, state));
        Crews =
        [
            .. crews.Select(crew => new CrewTerms(
                crew.Shift is null ? null : calendars.GetValueOrDefault(crew.Shift),
                state.DutyOf(crew),
                state.OvertimeHoursOf(crew),
                crew.Holding?.IsPinned ?? false,
                crew.Shift is { IsAllDay: false } && crew.Overtime?.To > state.Now
            )),
        ];
    }

    public Settings Settings { get; }

    public Prerequisites Prerequisites { get; }

    public SimulatedJob[] Jobs { get; }

    public bool HasUrgentJobs { get; }

    public CrewTerms[] Crews { get; }

    public long StepsPerJob { get; }

    /// <summary>Plans of the first format were made with the plain simulator, and are made again with it.</summary>
    public static bool IsNeeded(WorkableJobs work) =>
        work.State.Format != EntryFormat.One
        && (
            work.Prerequisites.Any
            || work.HasTeams
            || work.HasSharedJobs
            || Array.Exists(work.AvailableCrews, crew => crew.Shift is { IsAllDay: false })
            || (UrgentMatching.Applies(work.State, work.Jobs) && Array.Exists(work.Jobs, job => job.Urgent))
        );
}

/// <param name="ExpectedHours">As dispatch knows it. <paramref name="HoursWorked"/> of them have been spent.</param>
internal readonly record struct SimulatedJob(double ExpectedHours, double HoursWorked, int CrewsNeeded, bool IsUrgent);

/// <param name="Shifts">Null for a crew that is always on duty.</param>
/// <param name="FirstDuty">The present or next.</param>
/// <param name="IsPinned">To the job that it holds now.</param>
internal readonly record struct CrewTerms(
    ShiftCalendar? Shifts,
    DutyWindow FirstDuty,
    double OvertimeHours,
    bool IsPinned,
    bool IsOnOvertime
);
