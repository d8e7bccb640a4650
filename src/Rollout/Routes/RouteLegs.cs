using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>A drive, and the job at its end.</summary>
internal record struct Leg(int Job, float DriveHours, float Weight);

/// <summary>
/// Looks up what is the same in every future. Doing that in a loop of its own leaves the vector loop its registers.
/// </summary>
internal sealed class RouteLegs
{
    /// <summary>A larger table of all drives would not stay in the processor's cache.</summary>
    private const int MaxSitesInTable = 400;

    private readonly RouteModel model;

    /// <summary>A row of jobs for each site; null where there are too many, or a job has no place.</summary>
    private readonly float[]? driveHours;

    public RouteLegs(RouteModel model)
    {
        this.model = model;
        var points = model.Drives.Points;
        if (points.Length > MaxSitesInTable || points.Take(model.JobCount).Any(point => point.IsKnown == 0))
        {
            return;
        }

        driveHours = new float[points.Length * model.JobCount];
        for (var site = 0; site < points.Length; site++)
        {
            var row = driveHours.AsSpan(site * model.JobCount, model.JobCount);
            for (var job = 0; job < row.Length; job++)
            {
                row[job] =
                    site < row.Length ? model.Drives.Hours(site, job) : model.FirstDriveHours(site - row.Length, job);
            }
        }
    }

    /// <summary>The legs of a route from its first change on. None of them may be a team's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void List(Route route, Span<Leg> legs)
    {
        if (driveHours is not { } hours)
        {
            WorkOut(route, legs);
            return;
        }

        var weights = model.OwnWeight;
        var jobs = route.Visits.Slice(route.FirstChange, legs.Length);
        var site = route.FirstChange == 0 ? model.Crews[route.Crew].Site : model.JobBeforeChange(route);
        for (var index = 0; index < legs.Length; index++)
        {
            var job = jobs[index];
            legs[index] = new Leg(job, hours[(site * weights.Length) + job], weights[job]);
            site = job;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WorkOut(Route route, Span<Leg> legs)
    {
        var drives = model.Drives;
        var visits = route.Visits;
        var site = model.Crews[route.Crew].Site;
        foreach (var visit in visits[..route.FirstChange])
        {
            site = drives.SiteAfter(site, model.JobOf[visit]);
        }

        for (var position = route.FirstChange; position < visits.Length; position++)
        {
            var job = visits[position];
            var hours = position == 0 ? model.FirstDriveHours(route.Crew, job) : drives.Hours(site, job);
            legs[position - route.FirstChange] = new Leg(job, hours, model.OwnWeight[job]);
            site = drives.SiteAfter(site, job);
        }
    }
}
