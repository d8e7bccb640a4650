using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>When what must stay dead has changed so that the plan must be made again.</summary>
internal static class SafetyChanges
{
    /// <summary>A crew that comes to a line matters only to steps that are proposed or held.</summary>
    public static bool CallForPlan(RecoveryState before, RecoveryState after, RecoveryEvent happened)
    {
        if (!after.Format.GuardsLines || !after.Case.Network.HasZones)
        {
            return false;
        }

        var jobs = JobsWhoseHazardsMayChange(before, after, happened);
        var was = KeysOf(before, jobs);
        var now = KeysOf(after, jobs);
        var isNewTripOrTicket = now.Except(was).Any(hazard => hazard.Kind != HazardKind.Crew);
        return isNewTripOrTicket || !was.IsSubsetOf(now) || (HasSwitching(before) && !now.IsSubsetOf(was));
    }

    /// <summary>
    /// When the next crew is due at its job, if a step may have to be withdrawn for that. On the wall clock, also if it
    /// is due at a ticket, whose line another crew's repair may make live.
    /// </summary>
    public static DateTimeOffset? NextByTime(RecoveryState state)
    {
        var watchesTickets = state is { Settings.Clock: Clock.Wall, Case.Network.Components.IsEmpty: false };
        if (!HasSwitching(state) && !watchesTickets)
        {
            return null;
        }

        var dues =
            from crew in state.Crews.Values
            where crew.Holding is not null
            let due = CrewsOnLine.DueAt(state, crew)
            where due > state.Now
            let job = state.Jobs[crew.Holding!.Component]
            where HasSwitching(state) || (job.Ticket is not null && JobSites.ComponentsOf(state, job.Id).Length > 0)
            select (DateTimeOffset?)due;
        return dues.Min();
    }

    private static bool HasSwitching(RecoveryState state) =>
        state.Plan is { Switching.Count: > 0 } or { SwitchingHeld.Count: > 0 };

    /// <summary>A job's site can change by an event about another only through a link or a merger.</summary>
    private static ImmutableSortedSet<ComponentId> JobsWhoseHazardsMayChange(
        RecoveryState before,
        RecoveryState after,
        RecoveryEvent happened
    ) =>
        happened switch
        {
            { Job: { } job } when !after.JobsState.Linked.Contains(job) && after.FamilyOf(job) is null => [job],
            RecoveryAmended or { Job: not null } => before.JobsState.Dangerous.Union(after.JobsState.Dangerous),
            _ => [],
        };

    private static HashSet<(HazardKind Kind, string WaitsFor, int Component)> KeysOf(
        RecoveryState state,
        IEnumerable<ComponentId> jobs
    ) =>
        [
            .. SwitchingHazards
                .Of(state, jobs)
                .SelectMany(hazard => hazard.Components.Select(index => (hazard.Kind, hazard.WaitsFor, index))),
        ];
}
