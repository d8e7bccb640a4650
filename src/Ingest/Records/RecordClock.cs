using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Puts the times of outage records on one axis. One odd hour in a year refuses no file.</summary>
internal sealed class RecordClock(TimeZoneInfo zone, RepeatedHour? stated, RecordNotes notes)
{
    /// <summary>Has any time come without an offset?</summary>
    public bool HasAssumedZone { get; private set; }

    public bool IsRepeated(WrittenTime time) =>
        stated is null && time.Offset is null && zone.IsAmbiguousTime(time.Clock);

    /// <param name="isSecond">The records around it show that a time in the repeated hour is the later one.</param>
    public DateTimeOffset In(WrittenTime time, Func<string> where, bool isSecond = false)
    {
        if (time.Offset is not null)
        {
            return time.In(null);
        }

        HasAssumedZone = true;
        var offset = zone.GetUtcOffset(time.Clock);
        if (zone.IsAmbiguousTime(time.Clock))
        {
            var offsets = zone.GetAmbiguousTimeOffsets(time.Clock);
            offset = stated == RepeatedHour.Second || (stated is null && isSecond) ? offsets.Min() : offsets.Max();
            if (stated is null && !isSecond)
            {
                notes.Count("Times in the hour that came twice, taken as the first (see --repeated-hour)", where());
            }
        }
        else if (zone.IsInvalidTime(time.Clock))
        {
            notes.Count("Times in the hour that daylight saving skipped, taken as standard time", where());
        }

        return new DateTimeOffset(time.Clock, offset).ToUniversalTime();
    }
}
