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
        var forecast = choice.CustomerHours ?? question.Forecast(name == Rule.Random ? Rule.AsBase(name, question) : BaseOrder.Fixed(work, choice.Order));
        var numbers = work.All.ToDictionary(job => work.Jobs[job].Id);
        return new Ranking(
            state.Epoch,
            name,
            [.. choice.Order.Select(job => work.Jobs[job].Id)],
            id => $"{Reasons.Serves(work, numbers[id])} {choice.Why(numbers[id])}".TrimEnd(),
            new Basis(state.Position, state.Now, options.Seed, choice.Rounds, Engine, described))
        {
            Rollouts = choice.Rollouts,
            Forecast = new Forecast(forecast is { } hours && double.IsFinite(hours) ? Math.Round(hours, 3) : null),
            Note = choice.Note,
            ElapsedMs = Math.Round(Stopwatch.GetElapsedTime(began).TotalMilliseconds, 3),
        };
    }
}
