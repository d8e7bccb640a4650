namespace Recovery.Domain;

/// <summary>A crew's whole drive to its job or its switch, from where it set out or last had to turn.</summary>
internal sealed record Drive(Place From, Place To, TravelTimes Travel)
{
    public double Km => Math.Round(Travel.DriveKm(From, To), 3);

    public double Minutes => Math.Round(60 * Travel.Hours(From, To), 2);

    /// <summary>Null where drives take no time, and where an end is not known or is in doubt.</summary>
    public static Drive? Of(RecoveryState state, Crew crew, ComponentId component, Place? to)
    {
        var from = crew switch
        {
            { SwitchingTask: { } task } when task.Component == component => task.From,
            { Trip: { } trip } when crew.Holding?.Component == component => trip.From,
            _ => state.PlaceOf(crew),
        };
        var isKnown = from is not null && to is not null && (from.Lat is null) == (to.Lat is null);
        bool IsInDoubt() =>
            state.Jobs.GetValueOrDefault(component) is { } job && new DoubtfulPlaces(state).IsDoubtful(job);
        return isKnown && !state.Travel.IsInstant && !IsInDoubt() ? new Drive(from!, to!, state.Travel) : null;
    }
}
