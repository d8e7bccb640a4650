namespace Recovery.Domain;

/// <summary>Are there crews for a job at all, now or on a later shift?</summary>
internal sealed class Staffing
{
    private readonly RecoveryState state;
    private readonly List<Crew> crews;
    private readonly ILookup<ComponentId, Crew> holders;
    private readonly HashSet<ComponentId> declined;
    private readonly Dictionary<(string? Skill, int Crews), string?> shortages = [];

    public Staffing(RecoveryState state)
    {
        this.state = state;
        crews = [.. state.Crews.Values.Where(crew => crew.IsAvailable)];
        holders = crews.Where(crew => crew.Holding is not null).ToLookup(crew => crew.Holding!.Component);
        declined = [.. crews.SelectMany(crew => crew.Declined)];
    }

    public int OnDutyAt(Job job) => holders[job.Id].Count(state.IsOnDuty);

    /// <summary>Why too few crews can and will do the job; null if enough can.</summary>
    public string? Shortage(Job job)
    {
        if (holders.Contains(job.Id) || declined.Contains(job.Id))
        {
            return holders[job.Id].Count() >= job.CrewsNeeded ? null : Count(job) ?? state.WhyCutOff(job);
        }

        // Of thousands of jobs, most are alike in this.
        if (!shortages.TryGetValue((job.Skill, job.CrewsNeeded), out var shortage))
        {
            shortage = Count(job);
            shortages[(job.Skill, job.CrewsNeeded)] = shortage;
        }

        return shortage ?? state.WhyCutOff(job);
    }

    /// <summary>
    /// The open jobs that these crews can get done: not blocked for good, short of crews, or waiting for such a one.
    /// </summary>
    public HashSet<ComponentId> Workable(JobSequence sequence)
    {
        // A crew that has started on a job is doing it, whatever its skills and whatever the job was to wait for.
        var workable = state
            .Jobs.Values.Where(job =>
                !job.IsBlockedWithoutEnd
                && (crews.Count == 0 || state.IsClosed || holders.Contains(job.Id) || Shortage(job) is null)
            )
            .Select(job => job.Id)
            .ToHashSet();
        foreach (
            var id in sequence.InOrder.Where(id =>
                !holders.Contains(id) && !sequence.PrerequisitesOf(id).All(workable.Contains)
            )
        )
        {
            workable.Remove(id);
        }

        return workable;
    }

    private string? Count(Job job)
    {
        var skilled = crews.FindAll(crew => crew.HasSkillFor(job) || crew.Holding?.Component == job.Id);
        var willing = skilled.FindAll(crew => !crew.Declined.Contains(job.Id));
        var together = job.CrewsNeeded == 1 ? willing.Count : Teamwork.MostTogether(willing);
        return together switch
        {
            _ when together >= job.CrewsNeeded => null,
            _ when crews.Count == 0 => "No crew is available.",
            _ when skilled.Count == 0 && job.Skill is null => "No crew does repairs.",
            _ when skilled.Count == 0 => $"No crew has the skill {job.Skill}.",
            0 => "Every able crew has declined it.",
            _ => $"It needs {job.CrewsNeeded} crews together, "
                + $"and at most {together} that are able and willing are ever on duty at once.",
        };
    }
}
