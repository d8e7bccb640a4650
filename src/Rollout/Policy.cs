using System.Collections.Immutable;
using System.Diagnostics;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Ranks a recovery's jobs. It sees the state and nothing else, so true repair durations cannot reach it.
/// The same state and options give the same ranking on any machine, and one policy may serve many threads.
/// </summary>
public sealed class Policy
{
    public const string Default = "adaptive";

    /// <summary>Raised whenever the same state and options would give another plan.</summary>
    public const string Engine = "5";

    private readonly PolicyOptions options;
    private readonly RankingAlgorithm algorithm;
    private readonly ImmutableSortedDictionary<string, string> described;

    /// <exception cref="InvalidInputException">The options do not make sense together.</exception>
    public Policy(PolicyOptions options)
    {
        PolicyOptionsValidator.Check(options);
        algorithm = options.Registry.Find(options.Name)!;
        this.options = options;
        described = options.Describe();
    }

    /// <summary>Those of the built-in policies.</summary>
    public static ImmutableArray<string> Names => PolicyRegistry.BuiltIn.Names;

    public string Name => options.Name;

    internal bool ProposesSwitching => SwitchingModeOf(algorithm) != SwitchingMode.None;

    /// <param name="hurry">Ends a search after its current round, with the best order so far.</param>
    /// <exception cref="InvalidInputException">This policy cannot plan such a recovery.</exception>
    public Ranking Rank(RecoveryState state, CancellationToken hurry = default) => Rank(state, algorithm, hurry);

    /// <summary>The <c>ratio</c> rule's ranking, for when this policy has failed or run out of time.</summary>
    public Ranking FallBack(RecoveryState state, string cause) =>
        Rank(state, RatioRule.Instance, CancellationToken.None) with
        {
            Fallback = cause,
        };

    /// <summary>
    /// When each load is likely to have power, given the jobs that crews hold in <paramref name="state"/>. It leaves
    /// half the cores to decisions.
    /// </summary>
    public Estimates Estimate(RecoveryState state)
    {
        using var problem = ProblemAsPlanned(state);
        return RestorationEstimator.Estimate(problem, problem.Work.CrewCount == 0 ? null : ForEstimates(problem));
    }

    /// <summary>The open jobs, under the switching that the plan in force proposes.</summary>
    internal WorkableJobs WorkAsPlanned(RecoveryState state, bool withHiddenDamage = false)
    {
        state = state.WithLearnedWork();
        var switching = SwitchingDecision.InForce(state, SwitchingModeOf(algorithm));
        var hidden = withHiddenDamage ? HiddenJobsOf(state, switching, algorithm) : null;
        return new WorkableJobs(state, switching?.Supply, switching?.Steps, hidden);
    }

    /// <summary>The open jobs, as if the steps that it would propose took no crew.</summary>
    internal WorkableJobs WorkBeforeAnyPlan(RecoveryState state)
    {
        state = state.WithLearnedWork();
        var switching = SwitchingDecision.Make(state, SwitchingModeOf(RatioRule.Instance));
        return new WorkableJobs(state, switching?.Supply, steps: null, HiddenJobsOf(state, switching, algorithm));
    }

    /// <summary>For simulations beside the planner's. It leaves half the cores to decisions.</summary>
    internal DecisionProblem ProblemAsPlanned(RecoveryState state) =>
        new(
            WorkAsPlanned(state, withHiddenDamage: true),
            options with { Threads = Math.Max(1, options.Threads / 2) },
            CancellationToken.None
        );

    internal EstimatePolicy ForEstimates(DecisionProblem problem) => algorithm.ForEstimates(problem);

    private Ranking Rank(RecoveryState state, RankingAlgorithm chooser, CancellationToken hurry)
    {
        var began = Stopwatch.GetTimestamp();
        state = state.WithLearnedWork();
        var switching = SwitchingDecision.Make(state, SwitchingModeOf(chooser));
        var hidden = HiddenJobsOf(state, switching, chooser);
        var work = new WorkableJobs(state, switching?.Supply, switching?.Steps, hidden);
        var keeping = chooser is AdaptivePolicy ? PromisesToKeep(work) : null;
        work = keeping is null ? work : work.Emphasized(keeping.Emphasis);
        using var problem = new DecisionProblem(work, options, hurry)
        {
            BestOrderWithSwitching = keeping is null ? switching?.BestOrder : null,
        };
        var choice = chooser.Choose(problem);
        var untilSwitchedIn = work.Graph.SwitchedIn.Sum(group => group.Loads.Customers * group.Hours);
        var forecast = (choice.CustomerHours ?? ForecastOf(chooser, choice, problem)) + untilSwitchedIn;

        // A reason tells of the damage that is known.
        var known = hidden is null ? work : new WorkableJobs(state, switching?.Supply, switching?.Steps);
        var served = new CustomersServedText(known, options.Engine, SwitchingModeOf(chooser) != SwitchingMode.None);
        string ReasonFor(ComponentId id, Func<ComponentId, string> describe) =>
            PatrolWork.Is(id)
                ? hidden?.Patrols.Find(patrol => patrol.Device == PatrolWork.DeviceOf(id))?.Reason ?? ""
                : $"{served.Of(known.JobNumbers[id], describe)} {choice.ReasonFor(work.JobNumbers[id])}".TrimEnd()
                    + keeping?.ReasonFor(work.JobNumbers[id]);

        return new Ranking(
            state.Epoch,
            chooser.Name,
            [.. choice.Order.Select(job => work.Jobs[job].Id).Where(id => PatrolWork.Is(id) || !PlanningTask.Is(id))],
            id => ReasonFor(id, other => other.Value),
            new Basis(state.Position, state.Now, options.Seed, choice.Rounds, options.Engine.Text(), described)
        )
        {
            WhyWithOthers = options.Engine >= EngineVersion.Three ? ReasonFor : null,
            Choices = choice.Pairs,
            Routes = choice.Routes is { } routes ? PlannedRoutes.ForPlan(work, routes) : null,
            GivesDrives = options.Engine >= EngineVersion.Two,
            StandingBy = choice.StandingBy,
            Switching = switching?.Steps is { } steps ? [.. steps, .. switching.Held] : null,
            PaysToMove = (crew, job) => problem.Ratio.PaysToMove(crew, job),
            Rollouts = choice.Rollouts,
            Forecast = new Forecast(forecast is { } hours && double.IsFinite(hours) ? Math.Round(hours, 3) : null),
            Patrols = hidden?.Patrols,
            Note = hidden?.Note is { } note ? $"{note} {choice.Note}".TrimEnd() : choice.Note,
            ElapsedMs = Math.Round(Stopwatch.GetElapsedTime(began).TotalMilliseconds, 3),
        };
    }

    private PromiseKeeping? PromisesToKeep(WorkableJobs work)
    {
        if (!work.State.Promises.All.Any())
        {
            return null;
        }

        using var problem = new DecisionProblem(work, options, CancellationToken.None);
        return PromiseKeeping.For(problem);
    }

    private static HiddenJobs? HiddenJobsOf(RecoveryState state, SwitchingDecision? switching, RankingAlgorithm chooser)
    {
        if (state.HiddenDamage is null || state.IsClosed)
        {
            return null;
        }

        var awaited = switching?.AwaitedPatrols ?? [];
        return new HiddenJobs(state, chooser.PatrolsFor(state, awaited), awaited);
    }

    private SwitchingMode SwitchingModeOf(RankingAlgorithm chooser) =>
        options.Switching && algorithm.Switching != SwitchingMode.None
            ? options.SwitchingMode ?? chooser.Switching
            : SwitchingMode.None;

    private static double? ForecastOf(RankingAlgorithm chooser, ChosenOrder choice, DecisionProblem problem)
    {
        if (problem.Work.Count == 0)
        {
            return 0;
        }

        return problem.Work.CrewCount == 0 || !problem.Options.Forecasts ? null : chooser.Forecast(problem, choice);
    }
}
