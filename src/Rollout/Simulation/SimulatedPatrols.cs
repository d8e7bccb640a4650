using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// What simulated crews learn of hidden damage. A job that does not exist in this future is done from the start, which
/// they cannot see: it waits for its patrol like the others. Once power gets to a sound zone, its customers' silence
/// shows that the patrol is needless.
/// </summary>
internal sealed class SimulatedPatrols(ProblemData data, SimulatedWork work)
{
    private const int None = WorkableJobs.None;

    private readonly Stack<int> frontier = new(data.Jobs.Length);
    private readonly int[] needless = new int[data.Jobs.Length];

    /// <summary>The hidden jobs that this future lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Absent()
    {
        var count = 0;
        foreach (var job in data.HiddenJobs)
        {
            needless[count] = job;
            count += work.TrueHoursLeft(job) == 0 ? 1 : 0;
        }

        return needless.AsSpan(0, count);
    }

    /// <summary>The patrols that are not begun, of the sound zones to which this job has brought power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> NeedlessAfter(int job)
    {
        for (var above = data.JobAbove[job]; above != None; above = data.JobAbove[above])
        {
            if (!work.Jobs[above].IsDone)
            {
                return [];
            }
        }

        var count = 0;
        frontier.Push(job);
        while (frontier.TryPop(out var powered))
        {
            var patrol = data.PatrolOf[powered];
            if (patrol != None && work.Jobs[patrol] is { IsDone: false, FirstCrew: None })
            {
                needless[count++] = patrol;
            }

            foreach (var next in data.JobsBelow[powered])
            {
                if (work.Jobs[next].IsDone)
                {
                    frontier.Push(next);
                }
            }
        }

        return needless.AsSpan(0, count);
    }
}
