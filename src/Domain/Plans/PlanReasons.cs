namespace Recovery.Domain;

/// <summary>Why a crew stands by, and why a job gets none, in a dispatcher's words.</summary>
internal sealed class PlanReasons(RecoveryState state)
{
    public const string OthersAreSooner = "Stand by: other crews should get to the waiting jobs sooner.";

    private readonly List<Crew> onDuty = [.. state.Crews.Values.Where(state.IsOnDuty)];
    private readonly JobSequence sequence = new(state);

    public static bool IsHeldBack(IdleCrew row) => row.Reason.EndsWith(OthersAreSooner, StringComparison.Ordinal);

    /// <summary>What keeps every crew from the job, whatever its place in the queue; null if nothing does.</summary>
    public string? Obstacle(Job job)
    {
        if (state.IsClosed)
        {
            return "The recovery is closed.";
        }

        if (job.BlockedBy is not null)
        {
            return $"Blocked{(job.BlockedUntil is { } end ? $" until {state.InWords(end)}" : "")}: {job.BlockedBy}";
        }

        if (job.NotBefore is { } time)
        {
            return $"Not before {state.InWords(time)}.";
        }

        if (sequence.Waits(job.Id))
        {
            return $"Waits for {Words.Few([.. sequence.PrerequisitesOf(job.Id).Select(first => first.Value)])}.";
        }

        if (onDuty.Count == 0)
        {
            return "No crew is on duty.";
        }

        if (!onDuty.Exists(crew => crew.HasSkillFor(job)))
        {
            return job.Skill is null ? "No crew on duty does repairs." : $"No crew on duty has the skill {job.Skill}.";
        }

        if (!onDuty.Exists(crew => crew.MayTake(job)))
        {
            return "Every able crew on duty has declined it.";
        }

        if (job.CrewsNeeded > 1 && onDuty.Count(crew => crew.MayTake(job)) < job.CrewsNeeded)
        {
            return $"It needs {job.CrewsNeeded} crews together, and fewer able crews are on duty.";
        }

        return state.WhyCutOff(job);
    }

    /// <param name="handedBack">The job that the crew gives up with this plan, if any.</param>
    /// <param name="reservedFor">The job for whose other crews it waits, if any.</param>
    public string WhyIdle(Crew crew, List<Job> waiting, ComponentId? handedBack, Job? reservedFor)
    {
        if (state.IsClosed)
        {
            return "The recovery is closed.";
        }

        if (!crew.IsAvailable)
        {
            return "Off duty.";
        }

        if (crew.Stay?.From is { } arrival)
        {
            return $"Available from {state.InWords(arrival)}.";
        }

        if (!state.IsOnDuty(crew))
        {
            return handedBack is null
                ? "Resting until the next shift."
                : $"Resting until the next shift. Leave {handedBack} to another crew.";
        }

        if (reservedFor is not null)
        {
            return $"Stand by for {reservedFor.Id}, which needs {reservedFor.CrewsNeeded} crews together.";
        }

        if (waiting.Count == 0)
        {
            return "Stand by: no job is waiting.";
        }

        if (crew.IsGuard)
        {
            return "Stand by: no wire down needs this guard.";
        }

        var able = waiting.Where(job => !job.IsOnHold && crew.MayTake(job));
        var own = able.Where(job => state.CanReach(crew, job.Place));
        if (able.Any() && !own.Any())
        {
            return "Stand by: closed roads lie between the crew and the waiting jobs.";
        }

        if (own.Any(job => job.CrewsNeeded == 1 && !sequence.Waits(job.Id)))
        {
            return "Stand by: the shift ends before the crew could get to a waiting job.";
        }

        return own.Any()
            ? "Stand by: the jobs that it could do wait for other work, or for more crews."
            : "Stand by: the waiting jobs are blocked, need another skill, or were declined.";
    }
}
