namespace Recovery.Domain;

/// <summary>
/// A crew's pin or start that nothing later has ended. It is derived from the latest stamp of each kind of event, so it
/// is the same in any order of arrival. A crew has one at most, and so has a job.
/// </summary>
internal sealed record StandingClaim(ComponentId Job, Stamp Stamp, bool IsPinned, bool IsStarted)
{
    /// <summary>Null if the crew has none.</summary>
    public static StandingClaim? Of(RecoveryState state, CrewId id)
    {
        if (!state.CrewClaims.TryGetValue(id, out var own) || own.Latest is not { } latest)
        {
            return null;
        }

        var crew = state.Crews.GetValueOrDefault(id);
        var job = state.Jobs.GetValueOrDefault(latest.Value);
        if (crew is not { IsAvailable: true } || job is not { BlockedBy: null })
        {
            return null;
        }

        var facts = state.Facts[job.Id];
        var here = facts.Claims![id];
        Stamp?[] endings = [own.Elsewhere, own.DropOut, here.Refusal, facts.LastBlock, LatestRival(state, facts, id)];
        var ending = endings.Aggregate(Stamp.Latest);
        bool Stands(Stamp? claim) => Stamp.IsLater(claim, ending) && !(facts.EndedAt >= claim?.Time);

        var isStarted = Stands(here.Start);
        var isAble = crew.HasSkillFor(job) || (isStarted && StartedKnowingly(here.Start!.Value, crew, facts));
        if (!Stands(latest.Stamp) || !isAble)
        {
            return null;
        }

        var isPinned = Stands(here.Pin) && Stamp.IsLater(here.Pin, own.Unpin);
        return new StandingClaim(job.Id, latest.Stamp, isPinned, isStarted);
    }

    /// <summary>The name of a crew that has not joined may be a slip, so it displaces nobody.</summary>
    private static Stamp? LatestRival(RecoveryState state, RepairFacts facts, CrewId id) =>
        facts
            .Claims!.Where(claims => claims.Key != id && state.Crews.ContainsKey(claims.Key))
            .Select(claims => claims.Value.LatestClaim)
            .Aggregate(default(Stamp?), Stamp.Latest);

    /// <summary>
    /// A crew that starts without the skill is at work all the same, until a later word on the job or its skills.
    /// </summary>
    private static bool StartedKnowingly(Stamp start, Crew crew, RepairFacts facts)
    {
        var report = facts.Ticket?.Stamp ?? facts.Damage?.Stamp;
        return !(report?.Time > start.Time) && !(crew.KnownSkills?.Stamp.Time > start.Time);
    }
}
