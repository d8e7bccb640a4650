namespace Recovery.Rollout;

/// <summary>
/// Searches the order of repairs together with the switching that each makes possible. An order is first judged as if
/// there were no limits, and its stages are searched only while it could still be the best.
/// </summary>
internal sealed class RepairOrderSearch
{
    /// <summary>Up to so many lots every order is tried. They have 720.</summary>
    private const int MaxLotsForAllOrders = 6;

    /// <summary>A few hundred milliseconds. See <see cref="RestorationStages.Steps"/>.</summary>
    private const long MaxSteps = 12_000_000;

    /// <summary>What scheduling one job costs, in those steps.</summary>
    private const int StepsPerJob = 4;

    private readonly RestorationStages stages;
    private readonly RepairSchedule schedule;
    private readonly int[][] jobsOfLot;
    private readonly double[] finishes;
    private readonly int[] byFinish;
    private readonly double fullPower;
    private double bestCost = double.PositiveInfinity;
    private long scheduled;

    /// <param name="jobsOfLot">By their numbers in the schedule. A lot with none is never repaired.</param>
    public RepairOrderSearch(RestorationStages stages, RepairSchedule schedule, int[][] jobsOfLot)
    {
        this.stages = stages;
        this.schedule = schedule;
        this.jobsOfLot = jobsOfLot;
        Best = [.. Enumerable.Range(0, jobsOfLot.Length).Where(lot => jobsOfLot[lot].Length > 0)];
        finishes = new double[Best.Length];
        byFinish = new int[Best.Length];
        fullPower = stages.PowerAtMost(Best.Aggregate(0u, (stage, lot) => stage | (1u << lot)));
    }

    /// <summary>
    /// The lots in the order in which crews should take them. At first it is the order of their numbers.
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
            foreach (var lot in Best)
            {
                for (var place = 0; place < Best.Length && MayGoOn; place++)
                {
                    isBetter |= Try(Moved(lot, place));
                }
            }
        }

        if (Best.Length <= MaxLotsForAllOrders)
        {
            TryAll([.. Best], 0);
            HasTriedAll = MayGoOn;
        }
    }

    /// <summary>The lots in the order in which their repairs end.</summary>
    public int[] BestByFinish()
    {
        Schedule(Best);
        return [.. byFinish];
    }

    private int[] Moved(int lot, int place)
    {
        var others = Array.FindAll(Best, other => other != lot);
        return [.. others[..place], lot, .. others[place..]];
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

    /// <summary>The hours for which just so many lots are repaired.</summary>
    private double HoursOfStage(int repaired) => finishes[repaired] - (repaired == 0 ? 0 : finishes[repaired - 1]);

    private void Schedule(int[] order)
    {
        schedule.Run([]);
        foreach (var (place, lot) in order.Index())
        {
            schedule.Continue(jobsOfLot[lot]);
            finishes[place] = jobsOfLot[lot].Max(job => schedule.Finishes[job]);
            byFinish[place] = lot;
            scheduled += jobsOfLot[lot].Length + schedule.Crews;
        }

        Array.Sort(finishes, byFinish);
    }
}
