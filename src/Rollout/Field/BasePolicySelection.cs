using Recovery.Domain;

namespace Recovery.Rollout;

/// <param name="Rollouts">Those that were spent outside the race.</param>
/// <param name="Charged">What they took of the budget.</param>
/// <param name="Compared">Of the <paramref name="Candidates"/>.</param>
internal sealed record SelectedPolicy(BasePolicy Policy, long Rollouts, long Charged, int Compared, int Candidates);

/// <summary>Picks the base policy for rollouts in the field model, by racing a few.</summary>
internal static class BasePolicySelection
{
    /// <summary>Savings from fewer rollouts are noisier than the ratios that they would refine.</summary>
    private const long MinRolloutsForSavings = 256;

    private const long MaxRolloutsForSavings = 2048;

    // A drive also decides where the crew is for its next job, so it weighs several times its own length. How many
    // times differs from case to case, so each way to value jobs is tried with its own weights, and the race decides.
    private const float HighDriveWeightForBlend = 8;
    private const float LowDriveWeightForBlend = 4;
    private const float DriveWeightForSavings = 3;
    private const float DriveWeightWithPatrols = 5;

    /// <summary>How keen crews that can repair are to patrol. The fewer crews only patrol, the more it pays.</summary>
    private static readonly double[] FactorsOnPatrols = [0.35, 0.8];

    /// <summary>The best on futures of its own. If the budget cannot compare all, the last are left out.</summary>
    public static SelectedPolicy SelectBest(DecisionProblem problem, SuccessiveHalving race, long budget)
    {
        var work = problem.Work;
        Rule[] usual = work.HiddenJobs.Count == 0 ? [RatioRule.Instance, MostCustomersRule.Instance] : [];
        var rules = problem.BaseRules is [_, ..] named ? named : usual;
        var ratioOrder = problem.RatioWithDrives;
        var ratios = ratioOrder.GroupRatio;

        List<Valuation> valuations = [];
        var spent = 0L;

        // A budget that was set counts rollouts. Any other stands for time, of which the kernel's rollouts take less.
        var speedUp = Math.Max(1, problem.Data.StepsPerRollout / problem.KernelModel.StepsPerRollout);
        var perRollout = problem.Options.Budget is null ? speedUp : 1;
        var forSavings = Math.Min(MaxRolloutsForSavings, perRollout * budget / 2);
        if (work.HiddenJobs.Count > 0)
        {
            valuations.AddRange(ValuationsWithPatrols(work, ratios));
        }
        else if (work.CrewCount < work.Count && forSavings >= MinRolloutsForSavings)
        {
            // List scheduling knows no places, but it is many times faster and knows what each job is worth to the
            // objective.
            var search = OrderPolicyIteration.Run(problem, forSavings, _ => true);
            var ownSavings = work.All.Select(job => Math.Max(0, search.SavingOf(job)) / work.Jobs[job].CrewsNeeded);
            var savings = work.Prerequisites.WithBestFollower([.. ownSavings]);
            var blend = savings.Zip(ratios, (saving, ratio) => Math.Sqrt(saving * ratio)).ToArray();
            valuations.Add(new(blend, HighDriveWeightForBlend));
            valuations.Add(new(blend, LowDriveWeightForBlend));
            valuations.Add(new(savings, DriveWeightForSavings));
            spent = search.Rollouts;
        }

        if (rules.Contains(RatioRule.Instance))
        {
            valuations.Add(new(ratios, RatioTravelRule.DriveWeight));
        }

        if (work.Prerequisites.Any && work.HiddenJobs.Count == 0)
        {
            var freed = work.Prerequisites.WithAllFollowers(ratioOrder.OwnRatio, work.Hours);
            valuations.Add(new(freed, HighDriveWeightForBlend));
            valuations.Add(new(freed, DriveWeightForSavings));
        }

        var ofRules = rules.Select(rule => rule.AsBasePolicy(problem));
        BasePolicy[] candidates = [.. PoliciesOf(problem, valuations), .. ofRules];
        double CostOf(RolloutKernel kernel, int candidate, int _) =>
            problem.SimulateField(kernel, candidates[candidate], problem.HeldJobs).Cost;

        var charged = spent / perRollout;
        var compared = Math.Clamp(SuccessiveHalving.MostCandidates(budget - charged, margin: 0), 1, candidates.Length);
        var best = race.FindBest(compared, budget - charged, margin: 0, CostOf);
        return new SelectedPolicy(candidates[best], spent, charged, compared, candidates.Length);
    }

    /// <summary>One that does well in most cases, for where there is no time for a race.</summary>
    public static BasePolicy Usual(DecisionProblem problem) =>
        problem.Work.HiddenJobs.Count == 0
            ? RatioTravelRule.Instance.AsBasePolicy(problem)
            : PoliciesOf(problem, [.. ValuationsWithPatrols(problem.Work, problem.RatioWithDrives.GroupRatio)]).First();

    private static IEnumerable<Valuation> ValuationsWithPatrols(WorkableJobs work, double[] ratios) =>
        FactorsOnPatrols.Select(factor =>
            new Valuation(ExpectedWork.ValuesForCrews(work, ratios, factor), DriveWeightWithPatrols)
        );

    /// <summary>Where a skill is scarce, each valuation is tried with its jobs first and without.</summary>
    private static IEnumerable<BasePolicy> PoliciesOf(DecisionProblem problem, List<Valuation> valuations)
    {
        var usual = JobPrecedence.Of(problem.Work.State);
        JobPrecedence[] precedences = usual.HasScarceSkills ? [usual, JobPrecedence.UrgentOnly] : [usual];

        // With no drives, valuations that differ only in their drive weight are the same policy.
        var distinct = valuations.DistinctBy(each => (each.HourlyValues, each.DriveWeight * problem.TypicalDriveHours));
        return from valuation in distinct
               from precedence in precedences
               select new BasePolicy(problem.Work, valuation.HourlyValues, valuation.DriveWeight, precedence);
    }

    private sealed record Valuation(double[] HourlyValues, float DriveWeight);
}
