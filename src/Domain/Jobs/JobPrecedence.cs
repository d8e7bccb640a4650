namespace Recovery.Domain;

/// <summary>The classes of work, in the order in which they get crews.</summary>
internal enum JobClass
{
    Urgent,

    /// <summary>It needs a skill that few crews have, so those crews take it first.</summary>
    ScarceSkill,
    Ordinary,
}

/// <summary>Which jobs go before others, whatever a policy says of their value.</summary>
internal sealed class JobPrecedence(HashSet<string> scarceSkills)
{
    /// <summary>For a policy that weighs skills by simulation.</summary>
    public static JobPrecedence UrgentOnly { get; } = new([]);

    public bool HasScarceSkills => scarceSkills.Count > 0;

    public static JobPrecedence Of(RecoveryState state) => new(ScarceSkillsIn(state));

    /// <summary>The skills that open jobs need, and that at most half of the available crews have.</summary>
    public static HashSet<string> ScarceSkillsIn(RecoveryState state)
    {
        var crews = state.Crews.Values.Where(crew => crew.IsAvailable).ToList();
        if (crews.TrueForAll(crew => crew.Skills.IsEmpty))
        {
            return [];
        }

        bool IsScarce(Job job) => 2 * crews.Count(crew => crew.HasSkillFor(job)) <= crews.Count;
        var skilled = state.Jobs.Values.Where(job => job.Skill is not null && !PatrolWork.Is(job.Id));
        return [.. skilled.DistinctBy(job => job.Skill).Where(IsScarce).Select(job => job.Skill!)];
    }

    public bool NeedsScarceSkill(Job job) => job.Skill is { } skill && scarceSkills.Contains(skill);

    public JobClass ClassOf(Job job)
    {
        if (job.Urgent)
        {
            return JobClass.Urgent;
        }

        return NeedsScarceSkill(job) ? JobClass.ScarceSkill : JobClass.Ordinary;
    }
}
