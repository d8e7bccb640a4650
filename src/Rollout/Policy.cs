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
    public const string Default = AdaptiveRollout.Name;

    /// <summary>Raised whenever the same state and options would give another plan.</summary>
    public const string Engine = "1";

    /// <summary>
    /// How far a search strays from its guide, as the sigma of a factor on each job's worth. Set so that the bands are calibrated.
    /// </summary>
    private const double SearchStrays = 0.2;

    private readonly PolicyOptions options;
    private readonly ImmutableSortedDictionary<string, string> described;

    /// <exception cref="InvalidInputException">The options do not make sense together.</exception>
    public Policy(PolicyOptions options)
    {
        PolicyChecks.Check(options);
        this.options = options;
        described = options.Describe();
    }

    public static ImmutableArray<string> Names { get; } =
    [Default, .. PaperRollout.Names, .. Rule.Names, ExactPolicy.Name];

    public string Name => options.Name;

    /// <param name="hurry">Ends a search after its current round, with the best order so far.</param>
    /// <exception cref="InvalidInputException">This policy cannot plan such a recovery.</exception>
    public Ranking Rank(RecoveryState state, CancellationToken hurry = default) => Rank(state, Name, hurry);

    /// <summary>The <c>ratio</c> rule's ranking, for when this policy has failed or run out of time.</summary>
    public Ranking FallBack(RecoveryState state, string cause) =>
        Rank(state, Rule.Ratio, CancellationToken.None) with
        {
            Fallback = cause,
        };

    /// <summary>
    /// When each load is likely to have power, given the jobs that crews hold in <paramref name="state"/>. It leaves half the cores
    /// to decisions.
    /// </summary>
    public Estimates Estimate(RecoveryState state)
    {
        using var problem = new DecisionProblem(
            new Workload(state),
            options with
            {
                Threads = Math.Max(1, options.Threads / 2),
            },
            CancellationToken.None
        );
        return RestorationEstimator.Estimate(problem, problem.Work.CrewCount == 0 ? null : StandIn(problem));
    }

    private Ranking Rank(RecoveryState state, string name, CancellationToken hurry)
    {
        var began = Stopwatch.GetTimestamp();
        var work = new Workload(state);
        using var problem = new DecisionProblem(work, options, hurry);
        var choice = name switch
        {
            AdaptiveRollout.Name => AdaptiveRollout.Choose(problem),
            ExactPolicy.Name => ExactPolicy.Choose(problem),
            _ when PaperRollout.Names.Contains(name) => PaperRollout.Choose(name, problem),
            _ => Rule.Choose(name, problem),
        };
        var forecast = choice.CustomerHours ?? ForecastOf(name, choice, problem);
        return new Ranking(
            state.Epoch,
            name,
            [.. choice.Order.Select(job => work.Jobs[job].Id)],
            id =>
                $"{JobReasons.CustomersServed(work, work.JobNumbers[id])} {choice.ReasonFor(work.JobNumbers[id])}".TrimEnd(),
            new Basis(state.Position, state.Now, options.Seed, choice.Rounds, Engine, described)
        )
        {
            Choices = choice.Pairs,
            PaysToMove = (crew, job) => problem.Ratio.PaysToMove(crew, job),
            Rollouts = choice.Rollouts,
            Forecast = new Forecast(forecast is { } hours && double.IsFinite(hours) ? Math.Round(hours, 3) : null),
            Note = choice.Note,
            ElapsedMs = Math.Round(Stopwatch.GetElapsedTime(began).TotalMilliseconds, 3),
        };
    }

    private static double? ForecastOf(string name, PolicyChoice choice, DecisionProblem problem)
    {
        if (problem.Work.Count == 0)
        {
            return 0;
        }

        if (problem.Work.CrewCount == 0)
        {
            return null;
        }

        if (!problem.IsPaperModel)
        {
            return problem.Forecast(
                BasePolicySelection.Of(Rule.Names.Contains(name) ? name : Rule.Ratio, problem),
                problem.HeldJobs
            );
        }

        return problem.Forecast(
            name == Rule.Random ? Rule.AsBase(name, problem) : BaseOrder.Fixed(problem.Work, choice.Order)
        );
    }

    /// <summary>How crews are likely to be sent from now on. The less a policy keeps to one order, the more it is shaken.</summary>
    private Func<Dice, BasePolicy> StandIn(DecisionProblem problem)
    {
        var basePolicy =
            Rule.Names.Contains(Name) || problem.Work.CrewCount > AdaptiveRollout.MaxCrews
                ? BasePolicySelection.Of(Rule.Names.Contains(Name) ? Name : Rule.Ratio, problem)
                : BasePolicySelection
                    .SelectBest(
                        problem,
                        problem.CreateFieldRace(),
                        Math.Min(4096, 4_000_000_000 / problem.FieldModel.StepsPerRollout)
                    )
                    .Guide;
        var sigma =
            Name == Rule.Random ? 3
            : Rule.Names.Contains(Name) ? 0
            : SearchStrays;
        return dice => basePolicy.Perturbed(dice, sigma);
    }
}
