using System.Globalization;

namespace Recovery.Projections;

/// <summary>Times as the reader's own clock showed them.</summary>
internal sealed class ReportClock(TimeZoneInfo zone)
{
    public string Zone => zone.Id;

    public string Time(DateTimeOffset time) =>
        TimeZoneInfo.ConvertTime(time, zone).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public string TimeAndZone(DateTimeOffset time) => $"{Time(time)} {Zone}";
}
