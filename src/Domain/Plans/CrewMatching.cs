namespace Recovery.Domain;

/// <summary>
/// Gives jobs to crews: urgent work, then the pairs that the policy chose, then the queue from its head. It moves as
/// few crews as it can.
/// </summary>
internal sealed class CrewMatching
{
    private readonly RecoveryState state;
    private readonly Ranking ranking;
    private readonly Dictionary<ComponentId, int> places;
    private readonly Dictionary<CrewId, Job> jobs;
    private readonly HashSet<ComponentId> taken;
    private readonly List<Crew> free;

    /// <summary>Crews that have only now got a job, and could as well take another.</summary>
    private readonly List<Crew> sent = [];

    /// <summary>Crews that may be taken off their jobs, the one on the least deserving job first.</summary>
    private readonly List<Crew> movable;

    private CrewMatching(RecoveryState state, Ranking ranking, List<Job> queue)
    {
        this.state = state;
        this.ranking = ranking;
        places = queue.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var holders = state.Crews.Values.Where(crew => crew.Holding is not null).ToList();
        jobs = holders.ToDictionary(crew => crew.Id, crew => queue[places[crew.Holding!.Component]]);
        taken = [.. jobs.Values.Select(job => job.Id)];
        free = [.. state.Crews.Values.Where(crew => crew.Holding is null && state.IsOnDuty(crew))];
        movable =
        [
            .. holders.Where(crew => !crew.Holding!.IsPinned && state.IsOnDuty(crew)).OrderByDescending(PlaceOfJob),
        ];
    }

    /// <param name="queue">Every open job, the most deserving first.</param>
    public static Dictionary<CrewId, Job> Match(RecoveryState state, Ranking ranking, List<Job> queue)
    {
        var matching = new CrewMatching(state, ranking, queue);
        var workable = queue.Where(job => job.BlockedBy is null).ToList();
        matching.FollowChoices(urgent: true);
        workable.FindAll(job => job.Urgent).ForEach(matching.AssignCrew);
        matching.FollowChoices(urgent: false);
        workable.ForEach(matching.AssignCrew);
        return matching.jobs;
    }

    /// <summary>The state may have moved on since the policy chose, so each pair is checked.</summary>
    private void FollowChoices(bool urgent)
    {
        foreach (var (id, component) in ranking.Choices ?? [])
        {
            if (
                state.Jobs.GetValueOrDefault(component) is { BlockedBy: null } job
                && job.Urgent == urgent
                && !taken.Contains(component)
                && (
                    free.Find(crew => crew.Id == id)
                    ?? movable.Find(crew => crew.Id == id && state.MayPreempt && !jobs[id].Urgent)
                )
                    is { } crew
                && state.CanTake(crew, job)
            )
            {
                Send(crew, job);
            }
        }
    }

    private void AssignCrew(Job job)
    {
        if (taken.Contains(job.Id) || (free.Count > 0 && TryFreeCrews(job, [])))
        {
            return;
        }

        var candidates = movable
            .TakeWhile(crew => PlaceOfJob(crew) > places[job.Id])
            .Where(crew => state.CanTake(crew, job));
        if (CrewToMove(job, candidates) is { } moved)
        {
            Send(moved, job);
        }
    }

    private Crew? CrewToMove(Job job, IEnumerable<Crew> candidates)
    {
        if (job.Urgent)
        {
            return candidates.Where(crew => !jobs[crew.Id].Urgent).MinBy(crew => state.DriveHours(crew, job));
        }

        var mayMove = state.MayPreempt && ranking.Choices is null;
        return mayMove ? candidates.FirstOrDefault(crew => ranking.PaysToMove(crew, job)) : null;
    }

    /// <summary>
    /// If no free crew can do the job, one that was just sent elsewhere may, provided that another takes its place
    /// there.
    /// </summary>
    private bool TryFreeCrews(Job job, HashSet<CrewId> tried)
    {
        // The least versatile goes, which keeps the others for work that only they can do.
        var crew = free.Where(crew => state.CanTake(crew, job))
            .MinBy(crew =>
                (
                    crew.Skills.IsEmpty ? int.MaxValue : crew.Skills.Length,
                    state.Settings.Travel.DistanceKm(crew.Place, job.Place)
                )
            );
        crew ??= sent.ToList()
            .Find(other => state.CanTake(other, job) && tried.Add(other.Id) && TryFreeCrews(jobs[other.Id], tried));
        if (crew is not null)
        {
            Send(crew, job);
        }

        return crew is not null;
    }

    private void Send(Crew crew, Job job)
    {
        if (free.Remove(crew))
        {
            sent.Add(crew);
        }
        else if (movable.Remove(crew))
        {
            taken.Remove(jobs[crew.Id].Id);
        }

        jobs[crew.Id] = job;
        taken.Add(job.Id);
    }

    private int PlaceOfJob(Crew crew) => places[jobs[crew.Id].Id];
}
