namespace Recovery.Domain;

/// <summary>
/// Who holds which job after an event. Among pins, starts, refusals and changes of duty the latest by its own time
/// wins. A crew moves only when its standing claim changes, so one that a plan has since sent elsewhere is not called
/// back. A block or an ending that is overruled moves no crew.
/// </summary>
internal static class HoldingsByTime
{
    /// <param name="state">
    /// With the event's facts, and with the crews holding what they held <paramref name="before"/>.
    /// </param>
    /// <param name="happened">The entry's event, as a word on the job that it stands for.</param>
    public static RecoveryState After(RecoveryState before, RecoveryState state, RecoveryEvent happened, Entry entry)
    {
        var next = Followed(before, state, happened, Stamp.Of(entry));

        // Pins, starts and refusals count at their own time, even where a later one has ended them.
        var isEnding = happened
            is RepairCompleted or JobCancelled or JobMerged or DamageReported { Damage.State: DamageState.None };
        var mayBeVoid = entry.Format.KeepsCrewsOnOverruledJobs
            && (happened is RepairBlocked || (isEnding && next.Crews != state.Crews));
        return mayBeVoid && Overruling.IsOverruled(before, next, entry) ? state.WithoutUnableCrews() : next;
    }

    /// <summary>For a block that time alone has lifted.</summary>
    public static RecoveryState AfterLifting(RecoveryState before, RecoveryState state, ComponentId job) =>
        Reconcile(before, state, new RepairUnblocked(job));

    /// <summary>Frees the crews that may no longer do the jobs that they hold.</summary>
    public static RecoveryState WithoutUnableCrews(this RecoveryState state) =>
        state.ChangeEachCrew(crew => MayKeep(crew, state) ? crew : crew with { Holding = null });

    private static RecoveryState Followed(
        RecoveryState before,
        RecoveryState state,
        RecoveryEvent happened,
        Stamp stamp
    )
    {
        state = Reconcile(before, state.WithClaimsOf(happened, stamp), happened);
        var others = happened.Job is { } named ? state.JobsChangedWith(named).Where(id => id != named) : [];
        foreach (var id in others.Where(id => before.Jobs.GetValueOrDefault(id) != state.Jobs.GetValueOrDefault(id)))
        {
            state = Reconcile(before, state, new JobAmended(id, JobFields.None));
        }

        return state;
    }

    private static RecoveryState Reconcile(RecoveryState before, RecoveryState state, RecoveryEvent happened)
    {
        foreach (var id in CrewsConcerned(before, state, happened))
        {
            state = state.ChangeCrew(id, crew => BackOnDuty(crew, state));
            state = happened.JobNamed is { } job ? state.WithRefusal(id, job) : state;
            state = FollowClaim(before, state, id, happened);
            state = state.ChangeCrew(id, crew => MayKeep(crew, state) ? crew : crew with { Holding = null });
            state = state.ChangeCrew(id, crew => WithUnnamedStart(crew, state, happened));
        }

        return state;
    }

    private static List<CrewId> CrewsConcerned(RecoveryState before, RecoveryState state, RecoveryEvent happened)
    {
        if (happened is CrewAvailabilityChanged { Crew: var joined } && !before.Crews.ContainsKey(joined))
        {
            // Starts that it reported before it joined may displace any other crew.
            return state.CrewsState.Claims.GetValueOrDefault(joined)?.Latest is null ? [] : [.. state.Crews.Keys];
        }

        if (happened.JobNamed is not { } job)
        {
            return happened.CrewNamed is { } named ? [named] : [];
        }

        var claims = state.JobsState.Facts.GetValueOrDefault(job)?.Claims;
        if (claims is null && !before.Jobs.ContainsKey(job))
        {
            return [];
        }

        bool IsConcerned(Crew crew) =>
            crew.Holding?.Component == job || crew.Declined.Contains(job) || (claims?.ContainsKey(crew.Id) ?? false);
        return [.. state.Crews.Values.Where(IsConcerned).Select(crew => crew.Id)];
    }

    /// <summary>A crew that is pinned or at work is on duty, whatever was said of it earlier.</summary>
    private static Crew BackOnDuty(Crew crew, RecoveryState state) =>
        state.CrewsState.Claims.GetValueOrDefault(crew.Id)?.Latest?.Stamp is { } claim
        && Stamp.IsLater(claim, crew.Availability?.Stamp)
            ? crew with
            {
                Availability = new Stamped<bool>(claim, true),
            }
            : crew;

    private static RecoveryState FollowClaim(
        RecoveryState before,
        RecoveryState state,
        CrewId id,
        RecoveryEvent happened
    )
    {
        var was = StandingClaim.Of(before, id);
        var claim = StandingClaim.Of(state, id);
        if (was is not null && was.Job != claim?.Job)
        {
            state = state.ChangeCrew(id, crew => crew.Without(was.Job));
            was = null;
        }

        if (happened is AssignmentUnpinned && claim is not { IsPinned: true })
        {
            state = state.Unpin(id);
        }

        if (claim is null || claim == was)
        {
            return state;
        }

        var isThere = state.Crews[id].Holding?.Component == claim.Job;
        if (!isThere && !BringsClaim(before, id, claim, happened))
        {
            return state;
        }

        state = state.Give(id, claim.Job, holding => Marked(holding, was, claim));
        return WithoutDisplaced(state, claim, isPin: happened is AssignmentPinned || !claim.IsStarted);
    }

    /// <summary>
    /// Takes off the job the crews that only a plan has sent there, beyond those that it needs. Those with claims of
    /// their own follow them.
    /// </summary>
    private static RecoveryState WithoutDisplaced(RecoveryState state, StandingClaim claim, bool isPin)
    {
        var crews = state.CrewsOn(claim.Job).ToList();
        var surplus = crews.Count - state.Jobs[claim.Job].CrewsNeeded;
        var displaced = crews
            .Where(crew => (isPin || !crew.Holding!.IsStarted) && StandingClaim.Of(state, crew.Id)?.Job != claim.Job)
            .OrderBy(crew => crew.Holding!.IsStarted)
            .ThenByDescending(crew => crew.Trip?.WorkFrom)
            .Take(surplus);
        return displaced.ToList().Aggregate(state, (next, crew) => next.With(crew.Without(claim.Job)));
    }

    /// <summary>
    /// Is the event the claim itself, or what it was waiting for? A skill that comes back revives no old claim.
    /// </summary>
    private static bool BringsClaim(RecoveryState before, CrewId id, StandingClaim claim, RecoveryEvent happened) =>
        (happened is AssignmentPinned or RepairStarted && happened.CrewNamed == id)
        || before.Jobs.GetValueOrDefault(claim.Job) is not { BlockedBy: null }
        || !before.Crews.ContainsKey(id);

    /// <summary>
    /// A mark that no claim gave stays: it is from a start that named no crew, or an entry of the first format.
    /// </summary>
    private static Holding Marked(Holding holding, StandingClaim? was, StandingClaim claim) =>
        holding with
        {
            IsPinned = claim.IsPinned || (holding.IsPinned && was is not { IsPinned: true }),
            IsStarted = claim.IsStarted || (holding.IsStarted && was is not { IsStarted: true }),
        };

    private static bool MayKeep(Crew crew, RecoveryState state) =>
        crew.Holding is not { Component: var id }
        || (
            crew.IsAvailable
            && state.Jobs.GetValueOrDefault(id) is { BlockedBy: null } job
            && (crew.MayTake(job) || (crew.Holding.IsStarted && StandingClaim.Of(state, crew.Id)?.Job == id))
        );

    /// <summary>A start that names no crew is the holder's, unless that crew came to the job later.</summary>
    private static Crew WithUnnamedStart(Crew crew, RecoveryState state, RecoveryEvent happened)
    {
        if (
            happened is not (RepairStarted or AssignmentPinned)
            || crew.Holding is not { IsStarted: false } holding
            || holding.Component != happened.JobNamed
            || state.Jobs[holding.Component].StartedAt is not { } startedAt
            || state.OrderOf(holding.Component).Start?.Value is not null
        )
        {
            return crew;
        }

        var cameLater = crew.LastSeenAt > startedAt || StandingClaim.Of(state, crew.Id)?.Stamp.Time > startedAt;
        return cameLater ? crew : crew with { Holding = holding with { IsStarted = true } };
    }
}
