using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A crew in the board's list. What has its usual value is null, and so is not sent.</summary>
internal sealed record CrewRow
{
    /// <summary>About ten metres.</summary>
    private const int DegreeDecimals = 4;

    private const int KmDecimals = 2;

    public string? Name { get; init; }

    public CrewStatus Status { get; init; }

    /// <inheritdoc cref="CrewView.Available"/>
    public bool Available { get; init; }

    /// <summary>Its job, or the device or the wire that it is sent to.</summary>
    public ComponentId? Component { get; init; }

    /// <inheritdoc cref="Assignment.Open"/>
    public bool? Open { get; init; }

    /// <inheritdoc cref="Assignment.Task"/>
    public string? Task { get; init; }

    public string? Reason { get; init; }

    public bool? Accepted { get; init; }

    public bool? Pinned { get; init; }

    /// <summary>When it should be at its job, or reported that it was.</summary>
    public DateTimeOffset? ArrivesAt { get; init; }

    /// <inheritdoc cref="CrewView.At"/>
    public Place? At { get; init; }

    /// <inheritdoc cref="Crew.Place"/>
    public Place? Place { get; init; }

    public IReadOnlyList<string>? Skills { get; init; }

    public string? ShiftStart { get; init; }

    public double? ShiftHours { get; init; }

    /// <inheritdoc cref="ShiftChanges.NextOf"/>
    public DateTimeOffset? ShiftChange { get; init; }

    /// <summary>For a crew with orders and no shift, when it was first sent out after its last rest.</summary>
    public DateTimeOffset? AtWorkSince { get; init; }

    /// <inheritdoc cref="CrewView.AvailableFrom"/>
    public DateTimeOffset? AvailableFrom { get; init; }

    public DateTimeOffset? AvailableUntil { get; init; }

    public string? Company { get; init; }

    public double? HourlyCost { get; init; }

    /// <summary>The jobs that it has declined, each with its reason.</summary>
    public Dictionary<string, string>? Declined { get; init; }

    /// <inheritdoc cref="CrewView.OnLine"/>
    public IReadOnlyList<ComponentId>? OnLine { get; init; }

    /// <summary>From then on it may be on the line at its job, although <see cref="OnLine"/> is older.</summary>
    public DateTimeOffset? OnLineFrom { get; init; }

    /// <param name="activity">It has the reasons of refusals.</param>
    public static Dictionary<string, CrewRow> AllOf(
        RecoveryState state,
        ActivityLog activity,
        VehiclePositions vehicles
    )
    {
        var assigned = (state.Plan?.Assignments ?? []).ToDictionary(row => row.Crew);
        var idle = (state.Plan?.StandingBy ?? []).ToDictionary(row => row.Crew, row => row.Reason);
        string? ReasonOf(Crew crew, ComponentId? component)
        {
            var row = assigned.GetValueOrDefault(crew.Id);
            return row?.Component == component ? row?.Reason ?? idle.GetValueOrDefault(crew.Id) : null;
        }

        CrewRow RowOf(Crew crew)
        {
            var component = crew.DeviceTask?.Component ?? crew.Holding?.Component;
            return new CrewRow
            {
                Name = crew.Name?.Value,
                Status = state.StatusOf(crew),
                Available = crew.IsAvailable,
                Component = component,
                Open = crew.DeviceTask?.Open,
                Task = crew.DeviceTask switch
                {
                    { IsPatrol: true } => PatrolWork.Task,
                    { IsGuard: true } => GuardWork.Skill,
                    _ => null,
                },
                Reason = ReasonOf(crew, component),
                OnLine = CrewsOnLine.JobsOf(state, crew.Id) is [_, ..] jobs ? jobs : null,
                OnLineFrom = crew.Holding is null ? null : CrewsOnLine.DueAt(state, crew),
                Accepted = crew.Holding?.IsAccepted == true || crew.DeviceTask?.IsAccepted == true ? true : null,
                Pinned = crew.Holding?.IsPinned == true ? true : null,
                ArrivesAt = crew.DeviceTask?.ArrivesAt ?? crew.Trip?.WorkFrom,
                At = Rounded(vehicles.PlaceOf(state, crew)),
                Place = crew.Place,
                Skills = crew.Skills.IsEmpty ? null : crew.Skills,
                ShiftStart = crew.Shift?.StartText,
                ShiftHours = crew.Shift?.Hours,
                ShiftChange = ShiftChanges.NextOf(state, crew),
                AtWorkSince = crew.Stint is { FreeSince: null } stint && state.IsOnShift(crew)
                    ? LatestStart(state, stint)
                    : null,
                AvailableFrom = crew.Stay?.From,
                AvailableUntil = crew.Stay?.Until,
                Company = crew.Company,
                HourlyCost = crew.HourlyCost,
                Declined = crew.Declined.IsEmpty
                    ? null
                    : crew.Declined.ToDictionary(job => job.Value, job => activity.WhyDeclined(crew.Id, job)),
            };
        }

        return state.ListedCrews.ToDictionary(crew => crew.Id.Value, RowOf);
    }

    /// <summary>A crew that keeps its job through a rest has begun again since.</summary>
    private static DateTimeOffset LatestStart(RecoveryState state, WorkStint stint) =>
        stint.AsShift?.LastStart(state.Now, state.ShiftClock) ?? stint.Since;

    private static Place? Rounded(Place? place) =>
        place switch
        {
            { Lat: { } lat, Lon: { } lon } => Place.OnGlobe(
                Math.Round(lat, DegreeDecimals),
                Math.Round(lon, DegreeDecimals)
            ),
            { XKm: { } x, YKm: { } y } => Place.OnPlane(Math.Round(x, KmDecimals), Math.Round(y, KmDecimals)),
            _ => null,
        };
}
