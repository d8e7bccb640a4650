using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// How long and how hot a route search runs. It is counted in moves and not in time, so a plan is the same on every
/// machine. The numbers were chosen on generated cases with seeds from 1000, which no table of results uses.
/// </summary>
/// <param name="Runs">Each begins from the best routes so far.</param>
/// <param name="Draws">Moves drawn in each run.</param>
/// <param name="Placements">How many new visits are moved to their best slots before the first run.</param>
internal readonly record struct RouteEffort(int Runs, long Draws, int Placements)
{
    /// <summary>For each open visit, in every decision.</summary>
    private const long DrawsPerVisit = 200;

    /// <summary>
    /// For each visit of a first plan. Where work is uncertain, routes are revised as it turns out, and more gained
    /// nothing.
    /// </summary>
    private const long DrawsPerNewVisit = 4000;

    private const long DrawsPerNewVisitOfFixedWork = 20_000;

    /// <summary>Fewer visits than this have so few orders that they need less than their share.</summary>
    private const double VisitsForFullEffort = 60;

    /// <summary>
    /// A run that has so many draws for each visit starts at full heat. A shorter one would not recover.
    /// </summary>
    private const double DrawsPerVisitAtFullHeat = 2500;

    /// <summary>In the unit of <see cref="RouteSearch"/>.</summary>
    private const double FullHeat = 0.25;

    // A step takes some five nanoseconds. These bound a first search to about a second, and a later one to 15 ms.
    private const long MaxStepsOfFirst = 150_000_000;
    private const long MaxStepsOfLater = 2_500_000;
    private const long StepsPerDraw = 40;
    private const long DrawsPerPlacement = 16;
    private const long StepsPerVisitWithShifts = 6;
    private const long StepsPerVisitWithWaits = 45;

    /// <summary>What others wait for is done early.</summary>
    private const double ShareOfRouteBeforeAwaited = 0.25;

    /// <summary>
    /// With more jobs, tables no longer stay in the cache, and the rest of a decision needs its share of time.
    /// </summary>
    private const int ManyJobs = 400;

    private const long StepsPerDrawWithManyJobs = 400;

    /// <param name="share">Of the usual effort, as the budget is of the usual budget.</param>
    public static RouteEffort Of(RouteModel model, RepairTimes times, int openVisits, int newVisits, double share)
    {
        var steps = StepsPerDrawIn(model);
        var perNewVisit = times == RepairTimes.Fixed ? DrawsPerNewVisitOfFixedWork : DrawsPerNewVisit;

        // One new job among many calls for no new plan, and so counts for little.
        var shareNew = (double)newVisits / openVisits;
        var first = Math.Min(MaxStepsOfFirst / steps, perNewVisit * openVisits) * shareNew * shareNew;
        var later = Math.Min(MaxStepsOfLater / steps, DrawsPerVisit * openVisits);
        var draws = (first + later) * Math.Min(1, openVisits / VisitsForFullEffort) * share;
        var perRun = DrawsPerVisitAtFullHeat * openVisits * Math.Min(1, openVisits / VisitsForFullEffort);
        var runs = (int)Math.Max(1, draws / perRun);
        return new RouteEffort(runs, (long)(draws / runs), (int)(MaxStepsOfFirst / steps / DrawsPerPlacement));
    }

    /// <param name="visits">Those among which the draws are shared.</param>
    public double HeatFor(int visits) =>
        FullHeat * Math.Min(1, Draws / (DrawsPerVisitAtFullHeat * visits * Math.Min(1, visits / VisitsForFullEffort)));

    private static long StepsPerRouteIn(RouteModel model)
    {
        var shareOnShifts = model.Crews.Count(crew => !crew.Shift.IsAllDay) / (double)model.Crews.Length;
        return (long)((1 + (shareOnShifts * (StepsPerVisitWithShifts - 1))) * model.JobCount / model.Crews.Length);
    }

    /// <summary>A move changes two routes. If it does so before an awaited visit, all routes are timed.</summary>
    private static long StepsForWaitsIn(RouteModel model)
    {
        var awaited = model.MovesAwaitedVisits ? model.IsAwaited.Count(isAwaited => isAwaited) : 0;
        var shareOfMoves = Math.Min(1, ShareOfRouteBeforeAwaited * 2 * awaited / model.Crews.Length);
        return (long)(shareOfMoves * StepsPerVisitWithWaits * model.JobOf.Length);
    }

    private static long StepsPerDrawIn(RouteModel model) =>
        (model.JobCount > ManyJobs ? StepsPerDrawWithManyJobs : StepsPerDraw)
        + StepsPerRouteIn(model)
        + StepsForWaitsIn(model)
        + (model.Forest.Nodes.Length / 2);
}
