namespace Recovery.Domain;

/// <summary>A crew's whole drive to its job or its switch, from where it set out or last had to turn.</summary>
/// <param name="Way">Null once the crew should be there.</param>
internal sealed record Drive(double Km, double Minutes, IEnumerable<Place>? Way)
{
    /// <summary>Null where drives take no time, and where an end is not known or is in doubt.</summary>
    public static Drive? Of(RecoveryState state, Crew crew, ComponentId component, Place? to)
    {
        var (from, arrival) = StartOf(state, crew, component);
        if (arrival <= state.Now && AsPlanned(state, crew.Id, component) is { } done)
        {
            return done;
        }

        var travel = state.Travel;
        var isInDoubt = state.Jobs.GetValueOrDefault(component) is { } job && new DoubtfulPlaces(state).IsDoubtful(job);
        if (from is null || to is null || (from.Lat is null) != (to.Lat is null) || travel.IsInstant || isInDoubt)
        {
            return null;
        }

        var minutes = 60 * state.HoursToDrive(from, to);
        return new Drive(Math.Round(travel.DriveKm(from, to), 3), Math.Round(minutes, 2), travel.WayBetween(from, to));
    }

    /// <summary>Where the drive begins, and when it should be over.</summary>
    public static (Place? From, DateTimeOffset Arrival) StartOf(RecoveryState state, Crew crew, ComponentId to) =>
        crew switch
        {
            { DeviceTask: { } task } when task.Component == to => (task.From, task.ArrivesAt),
            { Trip: { } trip } when crew.Holding?.Component == to => (trip.From, trip.WorkFrom),
            _ => (state.PlaceOf(crew), DateTimeOffset.MaxValue),
        };

    /// <summary>A drive that is over stays what it was, whatever becomes of the roads.</summary>
    private static Drive? AsPlanned(RecoveryState state, CrewId crew, ComponentId component) =>
        state.Plan?.Assignments.FirstOrDefault(row => row.Crew == crew && row.Component == component)
            is { DriveKm: { } km, DriveMinutes: { } minutes }
            ? new Drive(km, minutes, null)
            : null;
}
