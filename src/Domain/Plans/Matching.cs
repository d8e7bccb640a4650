namespace Recovery.Domain;

/// <summary>Gives jobs to crews, from the head of the queue down, moving as few crews as it can.</summary>
internal static class Matching
{
    /// <param name="queue">Every open job, the most deserving first.</param>
    public static Dictionary<CrewId, Job> Match(RecoveryState state, List<Job> queue)
    {
        var places = queue.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var holders = state.Crews.Values.Where(crew => crew.Holding is not null).ToDictionary(crew => places[crew.Holding!.Component]);
        var jobs = holders.ToDictionary(holder => holder.Value.Id, holder => queue[holder.Key]);
        var free = state.Crews.Values.Where(crew => crew.Holding is null && state.IsOnDuty(crew)).ToList();

        // The crew on the least deserving job is the first to be moved.
        var movable = holders.Where(holder => !holder.Value.Holding!.IsPinned && state.IsOnDuty(holder.Value))
            .OrderByDescending(holder => holder.Key)
            .Select(holder => (Place: holder.Key, Crew: holder.Value))
            .ToList();

        foreach (var (place, job) in queue.Index().Where(entry => entry.Item.BlockedBy is null && !holders.ContainsKey(entry.Index)))
        {
            if (BestFor(job, free) is { } crew)
            {
                free.Remove(crew);
                jobs[crew.Id] = job;
            }
            else if (state.Settings.Preemption || job.Urgent)
            {
                var index = movable.FindIndex(holder => holder.Place < place || MayMove(holder.Crew, queue[holder.Place], job, state.Settings));
                if (index >= 0 && movable[index] is var moved && moved.Place > place)
                {
                    movable.RemoveAt(index);
                    holders.Remove(moved.Place);
                    jobs[moved.Crew.Id] = job;
                }
            }
        }

        return jobs;
    }

    private static bool MayMove(Crew crew, Job from, Job to, Settings settings) => crew.MayTake(to) && (settings.Preemption || !from.Urgent);

    /// <summary>The nearest of the least versatile able crews, which keeps the others for work that only they can do.</summary>
    private static Crew? BestFor(Job job, List<Crew> free) => free.Count == 0 ? null : free
        .Where(crew => crew.MayTake(job))
        .MinBy(crew => (crew.Skills.IsEmpty ? int.MaxValue : crew.Skills.Length, Place.KmBetween(crew.Place, job.Place)));
}
