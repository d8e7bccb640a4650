namespace Recovery.Domain;

/// <summary>A crew's orders to go to a device, and move it or patrol its zone, with the drive there.</summary>
/// <param name="Open">Null for a patrol.</param>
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

    public bool IsPatrol => Open is null;

    public bool Is(ComponentId component, bool? open) => Component == component && Open == open;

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
