using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// What a base policy would do now: which job each free crew gets. Crews and jobs go by their numbers.
/// </summary>
internal sealed class BaseDispatch
{
    private const int None = WorkableJobs.None;

    /// <summary>Ordinary work counts for this much of its value to a crew whose scarce skill is waited for.</summary>
    private const float SpecialistDiscount = 0.5f;

    private readonly DecisionProblem problem;
    private readonly BasePolicy basePolicy;

    public BaseDispatch(DecisionProblem problem, BasePolicy basePolicy)
    {
        this.problem = problem;
        this.basePolicy = basePolicy;
        SettledJobs = [.. problem.JobsAfterUrgent(basePolicy.Queue)];
        FreeCrews =
        [
            .. Enumerable
                .Range(0, SettledJobs.Length)
                .Where(crew => SettledJobs[crew] == None && Work.State.IsOnShift(Work.AvailableCrews[crew])),
        ];
        CompleteTeams();
    }

    /// <summary>What each crew holds, or must take whatever a search finds.</summary>
    public int[] SettledJobs { get; }

    /// <summary>Those on shift that have no settled job.</summary>
    public List<int> FreeCrews { get; }

    private WorkableJobs Work => problem.Work;

    /// <summary>
    /// These first jobs, and one for each free crew that has none: the best pair first, and so on down.
    /// </summary>
    public int[] Fill(int[] given)
    {
        var jobs = given.ToArray();
        var free = FreeCrews.FindAll(crew => jobs[crew] == None);
        var waiting = basePolicy.Queue.Except(jobs).ToList();
        var pairs = free.SelectMany(crew => Promising(crew, waiting, free.Count).Select(job => (Crew: crew, Job: job)));
        var taken = new HashSet<int>();

        // Where another crew would do nearly as well, a specialist is kept for the work that needs it.
        var precedence = JobPrecedence.Of(Work.State);
        bool IsSpecial(int job) => precedence.NeedsScarceSkill(Work.Jobs[job]);
        var special = waiting.Where(IsSpecial).Select(job => Work.Jobs[job]).DistinctBy(job => job.Skill).ToList();
        float Fit(int crew, int job) =>
            ValuePerHour(crew, job)
            * (!IsSpecial(job) && special.Exists(Work.AvailableCrews[crew].HasSkillFor) ? SpecialistDiscount : 1);

        foreach (var (crew, job) in pairs.OrderByDescending(pair => Fit(pair.Crew, pair.Job)))
        {
            if (jobs[crew] != None || taken.Contains(job))
            {
                continue;
            }

            var needed = Work.Jobs[job].CrewsNeeded;
            var partners =
                needed == 1
                    ? []
                    : Nearest(free.Where(other => other != crew && jobs[other] == None), job).Take(needed - 1).ToList();
            if (partners.Count == needed - 1)
            {
                taken.Add(job);
                jobs[crew] = job;
                partners.ForEach(partner => jobs[partner] = job);
            }
        }

        return jobs;
    }

    /// <summary>
    /// The settled jobs, and the first of each free crew's route where the plan can send it there now.
    /// </summary>
    public int[] HeadsOf(int[][] routes)
    {
        var jobs = SettledJobs.ToArray();
        var teams = FreeCrews.Where(crew => routes[crew].Length > 0).GroupBy(crew => routes[crew][0]);
        foreach (
            var team in teams.Where(team => !Work.Prerequisites.Waits(team.Key) && !SettledJobs.Contains(team.Key))
        )
        {
            if (team.Count() == Work.Jobs[team.Key].CrewsNeeded && team.All(crew => CanTake(crew, team.Key)))
            {
                team.ToList().ForEach(crew => jobs[crew] = team.Key);
            }
        }

        return jobs;
    }

    /// <summary>The free crews that these first jobs leave idle, although they could take one that waits.</summary>
    public IEnumerable<CrewId> LeftIdleBy(int[] firstJobs)
    {
        var waiting = Work.All.Except(firstJobs).ToList();
        return FreeCrews
            .Where(crew => firstJobs[crew] == None && waiting.Exists(job => CanTake(crew, job)))
            .Select(crew => Work.AvailableCrews[crew].Id);
    }

    /// <summary>The ranking that sends the crews to these jobs.</summary>
    public ChosenOrder ToChoice(int[] firstJobs)
    {
        var sent = firstJobs
            .Index()
            .Where(entry => entry.Item != problem.HeldJobs[entry.Index] && entry.Item != None)
            .ToList();
        var crewOf = sent.DistinctBy(entry => entry.Item).ToDictionary(entry => entry.Item, entry => entry.Index);
        var reasons = new SendingReasons(problem);
        string ReasonFor(int job) => crewOf.TryGetValue(job, out var crew) ? reasons.TimeInAll(crew, job) : "";

        // The plan must give urgent work the crews that the search has counted on, so it keeps its order.
        var urgent = basePolicy.Queue.Where(job => Work.Jobs[job].Urgent && problem.Work.HasWorkOrders);
        return new ChosenOrder(
            [.. urgent.Union(firstJobs.Where(job => job != None)).Union(basePolicy.Queue)],
            ReasonFor
        )
        {
            Pairs = [.. sent.Select(entry => (Work.AvailableCrews[entry.Index].Id, Work.Jobs[entry.Item].Id))],
        };
    }

    /// <summary>
    /// The jobs with the best return for a crew, among the first in the queue that it has the skill for.
    /// </summary>
    public IEnumerable<int> Promising(int crew, List<int> jobs, int count) =>
        jobs.Where(job => Work.AvailableCrews[crew].MayTake(Work.Jobs[job]) && !Work.Prerequisites.Waits(job))
            .Take(count + problem.Data.CandidateWindow)
            .OrderByDescending(job => ValuePerHour(crew, job))
            .Where(job => CanTake(crew, job))
            .Take(count);

    public IEnumerable<int> Nearest(IEnumerable<int> crews, int job) =>
        crews.Where(crew => CanTake(crew, job)).OrderBy(crew => problem.Data.DriveHours(crew, job));

    public bool CanTake(int crew, int job) => Work.State.CanTake(Work.AvailableCrews[crew], Work.Jobs[job]);

    public float ValuePerHour(int crew, int job) =>
        basePolicy.ValuePerHour(job, problem.Data.DriveHours(crew, job));

    /// <summary>A crew that has started or is pinned, and lacks its partners, gets the first that are free.</summary>
    private void CompleteTeams()
    {
        foreach (var job in basePolicy.Queue.Where(job => Work.Jobs[job].CrewsNeeded > 1 && SettledJobs.Contains(job)))
        {
            var missing = Work.Jobs[job].CrewsNeeded - SettledJobs.Count(held => held == job);
            foreach (var crew in Nearest(FreeCrews, job).Take(missing).ToList())
            {
                SettledJobs[crew] = job;
                FreeCrews.Remove(crew);
            }
        }
    }
}
