namespace Recovery.Domain;

/// <summary>
/// How far crews have come and how much they have done, worked out from the times of their assignments and reports.
/// </summary>
public static class Progress
{
    /// <summary>Where the crew should be by now.</summary>
    public static Place? PlaceOf(this RecoveryState state, Crew crew) => state.PlaceAt(crew, state.Now);

    /// <summary>The hours that the crew has to drive to <paramref name="job"/>.</summary>
    public static double DriveHours(this RecoveryState state, Crew crew, Job job) =>
        crew.Holding?.Component == job.Id
            ? state.DutyHours(crew, state.Now, crew.Trip?.WorkFrom ?? state.Now)
            : state.HoursToDrive(state.PlaceOf(crew), job.Place);

    /// <summary>May the crew be sent to the job now? Urgent work is worth a drive that ends after the shift.</summary>
    public static bool CanTake(this RecoveryState state, Crew crew, Job job) =>
        crew.MayTake(job) && state.CanReach(crew, job.Place) && (job.Urgent || state.CanArrive(crew, job));

    /// <summary>The hours worked on each job that has been begun, since its latest estimate if it has one.</summary>
    public static Dictionary<ComponentId, double> WorkedHours(this RecoveryState state) =>
        state
            .PeriodsOfOpenJobs()
            .ToDictionary(periods => periods.Key, periods => state.HoursWorkedOn(state.Jobs[periods.Key], periods));

    /// <summary>Hours since the crew's latest shift began; more than the shift's length while it rests.</summary>
    public static double HoursIntoShift(this RecoveryState state, Shift shift) =>
        (state.Now - shift.LastStart(state.Now, state.ShiftClock)).TotalHours;

    /// <summary>The work that dispatch expects to be left of a job.</summary>
    internal static double HoursLeft(this RecoveryState state, Job job, Dictionary<ComponentId, double> worked) =>
        Job.HoursLeft(state.Settings.RepairTimes, job.WorkHours, worked.GetValueOrDefault(job.Id));

    /// <summary>The times that crews have spent at each job that has been begun.</summary>
    internal static ILookup<ComponentId, WorkPeriod> PeriodsOfOpenJobs(this RecoveryState state) =>
        state
            .Crews.Values.SelectMany(crew =>
                PeriodsOf(crew, state.Now).Select(period => (Job: crew.Holding!.Component, Period: period))
            )
            .Concat(
                state.JobsState.WorkPeriods.SelectMany(job => job.Value, (job, each) => (Job: job.Key, Period: each))
            )
            .ToLookup(work => work.Job, work => work.Period);

    /// <summary>The times that the crew has spent at the job that it holds.</summary>
    internal static IEnumerable<WorkPeriod> PeriodsOf(Crew crew, DateTimeOffset until)
    {
        if (crew.Trip is not { } trip)
        {
            yield break;
        }

        yield return new WorkPeriod(trip.WorkFrom, until, crew.Hours);
        if (crew.Overtime is { } overtime)
        {
            yield return new WorkPeriod(
                Later(overtime.From, trip.WorkFrom),
                overtime.To < until ? overtime.To : until,
                null
            );
        }
    }

    internal static Place? PlaceAt(this RecoveryState state, Crew crew, DateTimeOffset time)
    {
        if (crew.DeviceTask is { } task)
        {
            return task.PlaceAt(time, state.Travel);
        }

        if (crew.Trip is not { IsBlind: false } trip || state.Jobs[crew.Holding!.Component].Place is not { } site)
        {
            return crew.Place;
        }

        var share = state.ShareDriven(crew, time);
        if (share >= 1)
        {
            return site;
        }

        return trip.From is { } from ? state.Travel.PlaceOnTheWay(from, site, share) : null;
    }

    /// <summary>Of the crew's trip; 1 once it should be there.</summary>
    internal static double ShareDriven(this RecoveryState state, Crew crew, DateTimeOffset time)
    {
        var driven = state.DutyHours(crew, crew.Trip!.LeftAt, time);
        var drive = state.DutyHours(crew, crew.Trip.LeftAt, crew.Trip.WorkFrom);
        return driven >= drive ? 1 : driven / drive;
    }

    internal static double DutyHours(this RecoveryState state, Shift? shift, DateTimeOffset from, DateTimeOffset to) =>
        to <= from ? 0 : shift?.HoursBetween(from, to, state.ShiftClock) ?? (to - from).TotalHours;

    /// <summary>Those of the crew's shift, and of its overtime.</summary>
    internal static double DutyHours(this RecoveryState state, Crew crew, DateTimeOffset from, DateTimeOffset to)
    {
        var inShift = state.DutyHours(crew.Hours, from, to);
        return crew.Overtime is { } overtime
            ? inShift + state.DutyHours(shift: null, Later(from, overtime.From), overtime.To < to ? overtime.To : to)
            : inShift;
    }

    internal static DateTimeOffset Later(DateTimeOffset time, DateTimeOffset? other) =>
        other > time ? other.Value : time;

    /// <summary>
    /// False if the shift ends on the way, unless overtime would see the job done. A drive that is longer than any
    /// shift has to be begun some time.
    /// </summary>
    private static bool CanArrive(this RecoveryState state, Crew crew, Job job)
    {
        var change = crew.Hours?.NextChange(state.Now, state.ShiftClock);
        if ((change is null || crew.Stay?.Until < change ? crew.Stay?.Until : change) is not { } end)
        {
            return true;
        }

        var hours = state.DriveHours(crew, job);
        var hoursOfShift = (end - state.Now).TotalHours;
        var overtime = state.OvertimeHoursOf(crew);
        return Shift.IsFilledBy(crew.Hours?.Hours ?? Shift.HoursInDay, hours)
            || hours <= hoursOfShift
            || (
                hours < hoursOfShift + overtime
                && state.DutyOf(crew).Fits(0, hours + state.HoursLeft(job, state.WorkedHours()))
            );
    }

    private static double HoursWorkedOn(this RecoveryState state, Job job, IEnumerable<WorkPeriod> periods) =>
        state.HoursOfWork(
            [.. periods.Select(period => period with { From = Later(period.From, job.Estimate?.At) })],
            job.CrewsNeeded
        );
}
