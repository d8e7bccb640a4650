using System.Globalization;

namespace Recovery.Projections;

/// <summary>Times as the reader's own clock showed them.</summary>
internal sealed class ReportClock(TimeZoneInfo zone)
{
    private const string Format = "yyyy-MM-dd HH:mm";

    public string Zone => zone.Id;

    public static bool IsTime(string text) =>
        DateTime.TryParseExact(text, Format, CultureInfo.InvariantCulture, DateTimeStyles.None, out _);

    public string Time(DateTimeOffset time) =>
        TimeZoneInfo.ConvertTime(time, zone).ToString(Format, CultureInfo.InvariantCulture);

    public DateOnly DayOf(DateTimeOffset time) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, zone).DateTime);

    /// <summary>The day's first instant. Some zones skip midnight, or have it twice.</summary>
    public DateTimeOffset StartOf(DateOnly day)
    {
        var local = day.ToDateTime(TimeOnly.MinValue);
        while (zone.IsInvalidTime(local))
        {
            local = local.AddMinutes(1);
        }

        var offset = zone.IsAmbiguousTime(local) ? zone.GetAmbiguousTimeOffsets(local).Max() : zone.GetUtcOffset(local);
        return new DateTimeOffset(local, offset);
    }

    public string TimeAndZone(DateTimeOffset time) => $"{Time(time)} {Zone}";
}
