using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>A crew's coming times on duty, in hours from now: its shifts or its stints, within its stay.</summary>
internal sealed class ShiftCalendar
{
    /// <summary>Beyond this a simulated crew works without a break, as slowly as its shifts would make it.</summary>
    private const int Days = 60;

    /// <summary>Empty for a crew whose hours follow its work.</summary>
    private readonly DutyWindow[] shifts = [];
    private readonly double arrivesAt;
    private readonly double leavesAt;

    public ShiftCalendar(Crew crew, RecoveryState state)
    {
        arrivesAt = (crew.Stay?.From - state.Now)?.TotalHours ?? 0;
        leavesAt = (crew.Stay?.Until - state.Now)?.TotalHours ?? double.PositiveInfinity;
        LastStretch = state.HoursIfBusy(crew) is { } hours ? hours.DayHours / hours.Hours : 1;
        Rule = crew.Shift is { IsAllDay: false } ? null : state.Settings.Rest;
        if (Rule is null)
        {
            shifts = [.. state.DutiesOf(crew).Take(Days)];
            shifts[^1] = DutyWindow.Always with { Start = shifts[^1].Start };
        }
    }

    /// <summary>The hours that pass for each hour of work, in the last time on duty.</summary>
    public double LastStretch { get; }

    /// <summary>Null unless the hours follow the work.</summary>
    public RestRule? Rule { get; }

    /// <summary>Is that time on duty beyond the stay, so that the crew can keep no job until then?</summary>
    public bool HasLeftBefore(in DutyWindow duty) => duty.Start >= leavesAt;

    /// <summary>
    /// The shift that is under way at <paramref name="time"/>, or the next; or the stint of a crew that is sent out
    /// rested then. The last has no end.
    /// </summary>
    public DutyWindow At(double time)
    {
        if (Rule is not null)
        {
            return StintFrom(Math.Max(time, arrivesAt), Rule);
        }

        var day = (int)Math.Clamp(((time - shifts[0].Start) / Shift.HoursInDay) - 2, 0, shifts.Length - 1);
        while (shifts[day].End <= time + DutyWindow.Tolerance)
        {
            day++;
        }

        return shifts[day];
    }

    private DutyWindow StintFrom(double start, RestRule rule)
    {
        if (start >= leavesAt - DutyWindow.Tolerance)
        {
            return DutyWindow.AfterLeaving(leavesAt);
        }

        var end = start + rule.AfterHours;
        return start >= Days * Shift.HoursInDay
            ? DutyWindow.Always with { Start = start }
            : new DutyWindow(start, end, 0, end + rule.Hours, rule.AfterHours, rule.CycleHours).Until(leavesAt);
    }
}
