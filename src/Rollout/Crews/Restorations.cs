namespace Recovery.Rollout;

/// <summary>How some futures go with one set of crews, which follow the usual base policy.</summary>
internal sealed class Restorations
{
    /// <summary>Absorbs the rounding of a sum of customers.</summary>
    private const double Rounding = 1e-9;

    private readonly RestorationCurves curves;

    /// <param name="poweredAt">For a section, the hours until it has power in each future. Null with no crew.</param>
    private Restorations(DecisionProblem problem, Func<int, float[]>? poweredAt, float[] lastRepairs)
    {
        var work = problem.Work;
        float[] Always(double hours) => Array.ConvertAll(lastRepairs, _ => (float)hours);
        var byRepairs =
            from step in work.Paths.Steps.Index()
            let hasJobs = step.Item.LastJob != WorkableJobs.None
            where step.Item.Customers > 0 && (poweredAt is not null || !hasJobs)
            let least = work.Graph.Nodes[step.Item.Node].NotBeforeHours
            let hours = hasJobs ? poweredAt!(problem.KernelModel.SectionOfStep[step.Index]) : Always(0)
            select (step.Item.Customers, Hours: Array.ConvertAll(hours, until => Math.Max(until, (float)least)));
        var repaired = byRepairs.ToList();
        List<(double Customers, float[] Hours)> loads =
        [
            .. repaired,
            .. work.Graph.SwitchedIn.Select(step => (step.Loads.Customers, Always(step.Hours))),
        ];
        curves = new RestorationCurves(loads, lastRepairs.Length);
        var left = work.Graph.CustomersOut - repaired.Sum(load => load.Customers);
        Unreached = left > Rounding * work.Graph.CustomersOut ? left : 0;
        CustomerHours = [.. lastRepairs.Select((_, future) => loads.Sum(load => load.Customers * load.Hours[future]))];
        LastRepairs = lastRepairs;
    }

    /// <summary>The customers whom these crews cannot restore.</summary>
    public double Unreached { get; }

    /// <summary>In each future, of the others.</summary>
    public double[] CustomerHours { get; }

    /// <summary>In each future, the hours until the work that they can do is done.</summary>
    public float[] LastRepairs { get; }

    /// <summary>Futures drawn from what the recovery knows.</summary>
    public static Restorations Sampled(WorkableJobs work, PolicyOptions options, int blocks)
    {
        using var problem = new DecisionProblem(work, options, CancellationToken.None);
        if (work.CrewCount == 0)
        {
            return new Restorations(problem, null, new float[blocks * SampleBlock.Size]);
        }

        var futures = new EstimateFutures(problem, new EstimatePolicy(BasePolicySelection.Usual(problem)), blocks);
        var lastRepairs = work.All.Select(futures.FinishesOf).Aggregate((one, other) => [.. one.Zip(other, Math.Max)]);
        return new Restorations(problem, futures.PoweredAt, lastRepairs);
    }

    /// <summary>One future. The base policy does not see its hours.</summary>
    /// <param name="trueHours">By job.</param>
    /// <param name="isUnlimited">Every job begins at once, with no drive. No number of crews does better.</param>
    public static Restorations Of(WorkableJobs work, PolicyOptions options, float[] trueHours, bool isUnlimited = false)
    {
        using var problem = new DecisionProblem(work, options with { Threads = 1 }, CancellationToken.None);
        if (work.CrewCount == 0)
        {
            return new Restorations(problem, null, [0]);
        }

        var poweredAt = new float[(problem.KernelModel.Sections.Length + 1) * SampleBlock.Size];
        var lastRepair = 0f;
        problem.Kernels.Run(1, 0, (kernel, _) =>
        {
            var simulator = kernel.SimulatorFor(problem.Data);
            foreach (var (job, hours) in trueHours.Index())
            {
                simulator.TrueHours[job * SampleBlock.Size] = hours;
            }

            if (!isUnlimited)
            {
                simulator.Run(BasePolicySelection.Usual(problem), problem.HeldJobs, work.Count, futures: 1);
            }

            var finishes = isUnlimited ? simulator.TrueHours : simulator.Finishes;
            kernel.ScoreFinishTimes(finishes, poweredAt);
            lastRepair = finishes.Max();
        });
        return new Restorations(problem, section => [poweredAt[section * SampleBlock.Size]], [lastRepair]);
    }

    /// <summary>In each future, the hours until at most so many customers are out. It may be infinite.</summary>
    public float[] HoursUntilOut(double customers)
    {
        var toRestore = ((curves.Customers + Unreached) * (1 - Rounding)) - customers;
        if (toRestore <= 0 || toRestore > curves.Customers)
        {
            return Array.ConvertAll(LastRepairs, _ => toRestore <= 0 ? 0 : float.PositiveInfinity);
        }

        return curves.HoursUntil(toRestore);
    }
}
