namespace Recovery.Domain;

/// <summary>When crews work: within their shifts, and past them for a job that they can expect to finish.</summary>
internal static class Duty
{
    public static double OvertimeHoursOf(this RecoveryState state, Crew crew) =>
        crew.Shift is { IsAllDay: false } shift
            ? Math.Min(crew.OvertimeHours?.Value ?? state.Settings.OvertimeHours, Shift.HoursInDay - shift.Hours)
            : 0;

    public static DutyWindow DutyOf(this RecoveryState state, Crew crew)
    {
        if (!state.HasBreaks(crew))
        {
            return DutyWindow.Always;
        }

        var first = state.DutiesOf(crew).First();
        return crew.Overtime?.To is { } end && end > state.Now
            ? first with { Start = 0, End = (end - state.Now).TotalHours, Overtime = 0, NextStart = first.Start }
            : first;
    }

    /// <summary>Is there any time to come at which the crew cannot work?</summary>
    public static bool HasBreaks(this RecoveryState state, Crew crew) =>
        crew.Shift is { IsAllDay: false } || crew.Stay is not null || state.Settings.Rest is not null;

    /// <summary>The hours that the crew would keep if it had work all the time, from when it can next begin.</summary>
    public static Shift? HoursIfBusy(this RecoveryState state, Crew crew)
    {
        if (crew.Shift is { IsAllDay: false } || state.Settings.Rest is not { } rule)
        {
            return crew.Shift;
        }

        var isInStint = crew.Stint is { } stint && (stint.FreeSince is null || state.IsOnShift(crew));
        var start = Progress.Later(Progress.Later(state.Now, crew.Stay?.From), crew.Stint?.RestedAt);
        return isInStint ? crew.Hours : Shift.Following(start, rule);
    }

    /// <summary>The crew's present or next time on duty, and all that follow.</summary>
    public static IEnumerable<DutyWindow> DutiesOf(this RecoveryState state, Crew crew)
    {
        double HoursTo(DateTimeOffset? time) => (time - state.Now)?.TotalHours ?? double.PositiveInfinity;

        var shift = state.HoursIfBusy(crew) is { IsAllDay: false } hours ? hours : null;
        var from = Progress.Later(Progress.Later(state.Now, crew.Stay?.From), shift?.Cycle?.Since);
        var overtime = state.OvertimeHoursOf(crew);
        var periods = shift?.PeriodsFrom(from, state.ShiftClock);
        var windows = periods?.Zip(periods.Skip(1), (period, next) =>
            new DutyWindow(HoursTo(period.Start), HoursTo(period.End), overtime, HoursTo(next.Start), shift!.Hours)
            {
                DayHours = shift.DayHours,
            }
        ) ?? [DutyWindow.Always with { Start = HoursTo(from) }];
        var leavesAt = HoursTo(crew.Stay?.Until);
        return windows
            .TakeWhile(window => window.Start < leavesAt)
            .Select(window => window.Until(leavesAt))
            .Append(DutyWindow.AfterLeaving(leavesAt));
    }

    /// <summary>
    /// Decides for each crew whose shift has ended since <paramref name="before"/> whether it stays. No event need come
    /// at the end of a shift, so this is decided afterwards, on what was known then.
    /// </summary>
    public static RecoveryState WithOvertimeSince(this RecoveryState state, RecoveryState before)
    {
        if (!state.HasShifts || state.Now <= before.Now || !before.IsClockSet)
        {
            return state;
        }

        return state
            .Crews.Values.Where(crew => crew.Holding is not null && before.OvertimeHoursOf(crew) > 0)
            .Aggregate(state, (next, crew) => next.AtEndsOfShiftSince(crew, before.Now));
    }

    /// <summary>
    /// A report from before the end of a shift may arrive after it, and show that the crew has stayed. A crew that
    /// starts within its overtime is on duty too.
    /// </summary>
    public static RecoveryState WithOvertimeAfter(this RecoveryState state, Entry entry)
    {
        if (!state.HasShifts || !entry.Format.GrantsOvertimeLate)
        {
            return state;
        }

        var job = entry.Event.Job is { } named ? state.OriginalOf(named) : (ComponentId?)null;
        var resting = (job is null ? [] : state.CrewsOn(job.Value)).Where(crew =>
            !state.IsOnShift(crew) && state.OvertimeHoursOf(crew) > 0
        );
        foreach (var crew in resting)
        {
            var end = crew.Shift!.LastEnd(state.Now, state.ShiftClock)!.Value;
            var overtime = new WorkPeriod(end, end.AddHours(state.OvertimeHoursOf(crew)), null);
            var hasStarted = entry.Event is RepairStarted start
                && (start.Crew ?? crew.Id) == crew.Id
                && crew.Holding!.IsStarted;
            if (crew.Overtime?.From >= end)
            {
                continue;
            }

            if (entry.Time < end)
            {
                state = state.AtEndsOfShiftSince(crew, Progress.Later(entry.Time, crew.Overtime?.To));
            }
            else if (hasStarted && entry.Time < overtime.To)
            {
                state = state.WithOvertime(crew, overtime, crew.Trip);
            }
        }

        return state;
    }

    private static RecoveryState AtEndsOfShiftSince(this RecoveryState state, Crew crew, DateTimeOffset since)
    {
        var first = crew.Shift!.PeriodsFrom(since, state.ShiftClock).First().End;
        if (first > state.Now)
        {
            return state;
        }

        var last = crew.Shift.LastEnd(state.Now, state.ShiftClock)!.Value;
        state = state.AtEndOfShift(crew.Id, first);
        return last > first ? state.AtEndOfShift(crew.Id, last) : state;
    }

    private static RecoveryState AtEndOfShift(this RecoveryState state, CrewId id, DateTimeOffset end)
    {
        var then = (state with { Now = end }).WithLearnedWork();
        var crew = state.Crews[id];
        var job = then.Jobs[crew.Holding!.Component];
        var drives = then.CrewsOn(job.Id).Select(member => then.DriveHours(member, job)).Order().ToList();
        var ownDrive = then.DriveHours(crew, job);
        var untilLeaving = (crew.Stay?.Until - end)?.TotalHours ?? double.PositiveInfinity;
        var allowed = Math.Min(state.OvertimeHoursOf(crew), untilLeaving);
        if (
            drives.Count < job.CrewsNeeded
            || Math.Max(ownDrive, drives[job.CrewsNeeded - 1]) + then.HoursLeft(job, then.WorkedHours())
                > allowed + DutyWindow.Tolerance
        )
        {
            return state;
        }

        var arrival = end.AddHours(ownDrive);
        var trip = crew.Trip is { } known && ownDrive > 0 ? known with { WorkFrom = arrival } : crew.Trip;
        return state.WithOvertime(crew, new WorkPeriod(end, end.AddHours(allowed), null), trip);
    }

    private static RecoveryState WithOvertime(this RecoveryState state, Crew crew, WorkPeriod overtime, Trip? trip)
    {
        var earlier = Progress.PeriodsOf(crew, overtime.From).Skip(1);
        var staying = crew with { Overtime = overtime, Trip = trip };
        return state.WithWorkDone(crew.Holding!.Component, earlier).With(staying);
    }
}
