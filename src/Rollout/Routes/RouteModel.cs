using System.Runtime.CompilerServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// A decision as the route search sees it. A route is a list of visits. A job has a visit for each crew that it needs,
/// and its first visit has the job's own number.
/// </summary>
internal sealed class RouteModel
{
    private const int None = WorkableJobs.None;

    /// <summary>Work that restores nobody weighs this much of the mean job, so that it too is routed well.</summary>
    private const double LeastShareOfMeanWeight = 1e-3;

    private const int MaxJobsToMoveAwaited = 400;

    private readonly ProblemData data;
    private readonly List<int>?[] laterVisits;

    /// <param name="settledJobs">The job that each crew holds or must take, or none.</param>
    public RouteModel(WorkableJobs work, ProblemData data, int[] settledJobs, Dice dice)
    {
        this.data = data;
        Prerequisites = work.Prerequisites;
        var holders = settledJobs
            .Index()
            .Where(crew => crew.Item != None)
            .ToLookup(crew => crew.Item, crew => crew.Index);
        CrewsNeeded = [.. work.All.Select(job => Math.Max(work.Jobs[job].CrewsNeeded, holders[job].Count()))];
        JobOf = [.. work.All, .. work.All.SelectMany(job => Enumerable.Repeat(job, CrewsNeeded[job] - 1))];
        laterVisits = new List<int>?[work.Count];
        for (var visit = work.Count; visit < JobOf.Length; visit++)
        {
            (laterVisits[JobOf[visit]] ??= []).Add(visit);
        }

        SettledVisits = [.. settledJobs.Select(_ => None)];
        foreach (var (crew, visit) in holders.SelectMany(crews => crews.Zip(VisitsOf(crews.Key))))
        {
            SettledVisits[crew] = visit;
        }

        IsAwaited = Array.ConvertAll(JobOf, job => CrewsNeeded[job] > 1 || Prerequisites.FollowersOf(job).Length > 0);
        HasWaits = IsAwaited.Contains(true);
        Forest = new RepairForest(work);
        TotalWeight = Math.Max(work.Weight.Sum(), 1e-6);
        OwnWeight = [.. work.All.Select(job => (float)OwnWeightOf(work, job))];
        Work = RouteFutures.Of(work, dice);
        Legs = new RouteLegs(this);
        MeanWork = [.. work.HoursLeft.Select(hours => (float)hours)];
    }

    public int JobCount => CrewsNeeded.Length;

    public CrewData[] Crews => data.Crews;

    public DriveTable Drives => data.Drives;

    /// <summary>By visit.</summary>
    public int[] JobOf { get; }

    /// <summary>By job. It counts a crew that is there beyond need.</summary>
    public int[] CrewsNeeded { get; }

    /// <summary>The visit with which each crew's route must begin, or none.</summary>
    public int[] SettledVisits { get; }

    public Prerequisites Prerequisites { get; }

    /// <summary>By visit: does another crew, or another job, wait for it? Then its time can delay any route.</summary>
    public bool[] IsAwaited { get; }

    /// <summary>Is any visit awaited?</summary>
    public bool HasWaits { get; }

    /// <summary>In a large case that is too slow, and they keep the places that they begin with.</summary>
    public bool MovesAwaitedVisits => JobCount <= MaxJobsToMoveAwaited;

    /// <inheritdoc cref="Eligibility.HasRestrictions"/>
    public bool HasRestrictions => data.Eligibility.HasRestrictions;

    public RepairForest Forest { get; }

    public double TotalWeight { get; }

    /// <summary>What an hour's delay of each job costs, apart from the customers of the <see cref="Forest"/>.</summary>
    public float[] OwnWeight { get; }

    /// <summary>A row of futures for each job.</summary>
    public float[] Work { get; }

    public float[] MeanWork { get; }

    public RouteLegs Legs { get; }

    public IEnumerable<int> VisitsOf(int job) => laterVisits[job]?.Prepend(job) ?? [job];

    /// <summary>The first position of a crew's route that the search may change.</summary>
    public int FirstOpen(int crew) => SettledVisits[crew] == None ? 0 : 1;

    /// <summary>None if the route is changed from its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int JobBeforeChange(Route route) =>
        route.FirstChange == 0 ? None : JobOf[route.Visits[route.FirstChange - 1]];

    public bool MayTake(int crew, int job) => data.Eligibility.MayTake(crew, job, time: 0);

    /// <summary>From where the crew is now.</summary>
    public float FirstDriveHours(int crew, int job) => data.DriveHours(crew, job);

    /// <summary>Urgent work weighs as much as all customers together, which puts it first.</summary>
    private double OwnWeightOf(WorkableJobs work, int job) =>
        (Forest.PositionOf[job] == None ? work.Weight[job] : 0)
        + (work.Jobs[job].Urgent ? TotalWeight : 0)
        + (LeastShareOfMeanWeight * TotalWeight / work.Count);
}
