using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The default policy: <see cref="OrderPolicyIteration"/> in the paper's model, and <see cref="FieldRollout"/> in any
/// other. A few jobs in the paper's model are solved exactly.
/// </summary>
internal sealed class AdaptivePolicy() : SearchPolicy(Policy.Default)
{
    /// <summary>Rollouts in a decision. For a town of 200 jobs they take some milliseconds.</summary>
    private const long DefaultBudget = 32_768;

    /// <summary>
    /// Shrinks that budget in a large case, to a few seconds. See <see cref="KernelModel.StepsPerRollout"/>.
    /// </summary>
    private const long MaxSteps = 80_000_000_000;

    /// <summary>
    /// Routes that are followed blindly may lose to the base policy, and still steer the real crews, whose routes are
    /// mended after each event. The share was chosen on generated cases other than those that are reported.
    /// </summary>
    private const double ShareOnBeatenRoutes = 1 / 3.0;

    /// <summary>
    /// With switching, each decision finds new ways to supply, and so reorders the work more than a base policy does.
    /// This noise on the jobs' values stands for that. It too was chosen on cases other than those that are reported.
    /// </summary>
    private const double NoiseWithSwitching = 0.5;

    /// <summary>Up to here the optimum takes no longer than a search.</summary>
    private const int MaxJobsToSolve = 12;

    public override SwitchingMode Switching => SwitchingMode.Joint;

    public override ChosenOrder Choose(DecisionProblem problem)
    {
        if (WhyNoSearch(problem) is { } cause)
        {
            return ChosenOrder.WithoutSearch(problem.BaseRules.FirstOrDefault(RatioRule.Instance), problem, cause);
        }

        if (problem.BestOrderWithSwitching is { } best && IsOrderAllThatMatters(problem))
        {
            var work = problem.Work;
            int[] order = [.. best.Select(job => work.JobNumbers[job]).Union(work.All)];
            return new ChosenOrder(order, _ =>
                "No other order of the repairs does better, with the switching that each allows."
            )
            {
                CustomerHours = problem.Forecast(BasePolicy.FromOrder(work, order), problem.JobsInPlan(order)),
            };
        }

        if (!problem.IsPaperModel)
        {
            return FieldRollout.Choose(problem);
        }

        var model = problem.KernelModel;
        if (IsWorthSolving(problem))
        {
            return Solve(problem);
        }

        var budget = problem.BudgetOr(DefaultBudget, MaxSteps / model.StepsPerRollout);
        var search = OrderPolicyIteration.Run(problem, budget, problem.MayContinue);
        return new ChosenOrder(search.OrderWithFewMoves, job => ReasonFor(model.Objective, search.SavingOf(job)))
        {
            Rollouts = search.Rollouts,
            Rounds = search.Rounds,
            CustomerHours = search.CustomerHours,
            Note = model.Note,
        };
    }

    /// <summary>
    /// Crews keep to the plan's routes in every future if those beat the base policy, and otherwise in some.
    /// </summary>
    public override EstimatePolicy ForEstimates(DecisionProblem problem)
    {
        var state = problem.Work.State;
        var reorders =
            state.Case.Network.HasSwitches
            && state.Settings.RepairTimes != RepairTimes.Fixed
            && problem.Work.HiddenJobs.Count == 0;
        var plain = base.ForEstimates(problem) with { Noise = reorders ? NoiseWithSwitching : 0 };
        var hasRoutes = problem.SeeksRoutes && state.Plan?.Routes is not null;
        if (!hasRoutes || RouteSearch.Begin(problem, problem.HeldJobs, plain.BasePolicy.Queue) is not { } search)
        {
            return plain;
        }

        var routes = search.StartingJobs;
        var keepsToRoutes = !problem.Work.HasWorkOrders;
        BasePolicy[] rivals = [plain.BasePolicy, plain.BasePolicy.OnRoutes(routes, keepsToRoutes)];
        double CostOf(RolloutKernel kernel, int rival, int _) =>
            problem.SimulateField(kernel, rivals[rival], problem.HeldJobs).Cost;
        var routesWin =
            problem
                .CreateFieldRace()
                .FindBest(rivals.Length, SuccessiveHalving.MinBudget(rivals.Length), margin: 0, CostOf) == 1;
        var shareIfBeaten = keepsToRoutes ? ShareOnBeatenRoutes : 0;
        return plain with
        {
            Routes = routes,
            KeepsToRoutes = keepsToRoutes,
            ShareOnRoutes = routesWin ? 1 : shareIfBeaten,
        };
    }

    /// <summary>Whoever sets a budget or a base policy asks for the search.</summary>
    private static bool IsWorthSolving(DecisionProblem problem) =>
        problem.Work.Count <= MaxJobsToSolve
        && problem.KernelModel.Objective != Objective.Benefit
        && !problem.Work.Graph.HasBackups
        && problem.Options is { Engine: >= EngineVersion.Five, Budget: null }
        && problem.BaseRules is [];

    private static ChosenOrder Solve(DecisionProblem problem)
    {
        var work = problem.Work;
        var model = problem.KernelModel;
        var solver = new ExactSolver(work);
        var customerHours = solver.Solve(model);

        // Of jobs that are equal but for rounding, the one under way keeps its crew.
        var order = problem.Ratio.Order.OrderByDescending(job =>
            (solver.SavingOf(job) * (work.IsHeld(job) ? 1 + 1e-9 : 1), work.IsHeld(job))
        );
        return new ChosenOrder(work.CommittedFirst([.. order]), job => ReasonFor(model.Objective, solver.SavingOf(job)))
        {
            CustomerHours = customerHours,
            Note = model.Note,
        };
    }

    /// <summary>Then the search over orders has left out nothing that a rollout would see.</summary>
    private static bool IsOrderAllThatMatters(DecisionProblem problem) =>
        problem.Work.State.Settings is { Objective: Objective.Outage, Preemption: false } settings
        && (settings.RepairTimes == RepairTimes.Fixed || problem.Work.AvailableCrews.Length == 1)
        && (settings.Travel.IsInstant || Array.TrueForAll(problem.Work.Jobs, job => job.Place is null))
        && !problem.Work.HasWorkOrders
        && problem.Work.State.Case.Network.IsPowerAlone
        && Array.TrueForAll(problem.Work.AvailableCrews, crew => Array.TrueForAll(problem.Work.Jobs, crew.MayTake));

    private static string? WhyNoSearch(DecisionProblem problem)
    {
        if (problem.Work.CrewCount == 0 || (problem.IsPaperModel && !problem.HasChoice))
        {
            return "there is no choice to make";
        }

        if (problem.Work.CrewCount > RolloutKernel.MaxCrews)
        {
            return $"there are more than {Words.Number(RolloutKernel.MaxCrews)} crews";
        }

        return problem.Options.Budget < SampleBlock.Size ? $"the budget is below {SampleBlock.Size} rollouts" : null;
    }

    private static string ReasonFor(Objective objective, double saving) =>
        objective switch
        {
            _ when saving <= 0 => "",
            Objective.Outage => $"An hour of work here now saves about {Words.Count(saving, "customer-hour")}.",
            Objective.Threshold =>
                $"An hour of work here now brings the threshold about {Words.Count(saving * 60, "minute")} nearer.",
            _ => $"An hour of work here now raises the benefit by about {Words.Count(saving, "customer")}.",
        };
}
