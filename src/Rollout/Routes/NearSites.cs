using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// The jobs and crews nearest to each site, found when they are first asked for. A move that joins far sites seldom
/// pays, so most moves are drawn from these.
/// </summary>
internal sealed class NearSites(RouteModel model)
{
    private const int JobsListed = 16;
    private const int CrewsListed = 6;

    /// <summary>
    /// With more sites, the straight line says which are near, since all pairs by road take too long.
    /// </summary>
    private const int MaxSitesByRoad = 1000;

    private readonly int[]?[] jobs = new int[]?[model.Drives.Points.Length];
    private readonly int[]?[] crews = new int[]?[model.JobCount];

    /// <summary>The nearest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] JobsNear(int site) => jobs[site] ??= Nearest(site, 0, model.JobCount, JobsListed);

    /// <summary>By where they are now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] CrewsNear(int job) => crews[job] ??= Nearest(job, model.JobCount, model.Crews.Length, CrewsListed);

    /// <summary>
    /// Of a range of sites, by their numbers within it. Each site begins its search elsewhere, so that many crews in
    /// one yard are all near some job.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Nearest(int site, int first, int count, int wanted)
    {
        var points = model.Drives.Points;
        var isByRoad = points.Length <= MaxSitesByRoad;
        Span<(float Hours, int Number)> best = stackalloc (float, int)[wanted];
        var found = 0;
        var here = points[site];
        var toBeat = float.PositiveInfinity;
        var number = site % count;
        for (var tried = 0; tried < count; tried++)
        {
            number = number + 1 == count ? 0 : number + 1;
            var other = first + number;
            var hours = isByRoad ? model.Drives.Hours(other, site) : points[other].HoursTo(here);
            if (hours >= toBeat || other == site)
            {
                continue;
            }

            found = Math.Min(found + 1, wanted);
            var place = found - 1;
            for (; place > 0 && best[place - 1].Hours > hours; place--)
            {
                best[place] = best[place - 1];
            }

            best[place] = (hours, number);
            toBeat = found == wanted ? best[^1].Hours : toBeat;
        }

        return Array.ConvertAll(best[..found].ToArray(), near => near.Number);
    }
}
