namespace Recovery.Domain;

/// <summary>
/// A crew's way to its job. Where no start is reported, work is taken to begin when the drive should have ended.
/// </summary>
internal sealed record Trip(Place? From, DateTimeOffset LeftAt, DateTimeOffset WorkFrom)
{
    /// <summary>The job's place is in doubt, so the trip does not tell where the crew is.</summary>
    public bool IsBlind { get; init; }
}
