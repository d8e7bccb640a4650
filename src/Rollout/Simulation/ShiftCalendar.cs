using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>One daily shift's coming times, in hours from now and by the local clock.</summary>
internal sealed class ShiftCalendar
{
    /// <summary>Beyond this a simulated crew works without a break, as slowly as its shifts would make it.</summary>
    private const int Days = 60;

    private readonly double hours;
    private readonly double overtime;
    private readonly (double Start, double End)[] periods;

    public ShiftCalendar(Shift shift, double overtime, RecoveryState state)
    {
        hours = shift.Hours;
        this.overtime = overtime;
        periods =
        [
            .. shift
                .PeriodsFrom(state.Now, state.ShiftClock)
                .Take(Days)
                .Select(period => ((period.Start - state.Now).TotalHours, (period.End - state.Now).TotalHours)),
        ];
    }

    /// <summary>The hours that pass for each hour of work, in the last time on duty.</summary>
    public double LastStretch => Shift.HoursInDay / hours;

    /// <summary>The shift that is under way at <paramref name="time"/>, or the next. The last has no end.</summary>
    public DutyWindow At(double time)
    {
        var day = (int)Math.Clamp((time / Shift.HoursInDay) - 2, 0, Days - 1);
        while (day < Days - 1 && periods[day].End <= time + DutyWindow.Tolerance)
        {
            day++;
        }

        return day == Days - 1
            ? DutyWindow.Always with
            {
                Start = periods[day].Start,
            }
            : new DutyWindow(periods[day].Start, periods[day].End, overtime, periods[day + 1].Start, hours);
    }
}
