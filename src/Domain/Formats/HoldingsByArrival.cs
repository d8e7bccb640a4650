namespace Recovery.Domain;

/// <summary>
/// Who holds which job after an entry of the first format, whose events apply in the order of the journal.
/// Stored journals are folded by these rules, so they never change.
/// </summary>
internal static class HoldingsByArrival
{
    /// <param name="state">With the event's facts, and with the crews holding what they held before it.</param>
    public static RecoveryState After(RecoveryState before, RecoveryState state, RecoveryEvent happened)
    {
        if (happened.Job is { } id)
        {
            state = state.AfterChangeOf(id, before.Jobs.GetValueOrDefault(id));
        }

        return happened switch
        {
            CrewAvailabilityChanged e => state.Release(e.Crew),
            RepairStarted { Crew: not null } e => state.StartWork(e.Component),
            AssignmentDeclined e when state.Jobs.ContainsKey(e.Component) => state.ChangeCrew(e.Crew, crew =>
                crew.Without(e.Component) with
                {
                    Declined = crew.Declined.Add(e.Component),
                }
            ),
            AssignmentPinned e => state.GiveAlone(e.Crew, e.Component, holding => holding with { IsPinned = true }),
            AssignmentUnpinned e => state.Unpin(e.Crew),
            _ => state,
        };
    }

    /// <summary>No crew's own start is kept, so work begins at the job's, or when the crew before it left.</summary>
    public static DateTimeOffset StartOfWork(RecoveryState state, Job job, DateTimeOffset time) =>
        Progress.Later(job.StartedAt ?? time, state.JobsState.WorkPeriods.GetValueOrDefault(job.Id)?[^1].To);

    /// <summary>Brings crews into line with a job that has just opened, closed or changed.</summary>
    private static RecoveryState AfterChangeOf(this RecoveryState state, ComponentId id, Job? before)
    {
        var job = state.Jobs.GetValueOrDefault(id);
        if (job == before)
        {
            return state;
        }

        if (job is null)
        {
            return state.ChangeEachCrew(crew =>
                crew.Declined.Contains(id) ? crew with { Declined = crew.Declined.Remove(id) } : crew.Without(id)
            );
        }

        var next = job is { BlockedBy: null, Skill: null }
            ? state
            : state.ChangeEachCrew(crew => job.BlockedBy is null && crew.HasSkillFor(job) ? crew : crew.Without(id));

        // The start may have overtaken its ticket.
        return job.StartedAt is not null && before?.StartedAt is null ? next.StartWork(id) : next;
    }

    /// <summary>
    /// The crew named by the job's latest start is working there. A start with no crew is the holder's.
    /// </summary>
    private static RecoveryState StartWork(this RecoveryState state, ComponentId id)
    {
        if (state.Jobs.GetValueOrDefault(id) is not { StartedAt: { } startedAt, BlockedBy: null })
        {
            return state;
        }

        var worker = state.OrderOf(id).Start?.Value is { } named
            ? state.Crews.GetValueOrDefault(named)
            : state.Crews.Values.FirstOrDefault(crew => crew.Holding?.Component == id);
        return worker is { IsAvailable: true } && !(worker.LastSeenAt > startedAt)
            ? state.GiveAlone(worker.Id, id, holding => holding with { IsStarted = true })
            : state;
    }

    private static RecoveryState GiveAlone(
        this RecoveryState state,
        CrewId id,
        ComponentId job,
        Func<Holding, Holding> mark
    ) => state.ChangeEachCrew(crew => crew.Id == id ? crew : crew.Without(job)).Give(id, job, mark);

    /// <summary>A crew that drops out, or loses the skill, gives its job back.</summary>
    private static RecoveryState Release(this RecoveryState state, CrewId id) =>
        state.ChangeCrew(id, crew =>
            crew.Holding is null || (crew.IsAvailable && crew.HasSkillFor(state.Jobs[crew.Holding.Component]))
                ? crew
                : crew with
                {
                    Holding = null,
                }
        );
}
