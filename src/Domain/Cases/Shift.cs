using System.Globalization;

namespace Recovery.Domain;

/// <summary>Daily working hours, from a time on the local clock.</summary>
public sealed record Shift(TimeOnly Start, double Hours)
{
    internal const int HoursInDay = 24;

    private static readonly string[] TimeFormats = ["H:mm", "H:mm:ss", "h:mm tt", "h:mm:ss tt", "HHmm"];

    internal bool IsAllDay => Hours >= HoursInDay;

    internal bool Covers(DateTimeOffset time, TimeZoneInfo zone) =>
        IsAllDay || PeriodsFrom(time, zone).First().Start == time;

    /// <summary>The first start or end after <paramref name="time"/>; null for a shift that never ends.</summary>
    internal DateTimeOffset? NextChange(DateTimeOffset time, TimeZoneInfo zone) =>
        IsAllDay
            ? null
            : PeriodsFrom(time, zone).Select(period => period.Start > time ? period.Start : period.End).First();

    internal DateTimeOffset LastStart(DateTimeOffset time, TimeZoneInfo zone) =>
        StartsFrom(time, zone).TakeWhile(start => start <= time).Last();

    /// <summary>The working hours between two times.</summary>
    internal double HoursBetween(DateTimeOffset from, DateTimeOffset to, TimeZoneInfo zone) =>
        IsAllDay
            ? (to - from).TotalHours
            : PeriodsFrom(from, zone)
                .TakeWhile(period => period.Start < to)
                .Sum(period => ((period.End < to ? period.End : to) - period.Start).TotalHours);

    /// <summary>The time at which <paramref name="hours"/> have been worked.</summary>
    internal DateTimeOffset After(DateTimeOffset from, double hours, TimeZoneInfo zone)
    {
        foreach (var (start, end) in IsAllDay ? [] : PeriodsFrom(from, zone))
        {
            if (start.AddHours(hours) <= end)
            {
                return start.AddHours(hours);
            }

            hours -= (end - start).TotalHours;
        }

        return from.AddHours(hours);
    }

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

    /// <summary>What is left of the current shift, if any, and then each later one.</summary>
    private IEnumerable<(DateTimeOffset Start, DateTimeOffset End)> PeriodsFrom(
        DateTimeOffset time,
        TimeZoneInfo zone
    ) =>
        StartsFrom(time, zone)
            .Select(start => (Start: start > time ? start : time, End: start.AddHours(Hours)))
            .Where(period => period.End > time);

    /// <summary>Each day's start, from yesterday's on.</summary>
    private IEnumerable<DateTimeOffset> StartsFrom(DateTimeOffset time, TimeZoneInfo zone)
    {
        var today = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, zone).DateTime);
        return Enumerable
            .InfiniteSequence(-1, 1)
            .Select(days => today.AddDays(days).ToDateTime(Start))
            .Select(local => new DateTimeOffset(local, zone.GetUtcOffset(local)).ToUniversalTime());
    }
}
