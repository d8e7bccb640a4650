namespace Recovery.Rollout;

/// <summary>
/// Finds a route for every crew. It goes on from the last plan's routes, so most decisions have little to do.
/// </summary>
internal sealed class RouteSearch
{
    /// <summary>
    /// What a crew's next job must gain to be changed, in <see cref="UnitOfCost"/>. On trial cases it saved a third to
    /// two thirds of such changes, for a tenth of a percent in customer-hours.
    /// </summary>
    private const double PriceOfChange = 0.15;

    /// <summary>What leaving a free crew idle must gain.</summary>
    private const double PriceOfIdling = 0.01;

    /// <summary>With more open visits, a later search keeps to the routes around what has changed.</summary>
    private const int MaxVisitsWithoutFocus = 200;

    /// <summary>
    /// The most valuable waiting jobs are always in focus, since a free crew may be worth sending from afar.
    /// </summary>
    private const int BestJobsInFocus = 4;

    private readonly DecisionProblem problem;
    private readonly RouteModel model;
    private readonly StartingRoutes start;
    private readonly NearSites near;
    private readonly int[] queue;

    private RouteSearch(DecisionProblem problem, RouteModel model, StartingRoutes start, int[] queue)
    {
        this.problem = problem;
        this.model = model;
        this.start = start;
        this.queue = queue;
        near = new NearSites(model);
    }

    /// <summary>Each crew's jobs before any search, the settled one first.</summary>
    public int[][] StartingJobs => JobsOf(start.Visits);

    /// <param name="settledJobs">The job that each crew holds or must take, or none.</param>
    /// <param name="queue">Every job, the most valuable first.</param>
    /// <returns>Null where no routes can be made.</returns>
    public static RouteSearch? Begin(DecisionProblem problem, int[] settledJobs, int[] queue)
    {
        var work = problem.Work;
        var dice = new Dice(problem.Options.Seed).For("route futures");
        var model = new RouteModel(work, problem.Data, settledJobs, dice);
        return StartingRoutes.Of(model, PlannedRoutes.Of(work), queue) is { } start
            ? new RouteSearch(problem, model, start, queue)
            : null;
    }

    /// <summary>Each run of annealing is a round.</summary>
    /// <param name="share">Of the usual effort.</param>
    /// <returns>Each crew's jobs, the settled one first. Null if it was hurried before its first round.</returns>
    public int[][]? Run(SearchRounds rounds, double share)
    {
        var best = start.Visits;
        var open = best.SelectMany((visits, crew) => visits.Skip(model.FirstOpen(crew))).ToArray();
        if (open.Length == 0)
        {
            return JobsOf(best);
        }

        var roundsBefore = rounds.Completed;
        var unit = UnitOfCost(best);
        var preferences = new RoutePreferences(
            model,
            start.ShownNext,
            (float)(PriceOfChange * unit),
            (float)(PriceOfIdling * unit)
        );
        var effort = RouteEffort.Of(
            model,
            problem.Work.State.Settings.RepairTimes,
            open.Length,
            start.NewVisits.Count,
            share
        );
        for (var run = 0; run < effort.Runs && rounds.MayContinue; run++)
        {
            var routes = new RouteSet(model, best, preferences, problem.Options.Width);
            var annealing = new Annealing(model, routes, near);
            annealing.Place(start.NewVisits.Take(run == 0 ? effort.Placements : 0));
            var before = (Routes: routes.ToArrays(), routes.Cost);
            var visits = open.Length <= MaxVisitsWithoutFocus ? open : InFocus(routes, open);
            var dice = problem.Dice.For("routes").For(run);
            if (annealing.Run(visits, effort.Draws, unit * effort.HeatFor(open.Length), dice, () => rounds.MayContinue))
            {
                best = routes.Cost < before.Cost ? routes.ToArrays() : before.Routes;
                rounds.Complete();
            }
        }

        return rounds.Completed > roundsBefore ? JobsOf(best) : null;
    }

    /// <summary>The open visits of the routes around the free crews and the new jobs.</summary>
    private int[] InFocus(RouteSet routes, int[] open)
    {
        var free = Enumerable.Range(0, model.Crews.Length).Where(crew => model.FirstOpen(crew) == 0).ToList();
        var sites = free.Select(crew => model.Crews[crew].Site)
            .Concat(start.NewVisits.Select(visit => model.JobOf[visit]));
        var bestWaiting = queue.Intersect(open.Select(visit => model.JobOf[visit])).Take(BestJobsInFocus);
        var visits = sites
            .SelectMany(near.JobsNear)
            .Concat(start.NewVisits)
            .Concat(bestWaiting.SelectMany(model.VisitsOf));
        var crews = visits.Select(routes.CrewOf).Concat(free).ToHashSet();
        return Array.FindAll(open, visit => crews.Contains(routes.CrewOf(visit)));
    }

    /// <summary>What a typical drive costs at the start of a typical route.</summary>
    private double UnitOfCost(int[][] visits)
    {
        var legs = JobsOf(visits).SelectMany(route => route.Zip(route.Skip(1), model.Drives.Hours));
        var hours = legs.Where(leg => leg > 0).DefaultIfEmpty((float)problem.TypicalDriveHours).Average();
        return model.TotalWeight / problem.Work.CrewCount * hours;
    }

    private int[][] JobsOf(int[][] visits) =>
        Array.ConvertAll(visits, route => Array.ConvertAll(route, visit => model.JobOf[visit]));
}
