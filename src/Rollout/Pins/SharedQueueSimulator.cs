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
    FieldModel fieldModel,
    WorkableJobs work,
    double driveHours,
    HashSet<ComponentId> heldBefore
) : FieldSimulator(fieldModel)
{
    private readonly double shareOnDuty = work.AvailableCrews.Average(crew =>
        (crew.Shift?.Hours ?? Shift.HoursInDay) / Shift.HoursInDay
    );

    /// <summary>For each set of skills, the times at which its crews are free.</summary>
    private readonly Dictionary<int, PriorityQueue<int, double>> free = fieldModel
        .Crews.Select(crew => crew.Skills)
        .Distinct()
        .ToDictionary(skills => skills, _ => new PriorityQueue<int, double>());

    public override void Run(BasePolicy basePolicy, ReadOnlySpan<int> first)
    {
        var queue = work.Prerequisites.First([.. basePolicy.Queue]).Except(first.ToArray()).ToArray();
        var earliest = new double[work.Count];
        Finishes.AsSpan().Fill(float.MaxValue);
        for (var future = 0; future < SampleBlock.Size; future++)
        {
            earliest.AsSpan().Clear();
            SendToFirstJobs(first, future, earliest);
            foreach (var job in queue)
            {
                var crews = FirstFreeFor(job);
                crews.TryDequeue(out var crew, out var time);
                var hours = driveHours + Work[(job * SampleBlock.Size) + future];
                var start = Math.Max(time, earliest[job]);
                var finish = heldBefore.Contains(work.Jobs[job].Id)
                    ? Field.Crews[crew].Shift.FinishFrom((float)start, (float)hours)
                    : start + (hours / shareOnDuty);
                crews.Enqueue(crew, time + (hours * work.Jobs[job].CrewsNeeded / shareOnDuty));
                Finish(job, future, finish, earliest);
            }
        }
    }

    private void SendToFirstJobs(ReadOnlySpan<int> first, int future, double[] earliest)
    {
        foreach (var crews in free.Values)
        {
            crews.Clear();
        }

        for (var crew = 0; crew < first.Length; crew++)
        {
            var job = first[crew];
            var shift = Field.Crews[crew].Shift;
            var time = shift.HoursUntilStart;
            if (job != WorkableJobs.None)
            {
                time = shift.TimeAfter(Field.DriveHours(crew, job) + Work[(job * SampleBlock.Size) + future]);
                Finish(job, future, time, earliest);
            }

            free[Field.Crews[crew].Skills].Enqueue(crew, time);
        }
    }

    private PriorityQueue<int, double> FirstFreeFor(int job)
    {
        var best = (Crews: free.Values.First(), Time: double.PositiveInfinity);
        foreach (var (skills, crews) in free)
        {
            if ((skills & Field.JobSkills[job]) != 0 && crews.TryPeek(out _, out var time) && time < best.Time)
            {
                best = (crews, time);
            }
        }

        return best.Crews;
    }

    private void Finish(int job, int future, double time, double[] earliest)
    {
        ref var finish = ref Finishes[(job * SampleBlock.Size) + future];
        finish = Math.Min(finish, (float)time);
        foreach (var follower in work.Prerequisites.FollowersOf(job))
        {
            earliest[follower] = Math.Max(earliest[follower], time);
        }
    }
}
