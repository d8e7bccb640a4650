using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>One crew's orders.</summary>
/// <param name="Component">Null while the crew stands by.</param>
/// <param name="Next">The first waiting jobs that this crew could take. Another crew may be free sooner.</param>
public sealed record CrewView(
    CrewId Crew, long Epoch, CrewStatus Status, ComponentId? Component, string Reason, Place? Place, bool Accepted, bool Pinned, IReadOnlyList<WaitingJob> Next)
{
    private const int NextShown = 3;

    /// <summary>Null for a crew that the recovery does not know.</summary>
    public static CrewView? Of(RecoveryState state, CrewId id)
    {
        if (!state.Crews.TryGetValue(id, out var crew))
        {
            return null;
        }

        var plan = Fitting.Current(state);
        var reason = crew.Holding is null
            ? plan?.StandingBy.FirstOrDefault(row => row.Crew == id)?.Reason
            : plan?.Assignments.FirstOrDefault(row => row.Crew == id)?.Reason;
        return new CrewView(
            id,
            state.Epoch,
            state.StatusOf(crew),
            crew.Holding?.Component,
            reason ?? "The next plan is being made.",
            crew.Holding is null ? null : state.Jobs[crew.Holding.Component].Place,
            crew.Holding?.IsAccepted ?? false,
            crew.Holding?.IsPinned ?? false,
            [.. (plan?.Waiting ?? []).Where(row => state.Jobs[row.Component] is { BlockedBy: null } job && crew.MayTake(job)).Take(NextShown)]);
    }
}
