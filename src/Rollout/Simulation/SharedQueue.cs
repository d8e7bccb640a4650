using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// The cheap value of the work beyond a rollout's horizon. Crews take what is left from one queue, each job with the
/// same drive. Those on duty stand for all, and work round the clock at the pace of the mean shift. A change of orders
/// then has a smooth effect. In the full field it changes who goes where for days, and that noise can drown its cost.
/// </summary>
internal sealed class SharedQueue
{
    private const int Futures = SampleBlock.Size;

    private readonly ProblemData data;
    private readonly float[] finishes;
    private readonly CrewPool[] pools;
    private readonly CrewPool[][] poolsOfKind;

    /// <summary>For each queue that has been used, the same with each job after those that it waits for.</summary>
    private readonly Dictionary<int[], int[]> orders = [];

    /// <param name="finishes">A row of futures for each job. One that is left has its hours of work, negated.</param>
    public SharedQueue(ProblemData data, float[] finishes)
    {
        this.data = data;
        this.finishes = finishes;
        var eligibility = data.Eligibility;
        pools =
        [
            .. Enumerable
                .Range(0, data.Crews.Length)
                .GroupBy(crew => string.Join(' ', eligibility.KindsOf[crew]))
                .Select(crews => new CrewPool([.. crews], crews.Sum(crew => data.Crews[crew].Shift.ShareOfDay))),
        ];

        // No crew is able only where the job's holder is, and has left it.
        CrewPool[] AbleFor(int kind) =>
            Array.FindAll(pools, pool => eligibility.IsAbleForKind(pool.Crews[0], kind)) is [_, ..] able ? able : pools;
        poolsOfKind = [.. eligibility.JobsOfKind.Select((_, kind) => AbleFor(kind))];
    }

    /// <summary>Takes over a future at its horizon. With no crew at all, no job ever ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void TakeOver(SimulatedWork work, int future)
    {
        for (var job = 0; job < work.Jobs.Length; job++)
        {
            var ifLeft = pools.Length == 0 ? SimulatedWork.Never : -work.TrueHoursLeft(job);
            var value = work.Jobs[job].IsDone ? work.Jobs[job].FinishAt : ifLeft;
            finishes[(job * Futures) + future] = (float)value;
        }

        foreach (var pool in pools)
        {
            var onDuty = 0;
            foreach (var crew in pool.Crews)
            {
                onDuty += work.IsOnDuty(crew) ? 1 : 0;
            }

            pool.Stretches[future] = (onDuty == 0 ? pool.Crews.Length : onDuty) / pool.MeanOnDuty;
            for (var member = 0; member < pool.Crews.Length; member++)
            {
                var crew = pool.Crews[member];
                var freeAt = FinishPresentJob(work, crew, pool.Stretches[future], future);
                pool.SetFree(future, member, onDuty == 0 || work.IsOnDuty(crew) ? freeAt : SimulatedWork.Never);
            }
        }
    }

    /// <summary>Ends the jobs that are left, in all futures at once, so that each row is read only once.</summary>
    /// <param name="queue">Every job, the best first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(int[] queue)
    {
        if (!orders.TryGetValue(queue, out var order))
        {
            order = data.Prerequisites.First(queue);
            orders[queue] = order;
        }

        foreach (var job in order)
        {
            var row = finishes.AsSpan(job * Futures, Futures);
            var able = poolsOfKind[data.Eligibility.KindOf[job]];
            var prerequisites = data.Prerequisites.Of(job);
            for (var future = 0; future < row.Length; future++)
            {
                if (float.IsNegative(row[future]))
                {
                    var pool = FirstFreeOf(able, future);
                    var hours = (data.UsualDriveHours - row[future]) * pool.Stretches[future];
                    var start = pool.Take(future, hours * data.Jobs[job].CrewsNeeded);
                    start = double.MaxNative(start, data.Prerequisites.EarliestStarts[job]);
                    foreach (var first in prerequisites)
                    {
                        start = double.MaxNative(start, finishes[(first * Futures) + future]);
                    }

                    row[future] = (float)(start + hours);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static CrewPool FirstFreeOf(CrewPool[] pools, int future)
    {
        var first = pools[0];
        for (var index = 1; index < pools.Length; index++)
        {
            first = pools[index].FirstFreeAt(future) < first.FirstFreeAt(future) ? pools[index] : first;
        }

        return first;
    }

    /// <returns>When the crew is free. A job that lacks crews stays in the queue.</returns>
    private double FinishPresentJob(SimulatedWork work, int crew, double stretch, int future)
    {
        var job = work.Crews[crew].Job;
        if (job == WorkableJobs.None || work.Jobs[job].WorkFrom == SimulatedWork.Never)
        {
            return Math.Max(work.Now, work.DutyOf(crew).Start);
        }

        var from = Math.Max(work.Now, work.Jobs[job].WorkFrom);
        var hours = work.Jobs[job].FinishAt - from;
        var mayHandOver = data.Settings.Handover && !work.Crews[crew].IsPinned;
        var finish = mayHandOver ? from + (hours * stretch) : work.DutyOf(crew).Finish(from, hours);
        finishes[(job * Futures) + future] = (float)finish;
        return finish;
    }

    /// <summary>Crews that can do the same kinds of job, and when each is free in each future.</summary>
    private sealed class CrewPool(int[] crews, double meanOnDuty)
    {
        private readonly EventQueue[] queues =
        [
            .. Enumerable.Range(0, Futures).Select(_ => new EventQueue(crews.Length)),
        ];

        public int[] Crews => crews;

        /// <summary>Over a day.</summary>
        public double MeanOnDuty => meanOnDuty;

        /// <summary>By future: the hours that pass for each hour of work.</summary>
        public double[] Stretches { get; } = new double[Futures];

        public double FirstFreeAt(int future) => queues[future].NextTime;

        /// <param name="member">A place in <see cref="Crews"/>.</param>
        public void SetFree(int future, int member, double time) => queues[future].Set(member, time);

        /// <summary>Keeps the first free crew busy for so many hours, and gives the time at which it begins.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Take(int future, double hours)
        {
            var queue = queues[future];
            var start = queue.NextTime;
            queue.Set(queue.NextCrew(), start + hours);
            return start;
        }
    }
}
