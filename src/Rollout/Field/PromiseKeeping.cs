using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Gives more weight to the customers of a set time, where that keeps it at little cost. It tries a few factors under
/// the ratio rule, on the same futures. The search then runs as it always does, with the weights that did best.
/// </summary>
internal sealed class PromiseKeeping
{
    /// <summary>For each customer, a missed time counts as so many more hours without power.</summary>
    private const double HoursForMiss = 2;

    /// <summary>The earliest that are at risk. The others have their turn in later decisions.</summary>
    private const int PromisesTried = 4;

    private const int Blocks = 4;

    private static readonly double[] Factors = [1.5, 3, 10];

    private readonly DecisionProblem problem;
    private readonly List<SetTime> setTimes;

    /// <summary>By job: the set time for which it comes sooner.</summary>
    private readonly Dictionary<int, Promise> keptBy = [];

    private PromiseKeeping(DecisionProblem problem)
    {
        this.problem = problem;
        var state = Work.State;
        setTimes =
        [
            .. from step in Work.Paths.Steps.Index()
            where !step.Item.IsStalled && step.Item.LastJob != WorkableJobs.None
            let loads = Work.Graph.Nodes[step.Item.Node].Loads
            from told in loads.GroupBy(load => state.ToldTo(load, ofModel: null).Promise)
            where told.Key is not null
            group (step.Index, (double)told.Count() / loads.Count) by told.Key into shares
            orderby shares.Key.BackBy
            select new SetTime(shares.Key, [.. shares]),
        ];
        Emphasis = [.. Work.Graph.Nodes.Select(_ => 1.0)];
    }

    /// <summary>By node of the outage graph: the factor on its weight.</summary>
    public double[] Emphasis { get; private set; }

    private WorkableJobs Work => problem.Work;

    /// <summary>Null where no set time is worth a change of weights.</summary>
    public static PromiseKeeping? For(DecisionProblem problem)
    {
        var state = problem.Work.State;
        var applies =
            state.Promises.All.Any(promise => promise.BackBy > state.KnownTime)
            && problem.Work.CrewCount is > 0 and <= RolloutKernel.MaxCrews
            && problem.KernelModel.Objective == Objective.Outage;
        var keeping = applies ? new PromiseKeeping(problem) : null;
        keeping?.Search();
        return keeping?.keptBy.Count > 0 ? keeping : null;
    }

    /// <summary>Empty for a job that is where it would have been.</summary>
    public string ReasonFor(int job) =>
        keptBy.TryGetValue(job, out var promise) ? $" It is put forward to keep the time set for {promise.Scope}." : "";

    private void Search()
    {
        var best = Try(Emphasis);
        var atRisk = setTimes.Where((_, index) => best.Missed[index] > 0).Take(PromisesTried).ToList();
        foreach (var setTime in atRisk)
        {
            var trials = Factors.Select(factor => Try(WithFactor(setTime, factor)));
            if (trials.MinBy(trial => trial.Cost) is { } better && better.Cost < best.Cost)
            {
                best = better;
                Emphasis = better.Emphasis;
                NoteJobsOf(setTime);
            }
        }
    }

    private double[] WithFactor(SetTime setTime, double factor)
    {
        var emphasis = Emphasis.ToArray();
        foreach (var (step, share) in setTime.Steps)
        {
            emphasis[Work.Paths.Steps[step].Node] += (factor - 1) * share;
        }

        return emphasis;
    }

    private void NoteJobsOf(SetTime setTime)
    {
        foreach (var (step, _) in setTime.Steps)
        {
            var job = Work.Paths.Steps[step].LastJob;
            while (job != WorkableJobs.None && keptBy.TryAdd(job, setTime.Promise))
            {
                job = Work.Parent[job];
            }
        }
    }

    private EmphasisOutcome Try(double[] emphasis)
    {
        var weights = Work.Expected.Weight.ToArray();
        foreach (var step in Work.Paths.Steps.Where(step => step.LastJob != WorkableJobs.None))
        {
            weights[step.LastJob] += (emphasis[step.Node] - 1) * step.Weight;
        }

        var ratios = new RatioOrder(Work, weights, problem.HoursWithDrives).GroupRatio;
        var policy = new BasePolicy(Work, ratios, RatioTravelRule.DriveWeight, JobPrecedence.Of(Work.State));
        var costs = new double[Blocks];
        var missed = new double[Blocks][];
        var data = problem.Data;
        problem.Kernels.Run(Blocks, data.StepsPerRollout * SampleBlock.Size, (kernel, block) =>
        {
            var poweredAt = new float[(problem.KernelModel.Sections.Length + 1) * SampleBlock.Size];
            var simulator = problem.SampleField(kernel, block);
            simulator.Run(policy, data.HeldJobs, data.Horizon);
            kernel.ScoreFinishTimes(simulator.Finishes, poweredAt);
            missed[block] = [.. setTimes.Select(setTime => WeightMissed(setTime, poweredAt))];
            var outage = Work.Paths.Steps.Index().Sum(step => step.Item.Weight * Mean(RowOf(step.Index, poweredAt)));
            costs[block] = outage + (HoursForMiss * missed[block].Sum());
        });
        double[] missedInAll = [.. setTimes.Select((_, each) => missed.Sum(row => row[each]))];
        return new EmphasisOutcome(emphasis, costs.Average(), missedInAll);
    }

    private static double Mean(ArraySegment<float> hours) => hours.Average(until => Math.Min(until, float.MaxValue));

    /// <summary>The mean, over a block of futures.</summary>
    private double WeightMissed(SetTime setTime, float[] poweredAt)
    {
        var allowed = (setTime.Promise.BackBy - Work.State.Now).TotalHours + DutyWindow.Tolerance;
        return setTime.Steps.Sum(each =>
            each.Share * Work.Paths.Steps[each.Step].Weight * RowOf(each.Step, poweredAt).Count(at => at > allowed)
        ) / SampleBlock.Size;
    }

    private ArraySegment<float> RowOf(int step, float[] poweredAt) =>
        new(poweredAt, problem.KernelModel.SectionOfStep[step] * SampleBlock.Size, SampleBlock.Size);

    /// <param name="Steps">Those of the supply paths whose loads are told it, with the share of them that are.</param>
    private sealed record SetTime(Promise Promise, List<(int Step, double Share)> Steps);

    /// <param name="Missed">By set time: above zero if it is missed in some future.</param>
    private sealed record EmphasisOutcome(double[] Emphasis, double Cost, double[] Missed);
}
