namespace Recovery.Domain;

/// <summary>A crew's orders to move a device, patrol its zone or guard a wire down, with the drive there.</summary>
/// <param name="Open">Null for a patrol and a guard.</param>
internal sealed record DeviceTask(
    ComponentId Component,
    bool? Open,
    long SinceEpoch,
    Place? From,
    Place? To,
    DateTimeOffset LeftAt,
    DateTimeOffset ArrivesAt
)
{
    public bool IsAccepted { get; init; }

    /// <summary>If so, <see cref="Component"/> is a job.</summary>
    public bool IsGuard { get; init; }

    public bool IsPatrol => Open is null && !IsGuard;

    public bool Is(ComponentId component, bool? open, bool isGuard = false) =>
        (Component, Open, IsGuard) == (component, open, isGuard);

    public Place? PlaceAt(DateTimeOffset time, TravelTimes travel)
    {
        if (time >= ArrivesAt || From is null || To is null)
        {
            return To ?? From;
        }

        return time <= LeftAt ? From : travel.PlaceOnTheWay(From, To, ShareDriven(time));
    }

    public DeviceTask SetOutFrom(Place start, DateTimeOffset time, RecoveryState state) =>
        this with
        {
            From = start,
            LeftAt = time,
            ArrivesAt = time.AddHours(state.HoursToDrive(start, To)),
        };

    public double ShareDriven(DateTimeOffset time) =>
        time >= ArrivesAt ? 1 : Math.Max(0, (time - LeftAt) / (ArrivesAt - LeftAt));
}
