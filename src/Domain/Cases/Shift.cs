using System.Globalization;

namespace Recovery.Domain;

/// <summary>Daily working hours, from a time on the local clock.</summary>
public sealed record Shift(TimeOnly Start, double Hours)
{
    private static readonly string[] Spellings = ["H:mm", "H:mm:ss", "h:mm tt", "h:mm:ss tt", "HHmm"];

    internal bool Covers(DateTimeOffset time, TimeZoneInfo zone) =>
        Hours >= 24 || StartsAround(time, zone).Any(start => start <= time && time < start.AddHours(Hours));

    /// <summary>The first start or end after <paramref name="time"/>; null for a shift that never ends.</summary>
    internal DateTimeOffset? NextChange(DateTimeOffset time, TimeZoneInfo zone) => Hours >= 24
        ? null
        : StartsAround(time, zone).SelectMany(start => new[] { start, start.AddHours(Hours) }).Where(change => change > time).Min();

    internal static Shift? Read(Row row)
    {
        if (row.Text("shift_start") is null && row.Text("shift_hours") is null)
        {
            return null;
        }

        var start = row.Text("shift_start") is not { } text ? row.Missing("shift_start", TimeOnly.MinValue)
            : TimeOnly.TryParseExact(text, Spellings, CultureInfo.InvariantCulture, DateTimeStyles.None, out var parsed) ? parsed
            : row.Bad<TimeOnly>("shift_start", "is not a time of day. Write it as in 06:00.");
        return new Shift(start, row.Number("shift_hours", 0.25, 24) ?? row.Missing("shift_hours", 24.0));
    }

    private IEnumerable<DateTimeOffset> StartsAround(DateTimeOffset time, TimeZoneInfo zone)
    {
        var today = DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, zone).DateTime);
        return Enumerable.Range(-1, 3)
            .Select(days => today.AddDays(days).ToDateTime(Start))
            .Select(local => new DateTimeOffset(local, zone.GetUtcOffset(local)).ToUniversalTime());
    }
}
