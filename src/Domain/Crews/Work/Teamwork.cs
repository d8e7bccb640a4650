namespace Recovery.Domain;

/// <summary>A job gets on while enough crews are on site and on duty. More than enough add no speed.</summary>
internal static class Teamwork
{
    public static double HoursOfWork(this RecoveryState state, IReadOnlyList<WorkPeriod> periods, int crewsNeeded)
    {
        if (crewsNeeded == 1 && (!state.Format.CountsSharedWorkOnce || !Overlap(periods)))
        {
            return periods.Sum(period => state.DutyHours(period.Shift, period.From, period.To));
        }

        var changes = periods
            .SelectMany(period => TimesOnDuty(state, period))
            .SelectMany(time => new[] { (Time: time.Start, Crews: 1), (Time: time.End, Crews: -1) })
            .OrderBy(change => change.Time)
            .ToList();
        var hours = 0.0;
        var present = 0;
        foreach (var (change, next) in changes.Zip(changes.Skip(1)))
        {
            present += change.Crews;
            hours += present >= crewsNeeded ? (next.Time - change.Time).TotalHours : 0;
        }

        return hours;
    }

    /// <summary>The most of these crews that are ever on shift at the same time.</summary>
    public static int MostTogether(IEnumerable<Crew> crews)
    {
        var shifts = crews.CountBy(crew => crew.Shift ?? new Shift(TimeOnly.MinValue, Shift.HoursInDay)).ToList();
        int CountAt(TimeOnly time) =>
            shifts.Where(group => (time - group.Key.Start).TotalHours < group.Key.Hours).Sum(group => group.Value);
        return shifts.Select(group => CountAt(group.Key.Start)).DefaultIfEmpty().Max();
    }

    private static bool Overlap(IReadOnlyList<WorkPeriod> periods)
    {
        var inOrder =
            periods.Count < 2
                ? []
                : periods.Where(period => period.To > period.From).OrderBy(period => period.From).ToList();
        return inOrder.Zip(inOrder.Skip(1)).Any(pair => pair.Second.From < pair.First.To);
    }

    private static IEnumerable<(DateTimeOffset Start, DateTimeOffset End)> TimesOnDuty(
        RecoveryState state,
        WorkPeriod period
    )
    {
        var times = period.Shift is { IsAllDay: false } shift
            ? shift.PeriodsFrom(period.From, state.ShiftClock)
            : [(period.From, period.To)];
        return times
            .TakeWhile(time => time.Start < period.To)
            .Select(time => (time.Start, time.End < period.To ? time.End : period.To));
    }
}
