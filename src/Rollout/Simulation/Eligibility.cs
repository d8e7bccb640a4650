using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Which crew may take which job. Jobs of one kind need the same skill and lie on the same side of all closed roads.
/// </summary>
internal sealed class Eligibility
{
    private readonly bool[] isAble;

    /// <summary>Null for a crew that has declined nothing. The hours are those until each refusal runs out.</summary>
    private readonly Dictionary<int, double>?[] refusals;

    public Eligibility(WorkableJobs work)
    {
        var state = work.State;
        var travel = state.Travel;
        var kinds = work.All.GroupBy(job => (work.Jobs[job].Skill, travel.RegionOf(work.Jobs[job].Place))).ToList();
        JobsOfKind = [.. kinds.Select(jobs => jobs.ToArray())];
        KindOf = new int[work.Count];
        foreach (var (kind, jobs) in JobsOfKind.Index())
        {
            Array.ForEach(jobs, job => KindOf[job] = kind);
        }

        var examples = Array.ConvertAll(JobsOfKind, jobs => work.Jobs[jobs[0]]);
        isAble =
        [
            .. from crew in work.AvailableCrews
            from job in examples
            select crew.HasSkillFor(job) && state.IsInRegionOf(crew, job.Place),
        ];
        int[] KindsFor(int crew) => [.. Enumerable.Range(0, kinds.Count).Where(kind => IsAbleForKind(crew, kind))];
        KindsOf = [.. work.AvailableCrews.Select((_, crew) => KindsFor(crew))];
        refusals = Array.ConvertAll(work.AvailableCrews, crew => RefusalsOf(crew, work));
        HasRestrictions = isAble.Contains(false) || Array.Exists(refusals, own => own is not null);
    }

    /// <summary>By job.</summary>
    public int[] KindOf { get; }

    public int[][] JobsOfKind { get; }

    /// <summary>The kinds that each crew is able to do.</summary>
    public int[][] KindsOf { get; }

    /// <summary>Is there a job that some crew may not take?</summary>
    public bool HasRestrictions { get; }

    public bool IsAbleForKind(int crew, int kind) => isAble[(crew * JobsOfKind.Length) + kind];

    /// <param name="time">In hours from now.</param>
    public bool MayTake(int crew, int job, double time) =>
        IsAbleForKind(crew, KindOf[job]) && !HasDeclined(crew, job, time);

    /// <inheritdoc cref="MayTake"/>
    public bool HasDeclined(int crew, int job, double time) =>
        refusals[crew] is { } own && own.TryGetValue(job, out var end) && time < end;

    /// <summary>Infinite if none of the crew's refusals runs out after that time.</summary>
    public double NextRefusalEnd(int crew, double time)
    {
        var next = double.PositiveInfinity;
        if (refusals[crew] is { } own)
        {
            foreach (var end in own.Values)
            {
                next = end > time ? Math.Min(next, end) : next;
            }
        }

        return next;
    }

    private static Dictionary<int, double>? RefusalsOf(Crew crew, WorkableJobs work)
    {
        double HoursLeft(ComponentId job) =>
            crew.RefusalEnds.TryGetValue(job, out var end)
                ? (end - work.State.Now).TotalHours
                : double.PositiveInfinity;

        var declined = crew.Declined.Where(work.JobNumbers.ContainsKey).ToList();
        return declined.Count == 0 ? null : declined.ToDictionary(job => work.JobNumbers[job], HoursLeft);
    }
}
