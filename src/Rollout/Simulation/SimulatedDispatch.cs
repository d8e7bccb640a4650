using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

/// <summary>Gives each free simulated crew its route's next job, or the one that the base policy values most.</summary>
internal sealed class SimulatedDispatch<T>
    where T : unmanaged, IFloatVector<T>
{
    private const int None = WorkableJobs.None;
    private const double Never = SimulatedWork.Never;

    /// <summary>The best by the straight line. Looking up every drive by road would take most of the time.</summary>
    private const int JobsTriedByRoad = 8;

    private readonly ProblemData data;
    private readonly SimulatedWork work;
    private readonly ReadyJobs<T>[] readyByKind;
    private readonly SimulatedRules rules;

    /// <summary>By job: a crew whose route has it, or none.</summary>
    private readonly int[] routedCrews;

    /// <summary>Jobs that have some of their crews, the oldest first. They come before all others.</summary>
    private readonly List<int> gathering;
    private readonly List<int> gatheringAtStart;
    private readonly IdleCrews idle;
    private BasePolicy policy = null!;

    public SimulatedDispatch(ProblemData data, SimulatedWork work)
    {
        this.data = data;
        this.work = work;
        var places = new int[data.Jobs.Length];
        readyByKind = [.. data.Eligibility.JobsOfKind.Select((_, kind) => new ReadyJobs<T>(data, kind, places))];
        rules = new SimulatedRules(data, work);
        routedCrews = new int[data.Jobs.Length];
        gathering = new(data.Crews.Length);
        gatheringAtStart = new(data.Crews.Length);
        idle = new IdleCrews(data, work, rules);
    }

    /// <summary>Once the crews have their first jobs, which are the same in every future.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Follow(BasePolicy basePolicy)
    {
        policy = basePolicy;
        gatheringAtStart.Clear();
        foreach (var ready in readyByKind)
        {
            ready.Follow(policy);
        }

        foreach (var job in policy.Queue)
        {
            ReadyOf(job).Enqueue(job, IsReady(job));
            if (IsGathering(job))
            {
                gatheringAtStart.Add(job);
            }
        }

        foreach (var ready in readyByKind)
        {
            ready.Save();
        }

        routedCrews.AsSpan().Fill(None);
        for (var crew = 0; crew < policy.Routes?.Length; crew++)
        {
            foreach (var job in policy.Routes[crew])
            {
                routedCrews[job] = crew;
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Begin()
    {
        foreach (var ready in readyByKind)
        {
            ready.Restore();
        }

        idle.Clear();
        gathering.Clear();
        gathering.AddRange(gatheringAtStart);
    }

    /// <summary>For a job that has lost a crew or a prerequisite.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Offer(int job)
    {
        if (IsReady(job))
        {
            ReadyOf(job).Add(job);
        }

        if (data.Jobs[job].CrewsNeeded > 1)
        {
            NoteGathering(job);
        }

        WakeCrewFor(job);
    }

    /// <summary>For a job that a crew takes, or that needs none after all.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Withdraw(int job)
    {
        if (IsReady(job))
        {
            ReadyOf(job).Remove(job);
        }
    }

    /// <returns>The job that the crew takes, or none.</returns>
    [MethodImpl(AggressiveOptimization)]
    public int GiveJobTo(int crew)
    {
        ref var state = ref work.Crews[crew];
        if (state.IsIdle)
        {
            idle.Remove(crew);
        }

        var job = work.IsOnDuty(crew) ? TakeJob(crew) : None;
        if (job == None)
        {
            idle.Wait(crew);
        }

        if (state.WokenFor is not None and var offered)
        {
            state.WokenFor = None;
            WakeCrewFor(offered);
        }

        return job;
    }

    [MethodImpl(AggressiveInlining)]
    private ReadyJobs<T> ReadyOf(int job) => readyByKind[data.Eligibility.KindOf[job]];

    [MethodImpl(AggressiveInlining)]
    private bool IsReady(int job) => work.Jobs[job] is { Prerequisites: 0, FirstCrew: None, IsDone: false };

    [MethodImpl(AggressiveInlining)]
    private bool IsGathering(int job) => work.Jobs[job] is { Prerequisites: 0, FirstCrew: not None, Missing: > 0 };

    private void NoteGathering(int job)
    {
        if (!IsGathering(job))
        {
            gathering.Remove(job);
        }
        else if (!gathering.Contains(job))
        {
            gathering.Add(job);
        }
    }

    /// <returns>None if there is nothing for it.</returns>
    [MethodImpl(AggressiveInlining)]
    private int TakeJob(int crew)
    {
        var job = gathering.Count > 0 ? OldestGathering(crew) : None;
        job = job == None && policy.Routes is not null ? NextOnRoute(crew) : job;
        if (job != None)
        {
            return Take(crew, job);
        }

        if (policy.KeepsToRoutes || Cheapest(crew, out var slot) is not { } ready)
        {
            return None;
        }

        // The vectors know skills and drives. Where a rarer rule has a say, each job is looked at.
        job = ready.JobIn(slot);
        var drive = data.Drives.Hours(work.Crews[crew].Site, job);
        var isPlain = work.Jobs[job].Missing == 1 && work.Now + drive <= work.Crews[crew].Duty.End;
        if (!isPlain || data.Eligibility.HasDeclined(crew, job, work.Now))
        {
            job = rules.CanTake(crew, job) ? job : BestAllowedJob(crew, Never);
            return job == None ? None : Take(crew, job);
        }

        work.SendAlone(crew, job, drive);
        ready.RemoveAt(slot);
        return job;
    }

    /// <summary>While it would wait for the job's other crews, a crew takes work that should be done by then.</summary>
    /// <returns>The job that it has taken.</returns>
    [MethodImpl(AggressiveOptimization)]
    private int Take(int crew, int job)
    {
        var meanwhile = work.Jobs[job].Missing > 1 ? BestAllowedJob(crew, rules.HoursUntilTeam(crew, job)) : None;
        job = meanwhile == None ? job : meanwhile;
        Withdraw(job);
        if (data.Jobs[job].CrewsNeeded == 1)
        {
            work.SendAlone(crew, job, work.DriveHours(crew, job));
            return job;
        }

        work.Join(crew, job, work.DriveHours(crew, job));
        var isWhole = work.Jobs[job].Missing <= 0;
        for (var member = isWhole ? crew : None; member != None; member = work.Crews[member].NextCrew)
        {
            work.SetOut(member);
        }

        work.Retime(job);
        NoteGathering(job);
        WakeCrewFor(job);
        return job;
    }

    [MethodImpl(AggressiveOptimization)]
    private void WakeCrewFor(int job)
    {
        if (idle.IsEmpty || !(IsReady(job) || IsGathering(job)))
        {
            return;
        }

        var routed = IsGathering(job) ? None : routedCrews[job];
        if (routed == None || !(idle.TryWake(routed, job) || policy.KeepsToRoutes))
        {
            idle.WakeNearest(job);
        }
    }

    private int OldestGathering(int crew)
    {
        foreach (var job in gathering)
        {
            if (rules.CanTake(crew, job))
            {
                return job;
            }
        }

        return None;
    }

    /// <summary>The first job of the crew's route that it can take now, unless urgent work comes before it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int NextOnRoute(int crew)
    {
        var route = policy.Routes![crew];
        ref var first = ref work.Crews[crew].PlaceInRoute;
        while (first < route.Length && work.Jobs[route[first]].IsDone)
        {
            first++;
        }

        foreach (var job in route.AsSpan(first))
        {
            if (IsReady(job) && rules.CanTake(crew, job))
            {
                var best = data.HasUrgentJobs && !data.Jobs[job].IsUrgent ? BestAllowedJob(crew, Never) : job;
                return data.Jobs[best].IsUrgent ? best : job;
            }
        }

        return None;
    }

    /// <summary>The window and the slot of the best job by skills and drives alone; null if it can do none.</summary>
    [MethodImpl(AggressiveInlining)]
    private ReadyJobs<T>? Cheapest(int crew, out int slot)
    {
        var site = work.Crews[crew].Site;
        var least = JobWindow.NoCost;
        ReadyJobs<T>? best = null;
        foreach (var kind in data.Eligibility.KindsOf[crew])
        {
            var ready = readyByKind[kind];
            var cost = ready.LeastCost(site);
            cost = data.Drives.IsByRoad ? LeastCostByRoad(ready, site, cost) : cost;
            if (cost < least)
            {
                best = ready;
                least = cost;
            }
        }

        slot = least & JobWindow.SlotBits;
        return best;
    }

    /// <param name="cost">The least by the straight line.</param>
    [MethodImpl(AggressiveOptimization)]
    private int LeastCostByRoad(ReadyJobs<T> ready, int site, int cost)
    {
        var least = JobWindow.NoCost;
        for (var tried = 0; tried < JobsTriedByRoad && cost < JobWindow.NoCost; tried++)
        {
            var slot = cost & JobWindow.SlotBits;
            var byRoad = policy.CostOf(ready.JobIn(slot), data.Drives.Hours(site, ready.JobIn(slot)));
            least = Math.Min(least, (BitConverter.SingleToInt32Bits(byRoad) & ~JobWindow.SlotBits) | slot);
            cost = ready.LeastCostWithout(slot);
        }

        return least;
    }

    /// <summary>The best in the windows; failing that, the first behind them.</summary>
    /// <param name="hoursToSpare">If it is finite, only jobs for one crew that take no longer count.</param>
    [MethodImpl(AggressiveOptimization)]
    private int BestAllowedJob(int crew, double hoursToSpare)
    {
        var site = work.Crews[crew].Site;
        var best = (Job: None, Cost: float.PositiveInfinity);
        var (from, to) = rules.DrivesRuledOut(crew, hoursToSpare);
        foreach (var kind in data.Eligibility.KindsOf[crew])
        {
            foreach (var job in readyByKind[kind].InWindowBut(site, from, to))
            {
                if (policy.CostsOfWork[job] < best.Cost)
                {
                    var cost = policy.CostOf(job, data.Drives.Hours(site, job));
                    var isBetter = cost < best.Cost && rules.Fits(crew, job, hoursToSpare) && rules.CanTake(crew, job);
                    best = isBetter ? (job, cost) : best;
                }
            }
        }

        return best.Job == None && hoursToSpare == Never ? FirstBehindWindows(crew) : best.Job;
    }

    private int FirstBehindWindows(int crew)
    {
        foreach (var kind in data.Eligibility.KindsOf[crew])
        {
            var ready = readyByKind[kind];
            for (var job = ready.WaitingAfter(None); job != None; job = ready.WaitingAfter(job))
            {
                if (rules.CanTake(crew, job))
                {
                    return job;
                }
            }
        }

        return None;
    }
}
