using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// The simulated crews that were on duty and found nothing to do. A job that becomes ready wakes one of them, since
/// waking all would take most of the time at the end of a large storm.
/// </summary>
internal sealed class IdleCrews(ProblemData data, SimulatedWork work, SimulatedRules rules)
{
    /// <summary>A job goes to the nearest of so many.</summary>
    private const int CrewsCompared = 16;

    private readonly List<int> crews = new(data.Crews.Length);

    public bool IsEmpty => crews.Count == 0;

    public void Clear() => crews.Clear();

    /// <summary>The crew looks again when its duty begins or a refusal runs out, unless it is woken before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Wait(int crew)
    {
        if (!work.IsOnDuty(crew))
        {
            work.WakeFree(crew, work.DutyOf(crew).Start);
            return;
        }

        work.Crews[crew].IsIdle = true;
        crews.Add(crew);
        var restedAt = work.Crews[crew].RestedAt;
        var nextDuty = Math.Min(work.DutyOf(crew).NextStart, restedAt > work.Now ? restedAt : SimulatedWork.Never);
        work.WakeFree(crew, Math.Min(nextDuty, data.Eligibility.NextRefusalEnd(crew, work.Now)));
    }

    public void Remove(int crew)
    {
        work.Crews[crew].IsIdle = false;
        crews.RemoveAt(crews.LastIndexOf(crew));
    }

    /// <returns>False unless the crew is idle, and can take the job.</returns>
    public bool TryWake(int crew, int job)
    {
        var isAble = work.Crews[crew].IsIdle && work.IsOnDuty(crew) && rules.CanTake(crew, job);
        if (isAble)
        {
            Wake(crew, job);
        }

        return isAble;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WakeNearest(int job)
    {
        var nearest = (Crew: WorkableJobs.None, Hours: SimulatedWork.Never);
        var compared = 0;
        for (var index = crews.Count - 1; index >= 0 && compared < CrewsCompared; index--)
        {
            var crew = crews[index];
            if (work.IsOnDuty(crew) && rules.CanTake(crew, job))
            {
                var hours = work.DriveHours(crew, job);
                nearest = hours < nearest.Hours ? (crew, hours) : nearest;
                compared++;
            }
        }

        if (nearest.Crew != WorkableJobs.None)
        {
            Wake(nearest.Crew, job);
        }
    }

    private void Wake(int crew, int job)
    {
        Remove(crew);
        work.Crews[crew].WokenFor = job;
        work.WakeFree(crew, work.Now);
    }
}
