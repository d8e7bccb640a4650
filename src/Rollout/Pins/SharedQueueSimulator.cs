using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// A coarse field, in which one change of orders has a smooth effect. Crews drive to their first jobs and rest as they
/// really would. After that they take jobs from one queue, each with the same drive, and work at the pace of the mean
/// shift. In the full field one pin changes who goes where for days, and in a large case that drowns its cost in noise.
/// </summary>
/// <param name="heldBefore">
/// The jobs that crews held before the change. One that is left is soon taken again, and is timed by a real shift.
/// </param>
internal sealed class SharedQueueSimulator(
    ProblemData data,
    WorkableJobs work,
    double driveHours,
    HashSet<ComponentId> heldBefore
) : Simulator(data)
{
    private readonly double shareOnDuty = work.AvailableCrews.Average(crew =>
        (crew.Shift?.Hours ?? Shift.HoursInDay) / Shift.HoursInDay
    );

    /// <summary>By crew: when it is free, with all others that can do the same kinds of job.</summary>
    private readonly PriorityQueue<int, double>[] queueOf = QueuesFor(data.Eligibility);

    /// <summary>One crew of each queue.</summary>
    private int[] Examples => field ??= [.. Enumerable.Range(0, queueOf.Length).DistinctBy(crew => queueOf[crew])];

    public override void Run(BasePolicy basePolicy, ReadOnlySpan<int> first)
    {
        var queue = work.Prerequisites.First([.. basePolicy.Queue]).Except(first.ToArray()).ToArray();
        var earliest = new double[work.Count];
        for (var future = 0; future < SampleBlock.Size; future++)
        {
            earliest.AsSpan().Clear();
            SendToFirstJobs(first, future, earliest);
            foreach (var job in queue)
            {
                var crews = FirstFreeFor(job);
                crews.TryDequeue(out var crew, out var time);
                var hours = driveHours + TrueHours[(job * SampleBlock.Size) + future];
                var start = Math.Max(time, earliest[job]);
                var finish = heldBefore.Contains(work.Jobs[job].Id)
                    ? Data.Crews[crew].Shift.FinishFrom((float)start, (float)hours)
                    : start + (hours / shareOnDuty);
                crews.Enqueue(crew, time + (hours * work.Jobs[job].CrewsNeeded / shareOnDuty));
                Finish(job, future, finish, earliest);
            }
        }
    }

    private void SendToFirstJobs(ReadOnlySpan<int> first, int future, double[] earliest)
    {
        Array.ForEach(Examples, crew => queueOf[crew].Clear());
        var sent = first.ToArray().Index().ToLookup(crew => crew.Item, crew => crew.Index);
        foreach (var crew in sent[WorkableJobs.None])
        {
            queueOf[crew].Enqueue(crew, Data.Crews[crew].Shift.HoursUntilStart);
        }

        foreach (var team in sent.Where(crews => crews.Key != WorkableJobs.None))
        {
            var hours = TrueHours[(team.Key * SampleBlock.Size) + future];
            float FinishOf(int crew) => Data.Crews[crew].Shift.TimeAfter(Data.DriveHours(crew, team.Key) + hours);

            // The work begins with the last crew that it needs.
            var finish = team.Select(FinishOf).Order().Take(work.Jobs[team.Key].CrewsNeeded).Last();
            Finish(team.Key, future, finish, earliest);
            foreach (var crew in team)
            {
                queueOf[crew].Enqueue(crew, finish);
            }
        }
    }

    private static PriorityQueue<int, double>[] QueuesFor(Eligibility eligibility)
    {
        var keys = Array.ConvertAll(eligibility.KindsOf, kinds => string.Join(' ', kinds));
        var queues = keys.Distinct().ToDictionary(key => key, _ => new PriorityQueue<int, double>());
        return Array.ConvertAll(keys, key => queues[key]);
    }

    private PriorityQueue<int, double> FirstFreeFor(int job)
    {
        var best = (Crews: queueOf[0], Time: double.PositiveInfinity);
        foreach (var crew in Examples)
        {
            var isAble = Data.Eligibility.IsAbleForKind(crew, Data.Eligibility.KindOf[job]);
            if (isAble && queueOf[crew].TryPeek(out _, out var time) && time < best.Time)
            {
                best = (queueOf[crew], time);
            }
        }

        return best.Crews;
    }

    private void Finish(int job, int future, double time, double[] earliest)
    {
        Finishes[(job * SampleBlock.Size) + future] = (float)time;
        foreach (var follower in work.Prerequisites.FollowersOf(job))
        {
            earliest[follower] = Math.Max(earliest[follower], time);
        }
    }
}
