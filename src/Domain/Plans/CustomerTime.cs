namespace Recovery.Domain;

/// <summary>
/// The one time of restoration to tell customers. A band moves with every event, and a customer who is told each move
/// stops believing any. So this time is set late, and stands until it is plainly wrong.
/// </summary>
internal static class CustomerTime
{
    private static readonly TimeSpan Rounding = TimeSpan.FromMinutes(30);

    /// <summary>Less of a gain is not worth another message.</summary>
    private static readonly TimeSpan LeastAdvance = TimeSpan.FromHours(2);

    /// <summary>Further off than this, a date would say nothing.</summary>
    public const double MaxHours = 1e6;

    /// <summary>
    /// The 90th percentile, rounded up. A time that has been told stays, unless it is now more likely missed than met,
    /// or the wait has more than halved.
    /// </summary>
    /// <param name="hours">Null for no estimate. A block may be short, so a time then stays until it is near.</param>
    /// <param name="byCrews">When the crews have said that the work will be done. No earlier time is told.</param>
    public static DateTimeOffset? After(
        DateTimeOffset? told,
        Band? hours,
        DateTimeOffset now,
        DateTimeOffset? byCrews = null
    )
    {
        told = told < byCrews ? null : told;
        if (hours is not { P90: < MaxHours })
        {
            return hours is null && told - now > Rounding ? told : null;
        }

        var late = Progress.Later(now.AddHours(hours.P90), byCrews);
        var fresh = late.AddTicks((Rounding.Ticks - (late.UtcTicks % Rounding.Ticks)) % Rounding.Ticks);
        if (told is not { } standing || now.AddHours(hours.P50) > standing)
        {
            return fresh;
        }

        var isFarTooLate = standing - fresh >= LeastAdvance && standing - fresh > fresh - now;
        return isFarTooLate ? fresh : standing;
    }

    /// <summary>
    /// When estimates are made again although nothing has been reported: shortly before a time that customers were
    /// told, and at that time. Work that overruns sends no event. A set time or a backup is looked at each time that
    /// the wait for it has halved, so that there is time to act.
    /// </summary>
    public static DateTimeOffset? NextReview(Estimates estimates) =>
        estimates
            .Groups.SelectMany(group => new[] { group.TellCustomers - Rounding, group.TellCustomers })
            .Concat((estimates.Promises ?? []).Select(promise => Halfway(estimates.Time, promise.BackBy)))
            .Concat((estimates.Backups ?? []).Select(backup => Halfway(estimates.Time, backup.StopsAt)))
            .Where(time => time > estimates.Time)
            .Min();

    private static DateTimeOffset? Halfway(DateTimeOffset now, DateTimeOffset end) =>
        end - now > Rounding ? now + ((end - now) / 2) : end;
}
