using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>A crew at a job. The stops of one job stand together.</summary>
/// <param name="Team">In the first of them, how many they are; zero in the others.</param>
internal readonly record struct Stop(int Crew, int Job, int Team);

/// <summary>
/// Puts the visits of all routes in an order in which they can be timed: each job after those that it waits for, and
/// after its crews' earlier visits. That order is the same in every future.
/// </summary>
internal sealed class VisitSchedule(RouteModel model)
{
    private const int None = WorkableJobs.None;

    private readonly Stop[] stops = new Stop[model.JobOf.Length];
    private readonly int[] positions = new int[model.Crews.Length];
    private readonly int[] movable = new int[model.Crews.Length];
    private readonly int[] nextAtJob = new int[model.Crews.Length];
    private readonly int[] firstAtJob = new int[model.JobCount];

    /// <summary>For each job, the crews and the earlier jobs that it still waits for.</summary>
    private readonly int[] awaited = new int[model.JobCount];
    private readonly int[] awaitedAtFirst =
    [
        .. model.CrewsNeeded.Select((crews, job) => crews + model.Prerequisites.CountOf(job)),
    ];

    private readonly int[] ready = new int[model.JobCount];

    /// <returns>Empty if crews would wait for each other for ever.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Stop> Of(Route[] routes)
    {
        awaitedAtFirst.CopyTo(awaited, 0);
        positions.AsSpan().Clear();
        firstAtJob.AsSpan().Fill(None);
        var readyCount = 0;
        var count = 0;
        foreach (var route in routes)
        {
            Arrive(route, ref readyCount);
        }

        while (readyCount > 0)
        {
            var job = ready[--readyCount];
            var team = 0;
            for (var crew = firstAtJob[job]; crew != None; crew = nextAtJob[crew])
            {
                stops[count++] = new Stop(crew, job, team == 0 ? model.CrewsNeeded[job] : 0);
                movable[team++] = crew;
            }

            foreach (var follower in model.Prerequisites.FollowersOf(job))
            {
                CountDown(follower, ref readyCount);
            }

            foreach (var crew in movable.AsSpan(0, team))
            {
                Arrive(routes[crew], ref readyCount);
            }
        }

        return count == stops.Length ? stops : [];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(Route route, ref int readyCount)
    {
        var crew = route.Crew;
        if (positions[crew] < route.Count)
        {
            var job = model.JobOf[route.Visits[positions[crew]++]];
            nextAtJob[crew] = firstAtJob[job];
            firstAtJob[job] = crew;
            CountDown(job, ref readyCount);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountDown(int job, ref int readyCount)
    {
        awaited[job]--;
        if (awaited[job] == 0)
        {
            ready[readyCount++] = job;
        }
    }
}
