namespace Recovery.Rollout;

/// <summary>
/// Searches the order of repairs together with the switching that each makes possible. An order is first judged as if
/// there were no limits, and its stages are searched only while it could still be the best.
/// </summary>
internal sealed class RepairOrderSearch
{
    /// <summary>Up to so many batches every order is tried. They have 720.</summary>
    private const int MaxBatchesForAllOrders = 6;

    /// <summary>A few hundred milliseconds. See <see cref="RestorationStages.Steps"/>.</summary>
    private const long MaxSteps = 12_000_000;

    /// <summary>What scheduling one job costs, in those steps.</summary>
    private const int StepsPerJob = 20;

    private readonly RestorationStages stages;
    private readonly SwitchingProblem problem;
    private readonly int[][] jobsOfBatch;
    private readonly double[] finishes;
    private readonly int[] byFinish;
    private readonly double fullPower;
    private double bestCost = double.PositiveInfinity;
    private long scheduled;

    /// <param name="jobsOfBatch">By their numbers in the problem. A batch with none is never repaired.</param>
    public RepairOrderSearch(RestorationStages stages, SwitchingProblem problem, int[][] jobsOfBatch)
    {
        this.stages = stages;
        this.problem = problem;
        this.jobsOfBatch = jobsOfBatch;
        Best = [.. Enumerable.Range(0, jobsOfBatch.Length).Where(batch => jobsOfBatch[batch].Length > 0)];
        finishes = new double[Best.Length];
        byFinish = new int[Best.Length];
        fullPower = stages.PowerAtMost(Best.Aggregate(0u, (stage, batch) => stage | (1u << batch)));
    }

    /// <summary>
    /// The batches in the order in which crews should take them. At first it is the order of their numbers.
    /// </summary>
    public int[] Best { get; private set; }

    public bool HasTriedAll { get; private set; }

    private bool MayGoOn => stages.Steps + (scheduled * StepsPerJob) < MaxSteps;

    /// <param name="another">An order to begin from, beside the first.</param>
    public void Improve(IEnumerable<int> another)
    {
        Try(Best);
        Try([.. another.Where(Best.Contains)]);
        for (var isBetter = true; isBetter;)
        {
            isBetter = false;
            foreach (var batch in Best)
            {
                for (var place = 0; place < Best.Length && MayGoOn; place++)
                {
                    isBetter |= Try(Moved(batch, place));
                }
            }
        }

        if (Best.Length <= MaxBatchesForAllOrders)
        {
            TryAll([.. Best], 0);
            HasTriedAll = MayGoOn;
        }
    }

    /// <summary>The batches in the order in which their repairs end.</summary>
    public int[] BestByFinish()
    {
        Schedule(Best);
        return [.. byFinish];
    }

    private int[] Moved(int batch, int place)
    {
        var others = Array.FindAll(Best, other => other != batch);
        return [.. others[..place], batch, .. others[place..]];
    }

    private void TryAll(int[] order, int fixedCount)
    {
        if (fixedCount == order.Length && MayGoOn)
        {
            Try(order);
        }

        for (var place = fixedCount; place < order.Length; place++)
        {
            order.AsSpan(fixedCount..(place + 1)).Reverse();
            TryAll(order, fixedCount + 1);
            order.AsSpan(fixedCount..(place + 1)).Reverse();
        }
    }

    /// <returns>Is it the best so far?</returns>
    private bool Try(int[] order)
    {
        Schedule(order);
        var cost = 0.0;
        var stage = 0u;
        for (var place = 0; place < byFinish.Length; place++)
        {
            cost += (fullPower - stages.PowerAtMost(stage)) * HoursOfStage(place);
            stage |= 1u << byFinish[place];
        }

        stage = 0;
        for (var place = 1; place < byFinish.Length && IsBetter(cost); place++)
        {
            var next = stage | (1u << byFinish[place - 1]);
            var hoped = stages.PowerAtMost(next);
            cost += (hoped - stages.Search(next, stage)) * HoursOfStage(place);
            stage = next;
        }

        if (!IsBetter(cost))
        {
            return false;
        }

        Best = [.. order];
        bestCost = cost;
        return true;
    }

    private bool IsBetter(double cost) => cost + 1e-9 < bestCost;

    /// <summary>The hours for which just so many batches are repaired.</summary>
    private double HoursOfStage(int repaired) => finishes[repaired] - (repaired == 0 ? 0 : finishes[repaired - 1]);

    private void Schedule(int[] order)
    {
        int[] jobs = [.. order.SelectMany(batch => jobsOfBatch[batch]).Union(problem.OrderWithoutSwitching)];
        var schedule = problem.Schedule.Run(BasePolicy.StrictlyInOrder(jobs));
        scheduled += jobs.Length;
        foreach (var (place, batch) in order.Index())
        {
            finishes[place] = jobsOfBatch[batch].Max(schedule.FinishOf);
            byFinish[place] = batch;
        }

        Array.Sort(finishes, byFinish);
    }
}
