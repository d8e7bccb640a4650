namespace Recovery.Domain;

/// <summary>A refusal holds until its time is up, the crew's next claim on the job, or the job's end.</summary>
internal static class Refusals
{
    /// <summary>About one shift: what the truck lacked today it may have tomorrow.</summary>
    private static readonly TimeSpan UsualLength = TimeSpan.FromHours(12);

    public static DateTimeOffset EndOf(AssignmentDeclined refusal, DateTimeOffset time, TimeZoneInfo? zone) =>
        refusal.Until?.TryIn(zone) ?? time + UsualLength;

    /// <summary>The state with the crew's refusal of the job brought into line with the claims on it.</summary>
    public static RecoveryState WithRefusal(this RecoveryState state, CrewId id, ComponentId job)
    {
        if (!state.Jobs.ContainsKey(job))
        {
            return state.ChangeCrew(id, crew => crew.WithoutRefusal(job));
        }

        var facts = state.FactsOf(job);
        if (facts.Claims?.GetValueOrDefault(id) is not { } own)
        {
            return state;
        }

        var holds = Stamp.IsLater(own.Refusal, own.LatestClaim) && !(facts.Order.EndedAt >= own.Refusal?.Time);
        if (!holds || own.RefusalEnd is not { } end || end <= state.Now)
        {
            return state.ChangeCrew(id, crew => crew.WithoutRefusal(job));
        }

        return state.WithRefusalUntil(id, job, end);
    }

    /// <summary>With the refusals that overtook their crews' joining.</summary>
    public static RecoveryState WithRefusalsOfNewCrews(this RecoveryState state, RecoveryState before)
    {
        if (state.Crews.Count == before.Crews.Count)
        {
            return state;
        }

        var refusals =
            from crew in state.CrewsState.Claims.Keys
            where state.Crews.ContainsKey(crew) && !before.Crews.ContainsKey(crew)
            from job in state.Jobs.Keys
            where state.FactsOf(job).Claims?.GetValueOrDefault(crew)?.Refusal is not null
            select (Crew: crew, Job: job);
        return refusals.Aggregate(state, (next, each) => next.WithRefusal(each.Crew, each.Job));
    }

    public static RecoveryState WithRefusalUntil(
        this RecoveryState state,
        CrewId id,
        ComponentId job,
        DateTimeOffset end
    )
    {
        var next = state.ChangeCrew(id, crew =>
            crew with
            {
                Declined = crew.Declined.Add(job),
                RefusalEnds = crew.RefusalEnds.SetItem(job, end),
            }
        );
        return next.CrewsState.NextRefusalEnd < end ? next : next.With(next.CrewsState with { NextRefusalEnd = end });
    }

    public static RecoveryState WithRefusalsEnded(this RecoveryState state)
    {
        if (!(state.CrewsState.NextRefusalEnd <= state.Now))
        {
            return state;
        }

        var next = state.ChangeEachCrew(crew =>
            crew.RefusalEnds.Where(refusal => refusal.Value <= state.Now)
                .Aggregate(crew, (known, refusal) => known.WithoutRefusal(refusal.Key))
        );
        var ends = next.Crews.Values.SelectMany(crew => crew.RefusalEnds.Values);
        return next.With(next.CrewsState with { NextRefusalEnd = ends.Min(end => (DateTimeOffset?)end) });
    }

    public static Crew WithoutRefusal(this Crew crew, ComponentId job) =>
        crew.Declined.Contains(job)
            ? crew with
            {
                Declined = crew.Declined.Remove(job),
                RefusalEnds = crew.RefusalEnds.Remove(job),
            }
            : crew;
}
