namespace Recovery.Domain;

/// <summary>What the rest of a recovery asks of its jobs' past and of their mergers.</summary>
internal static class JobLookup
{
    public static RepairFacts FactsOf(this RecoveryState state, ComponentId id) => state.JobsState.FactsOf(id);

    public static WorkOrder OrderOf(this RecoveryState state, ComponentId id) => state.JobsState.OrderOf(id);

    /// <inheritdoc cref="JobsState.FamilyOf"/>
    public static JobFamily? FamilyOf(this RecoveryState state, ComponentId id) => state.JobsState.FamilyOf(id);

    /// <inheritdoc cref="JobsState.OriginalOf"/>
    public static ComponentId OriginalOf(this RecoveryState state, ComponentId id) => state.JobsState.OriginalOf(id);

    /// <summary>
    /// In the state straight after an event about this job: the job, its original, and all that the event has changed.
    /// </summary>
    public static IEnumerable<ComponentId> JobsChangedWith(this RecoveryState state, ComponentId id) =>
        state.FamilyOf(id) is { } family ? family.LastChanged.Union([id, state.OriginalOf(id)]).Order() : [id];

    /// <summary>The job, and those of its duplicates that were called dangerous or have a completion.</summary>
    public static IEnumerable<ComponentId> WithDuplicatesBearingOnSafety(this RecoveryState state, ComponentId job) =>
        (state.FamilyOf(job)?.BearingOnSafety.Add(job) ?? [job]).Where(id => state.OriginalOf(id) == job);

    /// <summary>How the job's order has changed, in the order of time.</summary>
    public static IEnumerable<JobTimeline.Change> ChangesOf(this RecoveryState state, ComponentId id)
    {
        var facts = state.FactsOf(id);
        return facts.Family is null ? new JobTimeline(facts.Events).Changes : facts.Changes;
    }

    /// <summary>For counting who was out at some time: the job as it stood then, without its events.</summary>
    public static RecoveryState WithOrder(this RecoveryState state, ComponentId id, WorkOrder order) =>
        state.With(state.JobsState.With(id, RepairFacts.None with { Order = order }, state.Case, state.Format));

    /// <summary>A crew's or a dispatcher's word on a duplicate, as a word on its original.</summary>
    public static RecoveryEvent Redirected(this RecoveryState state, RecoveryEvent happened)
    {
        if (
            state.JobsState.Families.IsEmpty
            || happened.JobNamed is not { } named
            || (state.OriginalOf(named) is var id && id == named)
        )
        {
            return happened;
        }

        return happened switch
        {
            RepairStarted e => e with { Component = id },
            RepairCompleted e => e with { Component = id },
            RepairBlocked e => e with { Component = id },
            AssignmentAccepted e => e with { Component = id },
            AssignmentDeclined e => e with { Component = id },
            AssignmentPinned e => e with { Component = id },
            _ => happened,
        };
    }
}
