namespace Recovery.Domain;

/// <summary>
/// A crew's way to its job. Where no start is reported, work is taken to begin when the drive should have ended.
/// </summary>
internal sealed record Trip(Place? From, DateTimeOffset LeftAt, DateTimeOffset WorkFrom);

/// <summary>A time that a crew has spent at a job. Only the hours within its shift are work.</summary>
internal sealed record WorkPeriod(DateTimeOffset From, DateTimeOffset To, Shift? Shift);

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
            ? state.DutyHours(crew.Shift, state.Now, crew.Trip?.WorkFrom ?? state.Now)
            : state.Settings.Travel.Hours(state.PlaceOf(crew), job.Place);

    /// <summary>May the crew be sent to the job now? Urgent work is worth a drive that ends after the shift.</summary>
    public static bool CanTake(this RecoveryState state, Crew crew, Job job) =>
        crew.MayTake(job) && (job.Urgent || state.CanArrive(crew, job));

    /// <summary>
    /// False if the shift ends on the way. A drive that is longer than any shift has to be begun some time.
    /// </summary>
    private static bool CanArrive(this RecoveryState state, Crew crew, Job job)
    {
        if (crew.Shift?.NextChange(state.Now, state.Zone) is not { } end)
        {
            return true;
        }

        var hours = state.DriveHours(crew, job);
        var fillsShift = hours >= crew.Shift.Hours - 1;
        return hours <= (end - state.Now).TotalHours || fillsShift;
    }

    /// <summary>The hours worked on each job that has been begun, since its latest estimate if it has one.</summary>
    public static Dictionary<ComponentId, double> WorkedHours(this RecoveryState state) =>
        state
            .Crews.Values.Where(crew => crew.Trip is not null)
            .Select(crew =>
                (Job: crew.Holding!.Component, Period: new WorkPeriod(crew.Trip!.WorkFrom, state.Now, crew.Shift))
            )
            .Concat(state.WorkPeriods.SelectMany(job => job.Value.Select(period => (Job: job.Key, Period: period))))
            .GroupBy(work => work.Job, work => work.Period)
            .ToDictionary(
                periods => periods.Key,
                periods =>
                    periods.Sum(period =>
                        state.DutyHours(
                            period.Shift,
                            Later(period.From, state.Jobs[periods.Key].Estimate?.At),
                            period.To
                        )
                    )
            );

    /// <summary>Hours since the crew's latest shift began; more than the shift's length while it rests.</summary>
    public static double HoursIntoShift(this RecoveryState state, Shift shift) =>
        (state.Now - shift.LastStart(state.Now, state.Zone)).TotalHours;

    /// <summary>Ends and begins trips where an event has changed what crews hold. Work done is kept.</summary>
    internal static RecoveryState WithTripsUpdated(this RecoveryState after, RecoveryState before, Stamp stamp)
    {
        // With no drives and memoryless work, the past tells nothing.
        if (
            after.Settings is { Travel.IsInstant: true, RepairTimes: RepairTimes.Exponential }
            || before.Crews == after.Crews
        )
        {
            return after;
        }

        foreach (var crew in after.Crews.Values)
        {
            var was = before.Crews.GetValueOrDefault(crew.Id, crew with { Holding = null });
            if (!ReferenceEquals(was, crew))
            {
                after = after.UpdateTrip(before, was, crew, stamp with { Time = Later(stamp.Time, was.Trip?.LeftAt) });
            }
        }

        return after;
    }

    /// <summary>
    /// For crews that were sent out before event time was known: the jump of the clock is neither work nor waiting.
    /// </summary>
    internal static RecoveryState WithTripsMoved(this RecoveryState state, TimeSpan jump) =>
        state.ChangeEachCrew(crew =>
            crew.Trip is { } trip
                ? crew with
                {
                    Trip = trip with { LeftAt = trip.LeftAt + jump, WorkFrom = trip.WorkFrom + jump },
                }
                : crew
        );

    private static RecoveryState UpdateTrip(
        this RecoveryState after,
        RecoveryState before,
        Crew was,
        Crew crew,
        Stamp stamp
    )
    {
        var time = stamp.Time;
        var moved = was.Holding?.Component != crew.Holding?.Component;
        if (moved && was is { Holding.Component: var left, Trip: { } trip })
        {
            if (time > trip.WorkFrom && after.Jobs.ContainsKey(left))
            {
                after = after with
                {
                    WorkPeriods = after.WorkPeriods.SetItem(
                        left,
                        after
                            .WorkPeriods.GetValueOrDefault(left, [])
                            .Add(new WorkPeriod(trip.WorkFrom, time, was.Shift))
                    ),
                };
            }

            // A place that this event reports is better than one that is worked out.
            crew = crew.KnownPlace == was.KnownPlace ? crew.At(before.PlaceAt(was, time), stamp) : crew;
        }

        var next = after.NextTrip(was, crew, time);
        return after with { Crews = after.Crews.SetItem(crew.Id, crew with { Trip = next }) };
    }

    private static Trip? NextTrip(this RecoveryState state, Crew was, Crew crew, DateTimeOffset time)
    {
        if (crew.Holding is not { } holding)
        {
            return null;
        }

        var job = state.Jobs[holding.Component];
        var isNewJob = was.Holding?.Component != job.Id;
        if (holding.IsStarted && (isNewJob || was.Holding is { IsStarted: false }))
        {
            var earlierWorkEnded = state.WorkPeriods.GetValueOrDefault(job.Id)?[^1].To;
            return new Trip(job.Place, time, Later(job.StartedAt ?? time, earlierWorkEnded));
        }

        var reportedPlaceOnTheWay = crew.Place != was.Place && time < was.Trip?.WorkFrom;
        if (isNewJob || reportedPlaceOnTheWay)
        {
            var driveHours = state.Settings.Travel.Hours(crew.Place, job.Place);
            return new Trip(crew.Place, time, state.TimeAfter(crew.Shift, time, driveHours));
        }

        return was.Trip;
    }

    private static Place? PlaceAt(this RecoveryState state, Crew crew, DateTimeOffset time)
    {
        if (crew.Trip is not { } trip || state.Jobs[crew.Holding!.Component].Place is not { } site)
        {
            return crew.Place;
        }

        var driven = state.DutyHours(crew.Shift, trip.LeftAt, time);
        var drive = state.DutyHours(crew.Shift, trip.LeftAt, trip.WorkFrom);
        if (driven >= drive)
        {
            return site;
        }

        return trip.From is { } from ? state.Settings.Travel.PlaceOnTheWay(from, site, driven / drive) : null;
    }

    internal static double DutyHours(this RecoveryState state, Shift? shift, DateTimeOffset from, DateTimeOffset to) =>
        to <= from ? 0 : shift?.HoursBetween(from, to, state.Zone) ?? (to - from).TotalHours;

    private static DateTimeOffset TimeAfter(
        this RecoveryState state,
        Shift? shift,
        DateTimeOffset from,
        double hours
    ) => shift?.After(from, hours, state.Zone) ?? from.AddHours(hours);

    private static DateTimeOffset Later(DateTimeOffset time, DateTimeOffset? other) =>
        other > time ? other.Value : time;
}
