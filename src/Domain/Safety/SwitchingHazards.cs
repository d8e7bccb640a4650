namespace Recovery.Domain;

internal enum HazardKind
{
    WireDown,

    /// <summary>A ticket that is urgent, or names a hazard.</summary>
    DangerousTicket,

    UnexplainedTrip,

    /// <summary>A zone that has not been patrolled, and is too likely to be damaged.</summary>
    HiddenDamage,
    Crew,
}

/// <summary>A reason, other than damage, why some components must stay dead.</summary>
/// <param name="Subject">The job or the device.</param>
/// <param name="Components">By their index in the network.</param>
internal sealed record SwitchingHazard(HazardKind Kind, ComponentId Subject, IReadOnlyCollection<int> Components)
{
    /// <summary>The one that may be on the line at that job.</summary>
    public CrewId? Crew { get; init; }

    /// <summary>The id that a closing waits for.</summary>
    public string WaitsFor => Crew?.Value ?? Subject.Value;

    /// <summary>As it follows "onto".</summary>
    public string Text =>
        Kind switch
        {
            HazardKind.WireDown => $"the wire down of {Subject}",
            HazardKind.DangerousTicket => $"the hazard or urgent work of {Subject}",
            HazardKind.UnexplainedTrip => $"the zone of {Subject}, whose trip is unexplained",
            HazardKind.HiddenDamage => $"the zone of {Subject}, which may be damaged and has not been patrolled",
            _ => $"crew {Crew}, which may be on the line at {Subject}",
        };
}

/// <summary>
/// What must stay dead beside damage. This is the one list that proposals, warnings and alerts go by.
/// </summary>
internal static class SwitchingHazards
{
    public static List<SwitchingHazard> Of(RecoveryState state) => Of(state, state.JobsState.Dangerous);

    /// <summary>Of trips, of crews, and of these jobs alone.</summary>
    public static List<SwitchingHazard> Of(RecoveryState state, IEnumerable<ComponentId> jobs)
    {
        var trips = UnexplainedTrips
            .Of(state)
            .Select(trip => new SwitchingHazard(HazardKind.UnexplainedTrip, trip.Device, trip.Components));
        var crews = CrewsOnLine
            .Of(state)
            .Select(each => new SwitchingHazard(HazardKind.Crew, each.Job, each.Components) { Crew = each.Crew });
        return [.. OfJobs(state, jobs).Concat(trips).Concat(crews).Where(hazard => hazard.Components.Count > 0)];
    }

    /// <summary>With those that lie at no component. A block ends none.</summary>
    public static IEnumerable<SwitchingHazard> OfJobs(RecoveryState state) => OfJobs(state, state.JobsState.Dangerous);

    private static IEnumerable<SwitchingHazard> OfJobs(RecoveryState state, IEnumerable<ComponentId> jobs) =>
        from dangerous in jobs.Where(state.JobsState.Dangerous.Contains)
        let job = state.Jobs[dangerous]
        let sites = DangerousIn(state, job.Id).SelectMany(id => JobSites.Of(state, id)).ToList()
        where job.Ticket is not null || sites.Count > 0
        let kind = job.Details.WireDown ? HazardKind.WireDown : HazardKind.DangerousTicket
        select new SwitchingHazard(kind, job.Id, JobSites.ComponentsOf(state.Case.Network, sites));

    /// <summary>Null for a job that keeps nothing dead but its own damage.</summary>
    public static HazardKind? KindOf(WorkOrder order) =>
        order switch
        {
            { Fields.Details.WireDown: true } => HazardKind.WireDown,
            { IsTicket: true, Fields: { Urgent: true } or { Details.Hazard: not null } } => HazardKind.DangerousTicket,
            _ => null,
        };

    /// <summary>An amendment of a duplicate goes to its original, but tells of the duplicate's own site.</summary>
    private static bool WasCalledDangerous(RepairFacts facts) =>
        KindOf(facts.Order) is not null
        || facts.Events.Exists(each =>
            each.Event.FieldsGiven is { } given && KindOf(facts.Order with { Fields = given }) is not null
        );

    /// <summary>A wire does not move when its ticket is merged into one that lies elsewhere.</summary>
    private static IEnumerable<ComponentId> DangerousIn(RecoveryState state, ComponentId job) =>
        state
            .WithDuplicatesBearingOnSafety(job)
            .Where(id => id == job ? KindOf(state.OrderOf(id)) is not null : WasCalledDangerous(state.FactsOf(id)))
            .Where(id => id == job || state.OrderOf(id).EndedAt >= state.OrderOf(job).EndedAt.GetValueOrDefault());
}
