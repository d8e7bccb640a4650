namespace Recovery.Domain;

/// <summary>Who has which job while a plan is being made, and who can still be given one.</summary>
internal sealed class Roster
{
    private readonly RecoveryState state;
    private readonly Dictionary<ComponentId, int> places;
    private readonly Dictionary<ComponentId, List<Crew>> teams = [];

    /// <param name="queue">Every open job, the most deserving first.</param>
    public Roster(RecoveryState state, List<Job> queue)
    {
        this.state = state;
        places = queue.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        var holders = state.Crews.Values.Where(crew => crew.Holding is not null).ToList();
        holders.ForEach(crew => Add(crew, queue[places[crew.Holding!.Component]]));
        Free = [.. state.Crews.Values.Where(crew => crew.Holding is null && state.IsOnShift(crew))];
        Movable =
        [
            .. holders.Where(crew => !crew.Holding!.IsPinned && state.IsOnShift(crew)).OrderByDescending(PlaceOfJob),
        ];
    }

    public Dictionary<CrewId, Job> Jobs { get; } = [];

    public List<Crew> Free { get; }

    /// <summary>Crews that have only now got a job, and could as well take another.</summary>
    public List<Crew> Sent { get; } = [];

    /// <summary>Crews that may be taken off their jobs, the one on the least deserving job first.</summary>
    public List<Crew> Movable { get; }

    /// <summary>Free crews that are kept for a job until its other crews are free, which is in so many hours.</summary>
    public Dictionary<CrewId, (Job Job, double Hours)> Reserved { get; } = [];

    public IReadOnlyList<Crew> CrewsOn(Job job) =>
        teams.TryGetValue(job.Id, out var crews) ? crews : Array.Empty<Crew>();

    /// <summary>How many more crews the job needs; zero or less if it has them.</summary>
    public int Missing(Job job) => job.CrewsNeeded - CrewsOn(job).Count;

    public int PlaceOf(Job job) => places[job.Id];

    public int PlaceOfJob(Crew crew) => PlaceOf(Jobs[crew.Id]);

    public void Send(Crew crew, Job job)
    {
        if (Free.Remove(crew))
        {
            Sent.Add(crew);
        }
        else
        {
            Movable.Remove(crew);
            teams[Jobs[crew.Id].Id].Remove(crew);
        }

        Reserved.Remove(crew.Id);
        Add(crew, job);
    }

    public void Release(Crew crew)
    {
        teams[Jobs[crew.Id].Id].Remove(crew);
        Jobs.Remove(crew.Id);
        Movable.Remove(crew);

        // A crew on overtime takes no new work.
        if (state.IsOnShift(crew))
        {
            Free.Add(crew);
        }
    }

    private void Add(Crew crew, Job job)
    {
        Jobs[crew.Id] = job;
        teams.TryAdd(job.Id, []);
        teams[job.Id].Add(crew);
    }
}
