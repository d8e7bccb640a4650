namespace Recovery.Domain;

/// <summary>
/// Sends all the crews that a job needs, or none. Crews come free one by one, so the first are kept for the job until
/// the last is free, or it would never have its turn. Meanwhile they take only work that should be done by then.
/// </summary>
internal sealed class TeamMatching(RecoveryState state, Roster roster, CrewOutlook outlook)
{
    public void Staff(Job job)
    {
        if (roster.Missing(job) > 0 && roster.Free.Count > 0)
        {
            var able = roster.Free.Where(crew =>
                state.CanTake(crew, job) && (IsReservedFor(crew, job) || LeavesTimeFor(crew, job))
            );
            Send(
                job,
                [.. able.OrderBy(crew => !IsReservedFor(crew, job)).ThenBy(crew => state.DriveHours(crew, job))],
                mayWorkMeanwhile: true
            );
        }
    }

    /// <summary>For crews that a policy has chosen. It has weighed the wait against their other work.</summary>
    public void SendOrReserve(Job job, List<Crew> crews) => Send(job, crews, mayWorkMeanwhile: false);

    public bool LeavesTimeFor(Crew crew, Job job) =>
        !roster.Reserved.TryGetValue(crew.Id, out var reserved) || outlook.HoursFor(crew, job) <= reserved.Hours;

    private bool IsReservedFor(Crew crew, Job job) =>
        roster.Reserved.TryGetValue(crew.Id, out var reserved) && reserved.Job == job;

    private void Send(Job job, List<Crew> crews, bool mayWorkMeanwhile)
    {
        var missing = roster.Missing(job);
        if (crews.Count >= missing)
        {
            crews[..missing].ForEach(crew => roster.Send(crew, job));
        }
        else if (crews.Count > 0 && HoursUntilFree(job, missing - crews.Count) is { } hours)
        {
            foreach (var crew in crews.Where(crew => roster.Free.Contains(crew) && hours < outlook.DutyOf(crew).End))
            {
                roster.Reserved.TryAdd(crew.Id, (job, mayWorkMeanwhile ? hours : -1));
            }
        }
    }

    /// <summary>Null if so many able crews will not be free within their shifts.</summary>
    private double? HoursUntilFree(Job job, int count)
    {
        var times =
            from crew in state.Crews.Values
            where roster.Jobs.TryGetValue(crew.Id, out var held) && held != job && roster.Missing(held) <= 0
            where crew.MayTake(job) && state.IsOnShift(crew)
            let hours = outlook.HoursFor(crew, roster.Jobs[crew.Id])
            where hours < outlook.DutyOf(crew).End
            orderby hours
            select (double?)hours;
        return times.ElementAtOrDefault(count - 1);
    }
}
