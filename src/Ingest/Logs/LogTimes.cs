using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Which of the two is meant by a local time in the hour that repeats when the clocks go back.</summary>
public enum RepeatedHour
{
    First,
    Second,
}

/// <summary>Puts a log's times on one axis.</summary>
internal static class LogTimes
{
    /// <exception cref="InvalidInputException">A time has no zone, or could be either of two.</exception>
    public static DateTimeOffset[] Of(
        IReadOnlyList<LogRow> rows,
        TimeZoneInfo? zone,
        RepeatedHour? stated,
        Func<LogRow, string> whereIs
    )
    {
        var clocks = rows.Select(row => row.Time!.Value).ToArray();
        var turns = TurnsOf(clocks, zone);
        var times = new DateTimeOffset[clocks.Length];
        foreach (var (index, time) in clocks.Index())
        {
            times[index] = time.TryIn(zone) ?? Settle(index, time);
        }

        return times;

        DateTimeOffset Settle(int index, WrittenTime time)
        {
            InvalidInputException Doubt(string cause) => new(whereIs(rows[index]), $"time '{time}' {cause}");

            if (zone is null || zone.IsInvalidTime(time.Clock))
            {
                throw Doubt(
                    zone is null
                        ? "has no zone. Set --time-zone, as in America/Los_Angeles or UTC, or time_zone in the case."
                        : $"never was in {zone.Id}: daylight saving skipped it. Correct it, or check --time-zone."
                );
            }

            if (!turns.TryGetValue(time.Clock.Date, out var turn) && stated is null)
            {
                throw Doubt(
                    $"came twice in {zone.Id}, at the end of daylight saving. "
                        + "Add its offset, or set --repeated-hour to first or second."
                );
            }

            var which = stated ?? (index < turn ? RepeatedHour.First : RepeatedHour.Second);
            var offsets = zone.GetAmbiguousTimeOffsets(time.Clock);
            var offset = which == RepeatedHour.First ? offsets.Max() : offsets.Min();
            return new DateTimeOffset(time.Clock, offset).ToUniversalTime();
        }
    }

    /// <summary>
    /// In a log that is in order, the one row of a day at which the clock steps back begins the second of the two
    /// hours.
    /// </summary>
    private static Dictionary<DateTime, int> TurnsOf(WrittenTime[] clocks, TimeZoneInfo? zone)
    {
        var backward = zone is null
            ? []
            : Enumerable
                .Range(0, clocks.Length)
                .Skip(1)
                .Where(index => clocks[index].Clock < clocks[index - 1].Clock)
                .ToList();
        return
            backward.TrueForAll(index =>
                zone!.IsAmbiguousTime(clocks[index].Clock) && zone.IsAmbiguousTime(clocks[index - 1].Clock)
            )
            && backward.DistinctBy(index => clocks[index].Clock.Date).Count() == backward.Count
            ? backward.ToDictionary(index => clocks[index].Clock.Date)
            : [];
    }
}
