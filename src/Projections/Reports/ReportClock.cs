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

    public string TimeAndZone(DateTimeOffset time) => $"{Time(time)} {Zone}";
}
