namespace Recovery.Domain;

/// <summary>
/// A crew's present or next time on duty, in hours from now. Shifts after the next are taken to come at even steps.
/// Dispatch and the rollouts both judge by this who would finish a job sooner.
/// </summary>
/// <param name="Overtime">How long the crew may still stay past <paramref name="End"/> to finish a job.</param>
/// <param name="ShiftHours">The length of each later shift.</param>
/// <param name="DayHours">From the start of one of those to the next.</param>
internal readonly record struct DutyWindow(
    double Start,
    double End,
    double Overtime,
    double NextStart,
    double ShiftHours,
    double DayHours = Shift.HoursInDay
)
{
    /// <summary>Times that differ by less are the same: they come from sums of rounded figures.</summary>
    public const double Tolerance = 1e-4;

    /// <summary>
    /// A crew that has left is taken to come back after 60 days, so that work which no other crew can do has a cost.
    /// </summary>
    public const double HoursGone = 1440;

    public static DutyWindow Always { get; } =
        new(0, double.PositiveInfinity, 0, double.PositiveInfinity, Shift.HoursInDay);

    public static DutyWindow AfterLeaving(double leavesAt) => Always with { Start = leavesAt + HoursGone };

    /// <summary>For a crew that leaves at that time, which is after <see cref="Start"/>.</summary>
    public DutyWindow Until(double leavesAt) =>
        NextStart < leavesAt || double.IsInfinity(leavesAt)
            ? this
            : this with
            {
                End = Math.Min(End, leavesAt),
                Overtime = Math.Clamp(leavesAt - End, 0, Overtime),
                NextStart = leavesAt + HoursGone,
            };

    /// <summary>The shift after this one.</summary>
    public DutyWindow NextShift() =>
        this with
        {
            Start = NextStart,
            End = NextStart + ShiftHours,
            NextStart = NextStart + DayHours,
        };

    /// <summary>Would that much work, begun at <paramref name="from"/>, be done before the crew must rest?</summary>
    public bool Fits(double from, double hours) => Math.Max(from, Start) + hours <= End + Overtime + Tolerance;

    /// <summary>When that much work is done, if it is begun at <paramref name="from"/>.</summary>
    public double Finish(double from, double hours)
    {
        var begin = Math.Max(from, Start);
        if (Fits(from, hours))
        {
            return begin + hours;
        }

        var left = hours - Math.Max(0, End - begin);
        var wholeShifts = Math.Max(0, Math.Ceiling((left - Overtime - Tolerance) / ShiftHours) - 1);
        return NextStart + (wholeShifts * (DayHours - ShiftHours)) + left;
    }
}
