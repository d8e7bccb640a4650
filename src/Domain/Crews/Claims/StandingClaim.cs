namespace Recovery.Domain;

/// <summary>
/// A crew's pin or start that nothing later has ended. It is derived from the latest stamp of each kind of event, so it
/// is the same in any order of arrival. A crew has one at most.
/// </summary>
internal sealed record StandingClaim(ComponentId Job, Stamp Stamp, bool IsPinned, bool IsStarted)
{
    /// <summary>Null if the crew has none.</summary>
    public static StandingClaim? Of(RecoveryState state, CrewId id)
    {
        if (!state.CrewsState.Claims.TryGetValue(id, out var own) || own.Latest is not { } latest)
        {
            return null;
        }

        var crew = state.Crews.GetValueOrDefault(id);
        var job = state.Jobs.GetValueOrDefault(latest.Value);
        if (crew is not { IsAvailable: true } || job is not { BlockedBy: null })
        {
            return null;
        }

        var facts = state.FactsOf(job.Id);
        var here = facts.Claims![id];
        Stamp?[] endings = [own.Elsewhere, own.DropOut, here.Refusal, facts.LastBlock];
        var ending = endings.Aggregate(Stamp.Latest);

        // The name of a crew that has not joined may be a slip, so it displaces nobody.
        var rivals = facts
            .Claims.Where(claims => claims.Key != id && state.Crews.ContainsKey(claims.Key))
            .Select(claims => claims.Value)
            .ToList();
        bool Stands(Stamp? claim, Func<JobClaims, bool> displaces) =>
            Stamp.IsLater(claim, ending)
            && !(facts.Order.ReleasedAt >= claim?.Time)
            && rivals.Count(displaces) < job.CrewsNeeded;

        // A crew that starts joins one that has started, and displaces one that has not. A pin displaces either.
        var isStarted = Stands(here.Start, rival => Stamp.IsLater(rival.Pin, here.Start));
        var isSent = Stands(here.Pin, rival =>
            Stamp.IsLater(rival.Pin, here.Pin) || (Stamp.IsLater(rival.Start, here.Pin) && !isStarted)
        );
        var isAble = crew.HasSkillFor(job) || (isStarted && StartedKnowingly(here.Start!.Value, crew, facts));
        if (!(isStarted || isSent) || !isAble)
        {
            return null;
        }

        var isPinned = isSent && Stamp.IsLater(here.Pin, own.Unpin);
        return new StandingClaim(job.Id, latest.Stamp, isPinned, isStarted);
    }

    /// <summary>
    /// A crew that starts without the skill is at work all the same, until a later word on the job or its skills.
    /// </summary>
    private static bool StartedKnowingly(Stamp start, Crew crew, RepairFacts facts) =>
        !(facts.Order.ChangedAt > start.Time) && !(crew.KnownSkills?.Stamp.Time > start.Time);
}
