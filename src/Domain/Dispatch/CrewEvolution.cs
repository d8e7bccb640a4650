namespace Recovery.Domain;

/// <summary>What events do to crews. A job has one crew at most, and a crew holds only open, unblocked work.</summary>
internal static class CrewEvolution
{
    public static RecoveryState CrewsAfter(this RecoveryState state, RecoveryEvent happened, Stamp stamp) =>
        happened switch
        {
            CrewAvailabilityChanged e => state
                .With(state.Crews.GetValueOrDefault(e.Crew, new Crew(e.Crew)).After(e, stamp))
                .Release(e.Crew),
            RepairStarted { Crew: { } crew } e => state.SeenAt(crew, e.Component, stamp).StartWork(e.Component),
            RepairCompleted { Crew: { } crew } e => state.SeenAt(crew, e.Component, stamp),
            AssignmentAccepted e => state.ChangeCrew(e.Crew, crew =>
                crew.Holding?.Component == e.Component ? crew with { Holding = crew.Holding with { IsAccepted = true } } : crew
            ),
            AssignmentDeclined e when state.Jobs.ContainsKey(e.Component) => state.ChangeCrew(e.Crew, crew =>
                crew.Without(e.Component) with
                {
                    Declined = crew.Declined.Add(e.Component),
                }
            ),
            AssignmentPinned e => state.Give(e.Crew, e.Component, holding => holding with { IsPinned = true }),
            AssignmentUnpinned e => state.ChangeCrew(e.Crew, crew =>
                crew.Holding is null ? crew : crew with { Holding = crew.Holding with { IsPinned = false } }
            ),
            PlanIssued e => state.Follow(e.Plan),
            _ => state,
        };

    /// <summary>Brings crews into line with a job that has just opened, closed or changed.</summary>
    public static RecoveryState CrewsAfterChangeOf(this RecoveryState state, ComponentId id, bool startIsNew)
    {
        if (!state.Jobs.TryGetValue(id, out var job))
        {
            return state.ChangeEachCrew(crew =>
                crew.Declined.Contains(id) ? crew with { Declined = crew.Declined.Remove(id) } : crew.Without(id)
            );
        }

        var next = job is { BlockedBy: null, Skill: null }
            ? state
            : state.ChangeEachCrew(crew => job.BlockedBy is null && crew.HasSkillFor(job) ? crew : crew.Without(id));
        // The start may have overtaken its ticket.
        return startIsNew ? next.StartWork(id) : next;
    }

    public static RecoveryState ChangeEachCrew(this RecoveryState state, Func<Crew, Crew> change)
    {
        var crews = state.Crews;
        foreach (var crew in state.Crews.Values)
        {
            if (change(crew) is var changed && !ReferenceEquals(changed, crew))
            {
                crews = crews.SetItem(crew.Id, changed);
            }
        }

        return crews == state.Crews ? state : state with { Crews = crews };
    }

    private static RecoveryState Follow(this RecoveryState state, Plan plan)
    {
        var assignments = plan.Assignments.ToDictionary(assignment => assignment.Crew);
        return (state with { Plan = plan }).ChangeEachCrew(crew =>
            assignments.GetValueOrDefault(crew.Id) switch
            {
                var assignment when assignment?.Component == crew.Holding?.Component => crew,
                null => crew with { Holding = null },
                var assignment => crew with { Holding = new Holding(assignment.Component, assignment.SinceEpoch) },
            }
        );
    }

    /// <summary>
    /// The crew named by the job's latest start is working there, whoever was sent. A start with no crew is the holder's.
    /// </summary>
    private static RecoveryState StartWork(this RecoveryState state, ComponentId id)
    {
        if (state.Jobs.GetValueOrDefault(id) is not { StartedAt: { } startedAt, BlockedBy: null })
        {
            return state;
        }

        var worker = state.Facts[id].Start?.Value is { } named
            ? state.Crews.GetValueOrDefault(named)
            : state.Crews.Values.FirstOrDefault(crew => crew.Holding?.Component == id);
        return worker is { IsAvailable: true } && !(worker.LastSeenAt > startedAt)
            ? state.Give(worker.Id, id, holding => holding with { IsStarted = true })
            : state;
    }

    /// <summary>Pins and starts overrule both the plan and the crew's own earlier refusal.</summary>
    private static RecoveryState Give(this RecoveryState state, CrewId id, ComponentId job, Func<Holding, Holding> mark) =>
        state.ChangeEachCrew(crew =>
            crew.Id != id
                ? crew.Without(job)
                : crew with
                {
                    Holding = mark(crew.Holding?.Component == job ? crew.Holding : new Holding(job, state.Epoch + 1)),
                    Declined = crew.Declined.Remove(job),
                }
        );

    private static RecoveryState SeenAt(this RecoveryState state, CrewId id, ComponentId job, Stamp stamp)
    {
        var place = state.Case.Network.Find(job)?.Place ?? state.Facts[job].Ticket?.Value.Place;
        return state.ChangeCrew(id, crew =>
            crew.At(place, stamp) with
            {
                LastSeenAt = crew.LastSeenAt > stamp.Time ? crew.LastSeenAt : stamp.Time,
            }
        );
    }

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

    private static Crew Without(this Crew crew, ComponentId job) => crew.Holding?.Component == job ? crew with { Holding = null } : crew;

    private static RecoveryState ChangeCrew(this RecoveryState state, CrewId id, Func<Crew, Crew> change) =>
        state.Crews.TryGetValue(id, out var crew) ? state.With(change(crew)) : state;

    private static RecoveryState With(this RecoveryState state, Crew crew) => state with { Crews = state.Crews.SetItem(crew.Id, crew) };
}
