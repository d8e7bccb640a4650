using System.Globalization;

namespace Recovery.Domain;

/// <summary>Daily working hours, from a time on the local clock.</summary>
public sealed record Shift(TimeOnly Start, double Hours)
{
    internal const int HoursInDay = 24;

    private static readonly string[] TimeFormats =
    [
        "H:mm",
        "H:mm:ss",
        "h:mm tt",
        "h:mm:ss tt",
        "HHmm",
        "h:mmtt",
        "h tt",
        "htt",
    ];

    /// <summary>Null unless it follows the work, and not the clock.</summary>
    internal RestCycle? Cycle { get; private init; }

    internal bool IsAllDay => Hours >= HoursInDay && Cycle is null;

    /// <summary>From one start to the next.</summary>
    internal double DayHours => Cycle is null ? HoursInDay : Hours + Cycle.RestHours;

    internal string StartText => Start.ToString(Start.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>Work and rest in turn, for a crew that was sent out at that time.</summary>
    internal static Shift Following(DateTimeOffset since, RestRule rule) =>
        new(TimeOnly.MinValue, rule.AfterHours) { Cycle = new RestCycle(since, rule.Hours) };

    /// <summary>Would the drive leave no shift time for work, even if it began with the shift?</summary>
    internal static bool IsFilledBy(double shiftHours, double driveHours) => driveHours >= DriveThatFills(shiftHours);

    internal static double DriveThatFills(double shiftHours) => shiftHours - 1;

    internal bool Covers(DateTimeOffset time, ShiftClock clock) =>
        IsAllDay || PeriodsFrom(time, clock).First().Start == time;

    /// <summary>The first start or end after <paramref name="time"/>; null for a shift that never ends.</summary>
    internal DateTimeOffset? NextChange(DateTimeOffset time, ShiftClock clock) =>
        IsAllDay
            ? null
            : PeriodsFrom(time, clock).Select(period => period.Start > time ? period.Start : period.End).First();

    internal DateTimeOffset LastStart(DateTimeOffset time, ShiftClock clock) =>
        WholePeriodsFrom(time, clock).Select(period => period.Start).TakeWhile(start => start <= time).Last();

    /// <summary>The latest end up to <paramref name="time"/>.</summary>
    internal DateTimeOffset? LastEnd(DateTimeOffset time, ShiftClock clock) =>
        WholePeriodsFrom(time.AddDays(-1), clock)
            .Select(period => (DateTimeOffset?)period.End)
            .TakeWhile(end => end <= time)
            .LastOrDefault();

    /// <summary>The working hours between two times.</summary>
    internal double HoursBetween(DateTimeOffset from, DateTimeOffset to, ShiftClock clock) =>
        IsAllDay
            ? (to - from).TotalHours
            : PeriodsFrom(from, clock)
                .TakeWhile(period => period.Start < to)
                .Sum(period => ((period.End < to ? period.End : to) - period.Start).TotalHours);

    /// <summary>The time at which <paramref name="hours"/> have been worked.</summary>
    internal DateTimeOffset After(DateTimeOffset from, double hours, ShiftClock clock)
    {
        foreach (var (start, end) in IsAllDay ? [] : PeriodsFrom(from, clock))
        {
            if (start.AddHours(hours) <= end)
            {
                return start.AddHours(hours);
            }

            hours -= (end - start).TotalHours;
        }

        return from.AddHours(hours);
    }

    /// <summary>What is left of the current shift, if any, and then each later one.</summary>
    internal IEnumerable<(DateTimeOffset Start, DateTimeOffset End)> PeriodsFrom(
        DateTimeOffset time,
        ShiftClock clock
    ) =>
        WholePeriodsFrom(time, clock)
            .Select(period => (Start: period.Start > time ? period.Start : time, period.End))
            .Where(period => period.End > time);

    internal static double? ReadOvertime(Row row) => row.Number("overtime_hours", 0, HoursInDay);

    internal static Shift? Read(Row row)
    {
        if (row.Text("shift_start") is null && row.Text("shift_hours") is null)
        {
            return null;
        }

        var start = ReadStart(row);
        var hours = row.Number("shift_hours", 0.25, HoursInDay) ?? row.Missing<double>("shift_hours", HoursInDay);
        return new Shift(start, hours);
    }

    private static DateTimeOffset Earliest(DateTimeOffset one, DateTimeOffset other) => one < other ? one : other;

    private static TimeOnly ReadStart(Row row)
    {
        if (row.Text("shift_start") is not { } text)
        {
            return row.Missing("shift_start", TimeOnly.MinValue);
        }

        return TimeOnly.TryParseExact(
            text,
            TimeFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var start
        )
            ? start
            : row.Bad<TimeOnly>("shift_start", "is not a time of day. Write it as in 06:00.");
    }

    /// <summary>Each day's shift, from yesterday's on.</summary>
    private IEnumerable<(DateTimeOffset Start, DateTimeOffset End)> WholePeriodsFrom(
        DateTimeOffset time,
        ShiftClock clock
    )
    {
        if (Cycle is { Since: var since })
        {
            // Work that a late report dates before the first stint is part of it.
            var first = Math.Max(0, (int)((time - since).TotalHours / DayHours) - 1);
            return from stint in Enumerable.InfiniteSequence(first, 1)
                   let start = since.AddHours(stint * DayHours)
                   select (stint == 0 ? Earliest(since, time) : start, start.AddHours(Hours));
        }

        var today = clock.DateAt(time);
        return Enumerable.InfiniteSequence(-1, 1).Select(days => clock.PeriodOn(today.AddDays(days), this));
    }
}

/// <param name="Since">When the first stint began.</param>
internal sealed record RestCycle(DateTimeOffset Since, double RestHours);
