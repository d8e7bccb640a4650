namespace Recovery.Domain;

/// <summary>
/// The fast copy of <see cref="Shift.After"/> for rollouts: a daily shift as seen from now, in hours. Every day has 24
/// of them here, so across a daylight-saving change it is an hour out.
/// </summary>
internal readonly record struct ShiftCycle(float HoursIntoDay, float Hours)
{
    private const float Day = Shift.HoursInDay;

    public bool IsAllDay => Hours >= Day;

    /// <summary>The hours from now until the crew can begin.</summary>
    public float HoursUntilStart => HoursIntoDay < Hours ? 0 : Math.Max(0, Day - HoursIntoDay);

    public static ShiftCycle Of(Shift? shift, RecoveryState state) =>
        shift is { IsAllDay: false } ? new((float)state.HoursIntoShift(shift), (float)shift.Hours) : new(0, Day);

    /// <summary>The hours from now until work is done that is begun in <paramref name="start"/> hours.</summary>
    public float FinishFrom(float start, float busy) =>
        start + (this with { HoursIntoDay = (HoursIntoDay + start) % Day }).TimeAfter(busy);

    /// <summary>The hours from now until the crew has worked for <paramref name="busy"/> hours.</summary>
    public float TimeAfter(float busy)
    {
        if (IsAllDay)
        {
            return busy;
        }

        var worked = busy + Math.Min(HoursIntoDay, Hours);
        var nights = Math.Max(0, MathF.Ceiling(worked / Hours) - 1);
        return Math.Max(0, worked + (nights * (Day - Hours)) - HoursIntoDay);
    }
}
