namespace Recovery.Domain;

/// <summary>
/// A crew's way to its job. Where no start is reported, work is taken to begin when the drive should have ended.
/// </summary>
internal sealed record Trip(Place? From, DateTimeOffset LeftAt, DateTimeOffset WorkFrom)
{
    /// <summary>The job's place is in doubt, so the trip does not tell where the crew is.</summary>
    public bool IsBlind { get; init; }

    /// <summary>How it stood before a position corrected it; null if none has.</summary>
    public TripTimes? Ordered { get; init; }

    public DateTimeOffset SentAt => Ordered?.SentAt ?? LeftAt;

    /// <summary>
    /// From when the crew may be on the line. It need not be with its truck, so no position makes this later.
    /// </summary>
    public DateTimeOffset DueAt => Ordered?.DueAt < WorkFrom ? Ordered.DueAt : WorkFrom;

    public Trip Moved(TimeSpan jump) =>
        this with
        {
            LeftAt = LeftAt + jump,
            WorkFrom = WorkFrom + jump,
            Ordered = Ordered is null ? null : new(SentAt + jump, DueAt + jump),
        };
}

internal sealed record TripTimes(DateTimeOffset SentAt, DateTimeOffset DueAt);
