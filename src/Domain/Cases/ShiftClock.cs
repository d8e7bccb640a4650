namespace Recovery.Domain;

/// <summary>The clock by which shifts begin and end.</summary>
/// <param name="EndsShifts">If false, a shift lasts its hours even on the night when clocks change.</param>
internal readonly record struct ShiftClock(TimeZoneInfo Zone, bool EndsShifts)
{
    public DateOnly DateAt(DateTimeOffset time) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, Zone).DateTime);

    public (DateTimeOffset Start, DateTimeOffset End) PeriodOn(DateOnly day, Shift shift)
    {
        var local = day.ToDateTime(shift.Start);
        var start = InstantOf(local);
        var end = EndsShifts ? InstantOf(local.AddHours(shift.Hours)) : start.AddHours(shift.Hours);
        return (start, end > start ? end : start);
    }

    /// <summary>
    /// A time that the clock skips is the moment at which it does, so that later never comes out earlier.
    /// </summary>
    private DateTimeOffset InstantOf(DateTime local)
    {
        while (EndsShifts && Zone.IsInvalidTime(local))
        {
            local = local.AddMinutes(1);
        }

        return new DateTimeOffset(local, Zone.GetUtcOffset(local)).ToUniversalTime();
    }
}
