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
        (this.options, described) = (options, options.Describe());
    }

    public static ImmutableArray<string> Names { get; } = [Default, .. PaperRollout.Names, .. Rule.Names, ExactPolicy.Name];

    public string Name => options.Name;

    /// <param name="hurry">Ends a search after its current round, with the best order so far.</param>
    /// <exception cref="InvalidInputException">This policy cannot plan such a recovery.</exception>
    public Ranking Rank(RecoveryState state, CancellationToken hurry = default) => Rank(state, Name, hurry);

    /// <summary>The <c>ratio</c> rule's ranking, for when this policy has failed or run out of time.</summary>
    public Ranking FallBack(RecoveryState state, string cause) => Rank(state, Rule.Ratio, CancellationToken.None) with { Fallback = cause };

    /// <summary>
    /// When each load is likely to have power, given the jobs that crews hold in <paramref name="state"/>. It leaves half the cores
    /// to decisions.
    /// </summary>
    public Estimates Estimate(RecoveryState state)
    {
        using var question = new Question(
            new Workload(state),
            options with
            {
                Threads = Math.Max(1, options.Threads / 2),
            },
            CancellationToken.None
        );
        return Estimator.Estimate(question, question.Work.Crews == 0 ? null : StandIn(question));
    }

    private Ranking Rank(RecoveryState state, string name, CancellationToken hurry)
    {
        var began = Stopwatch.GetTimestamp();
        var work = new Workload(state);
        using var question = new Question(work, options, hurry);
        var choice = name switch
        {
            AdaptiveRollout.Name => AdaptiveRollout.Choose(question),
            ExactPolicy.Name => ExactPolicy.Choose(question),
            _ when PaperRollout.Names.Contains(name) => PaperRollout.Choose(name, question),
            _ => Rule.Choose(name, question),
        };
        var forecast = choice.CustomerHours ?? ForecastOf(name, choice, question);
        return new Ranking(
            state.Epoch,
            name,
            [.. choice.Order.Select(job => work.Jobs[job].Id)],
            id => $"{Reasons.Serves(work, work.Numbers[id])} {choice.Why(work.Numbers[id])}".TrimEnd(),
            new Basis(state.Position, state.Now, options.Seed, choice.Rounds, Engine, described)
        )
        {
            Choices = choice.Pairs,
            PaysToMove = (crew, job) => question.Ratio.PaysToMove(crew, job),
            Rollouts = choice.Rollouts,
            Forecast = new Forecast(forecast is { } hours && double.IsFinite(hours) ? Math.Round(hours, 3) : null),
            Note = choice.Note,
            ElapsedMs = Math.Round(Stopwatch.GetElapsedTime(began).TotalMilliseconds, 3),
        };
    }

    private static double? ForecastOf(string name, Choice choice, Question question) =>
        question.Work.Count == 0 ? 0
        : question.Work.Crews == 0 ? null
        : !question.IsPaperModel ? question.Forecast(Guides.Of(Rule.Names.Contains(name) ? name : Rule.Ratio, question), question.Held)
        : question.Forecast(name == Rule.Random ? Rule.AsBase(name, question) : BaseOrder.Fixed(question.Work, choice.Order));

    /// <summary>How crews are likely to be sent from now on. The less a policy keeps to one order, the more it is shaken.</summary>
    private Func<Dice, Guide> StandIn(Question question)
    {
        var guide =
            Rule.Names.Contains(Name) || question.Work.Crews > AdaptiveRollout.MostCrews
                ? Guides.Of(Rule.Names.Contains(Name) ? Name : Rule.Ratio, question)
                : Guides.Best(question, question.FieldRace(), Math.Min(4096, 4_000_000_000 / question.Terrain.Steps)).Guide;
        var sigma =
            Name == Rule.Random ? 3
            : Rule.Names.Contains(Name) ? 0
            : SearchStrays;
        return dice => guide.Shaken(dice, sigma);
    }
}
