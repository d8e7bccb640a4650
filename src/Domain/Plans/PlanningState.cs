namespace Recovery.Domain;

/// <summary>
/// The recovery as plans are made for it. A policy and <see cref="Fitting"/> both start from here, so they agree on
/// which crews are free. What is changed here takes effect through the plan.
/// </summary>
internal static class PlanningState
{
    /// <summary>With patrols among the jobs, and the crews that are sent to switches busy there.</summary>
    /// <param name="patrols">Null for just those under way.</param>
    public static RecoveryState Of(
        RecoveryState state,
        IReadOnlyList<ProposedStep> steps,
        IReadOnlyList<Patrol>? patrols = null
    )
    {
        var planning = Of(state).WithPatrols(patrols);
        if (SwitchingWork.CrewsSent(planning, steps) is not [_, ..] sent)
        {
            return planning;
        }

        var freed = Release(planning, [.. sent.Select(each => each.Crew)]);
        freed = Release(freed, [.. CrewsInVain(freed, new JobSequence(freed))]);
        return sent.Aggregate(freed, (next, each) => next.WithCrewAtSwitches(each.Crew.Id, each.Last));
    }

    public static RecoveryState Of(RecoveryState state)
    {
        if (!state.Format.PreparesStateForPlanning)
        {
            return state;
        }

        var sequence = new JobSequence(state);
        var guarded = GuardWork.WithGuardsPosted(state.WithLearnedWork());
        var settled = WithUrgencyPassedOn(WithDoubtfulPlacesReplaced(guarded), sequence);
        settled = Release(settled, [.. settled.Crews.Values.Where(crew => IsCutOff(settled, crew))]);
        settled = Release(settled, Handover.CrewsThatHandBack(settled));
        return Release(settled, [.. CrewsInVain(settled, sequence)]);
    }

    /// <summary>A pin stands even so: the dispatcher may know a way.</summary>
    private static bool IsCutOff(RecoveryState state, Crew crew) =>
        crew.Holding is { IsPinned: false } && !state.CanReachOwnJob(crew);

    private static RecoveryState WithDoubtfulPlacesReplaced(RecoveryState state)
    {
        var places = new DoubtfulPlaces(state);
        if (
            state.Travel.IsInstant
            || state.Jobs.Values.Where(places.IsDoubtful).ToList() is not [_, ..] doubtful
        )
        {
            return state;
        }

        var standIn = places.PlaceOfMedianDrive();
        return WithJobs(state, doubtful.Select(job => job with { Place = standIn }));
    }

    /// <summary>What urgent work waits for is urgent too.</summary>
    private static RecoveryState WithUrgencyPassedOn(RecoveryState state, JobSequence sequence)
    {
        var urgent = new HashSet<ComponentId>();
        foreach (
            var id in Enumerable.Reverse(sequence.InOrder).Where(id => state.Jobs[id].Urgent || urgent.Contains(id))
        )
        {
            urgent.UnionWith(sequence.PrerequisitesOf(id));
        }

        return urgent.Count == 0 ? state : WithJobs(state, urgent.Select(id => state.Jobs[id] with { Urgent = true }));
    }

    /// <summary>
    /// Crews that a plan has sent where they can do nothing: to a job that must wait, that lacks its other crews, or
    /// that has enough without them. A start or a pin overrules that.
    /// </summary>
    private static IEnumerable<Crew> CrewsInVain(RecoveryState state, JobSequence sequence)
    {
        foreach (
            var crews in state
                .Crews.Values.Where(crew => crew.Holding is not null)
                .GroupBy(crew => crew.Holding!.Component)
        )
        {
            var job = state.Jobs[crews.Key];
            var sent = crews.Where(crew => crew.Holding is { IsStarted: false, IsPinned: false }).ToList();
            var count = crews.Count();
            var isIdle = sent.Count == count && (job.IsOnHold || sequence.Waits(job.Id) || count < job.CrewsNeeded);
            var surplus = job.Urgent ? 0 : count - job.CrewsNeeded;
            foreach (var crew in sent.OrderByDescending(crew => crew.Trip?.WorkFrom).Take(isIdle ? count : surplus))
            {
                yield return crew;
            }
        }
    }

    private static RecoveryState Release(RecoveryState state, List<Crew> crews) =>
        crews
            .Aggregate(state, (next, crew) => next.With(crew with { Holding = null }))
            .WithTripsUpdated(state, new Stamp(state.Now, new EventKey(EventKey.Planner, "")));

    private static RecoveryState WithJobs(RecoveryState state, IEnumerable<Job> jobs) =>
        state with
        {
            Jobs = state.Jobs.SetItems(jobs.Select(job => KeyValuePair.Create(job.Id, job))),
        };
}
