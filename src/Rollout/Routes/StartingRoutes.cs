namespace Recovery.Rollout;

/// <summary>
/// Where a search begins: the last plan's routes, less what is done or may no longer be, with each new visit at the end
/// of a route. New jobs come in the order of their value, each to a crew that is near and soon free.
/// </summary>
internal sealed class StartingRoutes
{
    private const int None = WorkableJobs.None;

    /// <summary>A drive counts for this many times its length. On trial cases 8 did as well.</summary>
    private const float DriveWeight = 3;

    private readonly RouteModel model;
    private readonly List<int>[] routes;
    private readonly bool[] isRouted;
    private readonly float[] busyHours;
    private readonly int[] sites;

    private StartingRoutes(RouteModel model)
    {
        this.model = model;
        routes = [.. model.Crews.Select(_ => new List<int>())];
        isRouted = new bool[model.JobOf.Length];
        busyHours = new float[routes.Length];
        sites = [.. model.Crews.Select(crew => crew.Site)];
        ShownNext = [.. routes.Select(_ => None)];
        foreach (var (crew, visit) in model.SettledVisits.Index().Where(crew => crew.Item != None))
        {
            Append(crew, visit);
        }
    }

    /// <summary>For each crew.</summary>
    public int[][] Visits => Array.ConvertAll(routes, route => route.ToArray());

    /// <summary>Those that the last plan did not have, the most valuable first.</summary>
    public List<int> NewVisits { get; } = [];

    /// <summary>Each crew's next job by the last plan, or none.</summary>
    public int[] ShownNext { get; }

    /// <param name="lastJobs">Each crew's route in the last plan.</param>
    /// <param name="queue">Every job, the most valuable first.</param>
    /// <returns>Null if no routes can be made, as when pins keep two teams short of each other's crews.</returns>
    public static StartingRoutes? Of(RouteModel model, int[][] lastJobs, int[] queue) =>
        From(model, lastJobs, queue) ?? From(model, [], queue);

    private static StartingRoutes? From(RouteModel model, int[][] lastJobs, int[] queue)
    {
        var start = new StartingRoutes(model);
        foreach (var (crew, jobs) in lastJobs.Index())
        {
            start.Resume(crew, jobs);
        }

        // Crews that are settled on a job wait there for the rest of its team.
        var order = model.Prerequisites.First(queue).OrderBy(job => !start.isRouted[job]).ToList();
        var isWhole = order.SelectMany(model.VisitsOf).Where(visit => !start.isRouted[visit]).All(start.TryAdd);
        return isWhole && !start.IsDeadlocked() ? start : null;
    }

    private void Resume(int crew, int[] jobs)
    {
        foreach (var job in jobs.Where(job => model.MayTake(crew, job) && !IsOnRoute(crew, job)))
        {
            if (model.VisitsOf(job).FirstOrDefault(visit => !isRouted[visit], None) is not None and var open)
            {
                ShownNext[crew] = job == jobs[0] ? job : ShownNext[crew];
                Append(crew, open);
            }
        }
    }

    private bool TryAdd(int visit)
    {
        var job = model.JobOf[visit];
        var best = None;
        var least = float.PositiveInfinity;
        for (var crew = 0; crew < routes.Length; crew++)
        {
            var hours = (float)model.Crews[crew].FirstDuty.Finish(0, busyHours[crew] + model.MeanWork[job]);
            if (hours < least && model.MayTake(crew, job) && !IsOnRoute(crew, job))
            {
                hours += DriveWeight * model.Drives.Hours(sites[crew], job);
                best = hours < least ? crew : best;
                least = Math.Min(least, hours);
            }
        }

        if (best != None)
        {
            Append(best, visit);
            NewVisits.Add(visit);
        }

        return best != None;
    }

    private bool IsOnRoute(int crew, int job) =>
        model.CrewsNeeded[job] > 1 && model.VisitsOf(job).Any(routes[crew].Contains);

    private void Append(int crew, int visit)
    {
        var job = model.JobOf[visit];
        var drive = routes[crew].Count == 0 ? model.FirstDriveHours(crew, job) : model.Drives.Hours(sites[crew], job);
        busyHours[crew] += drive + model.MeanWork[job];
        sites[crew] = model.Drives.SiteAfter(sites[crew], job);
        routes[crew].Add(visit);
        isRouted[visit] = true;
    }

    private bool IsDeadlocked() =>
        model.HasWaits
        && new VisitSchedule(model).Of([.. Visits.Select((visits, crew) => new Route(crew).Add(visits))]).IsEmpty;
}
