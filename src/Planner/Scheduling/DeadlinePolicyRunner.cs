using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>Neither the policy nor the <c>ratio</c> rule gave a ranking.</summary>
internal sealed record NoRanking(string Cause, Exception? Error);

/// <summary>
/// A policy that always answers in time: a search is hurried at half the deadline, and at the deadline the fallback
/// goes out.
/// </summary>
internal sealed class DeadlinePolicyRunner(
    Func<RecoveryState, CancellationToken, Ranking> rank,
    Func<RecoveryState, string, Ranking> fallBack,
    TimeSpan deadline
)
{
    /// <summary>
    /// A deadline that is too short for a search says nothing of the rule, which takes seconds in the largest cases.
    /// </summary>
    private static readonly TimeSpan MinFallbackTimeLimit = TimeSpan.FromSeconds(10);

    /// <param name="flooded">
    /// Hurries the search too: events have come in such numbers that its answer is stale already.
    /// </param>
    /// <returns>A <see cref="Ranking"/>, or <see cref="NoRanking"/>. It never throws.</returns>
    public async Task<object> RankAsync(RecoveryState state, CancellationToken flooded)
    {
        using var hurry = CancellationTokenSource.CreateLinkedTokenSource(flooded);
        hurry.CancelAfter(deadline / 2);
        var token = hurry.Token;
        var search = await RunAsync(() => rank(state, token), "The policy", deadline);
        await hurry.CancelAsync();
        if (search is not NoRanking failure)
        {
            return search;
        }

        var timeLimit = deadline > MinFallbackTimeLimit ? deadline : MinFallbackTimeLimit;
        var rule = await RunAsync(() => fallBack(state, failure.Cause), "The ratio rule", timeLimit);
        return rule is NoRanking second ? second with { Cause = $"{failure.Cause} {second.Cause}" } : rule;
    }

    private static async Task<object> RunAsync(Func<Ranking> decide, string name, TimeSpan timeLimit)
    {
        // A thread of its own keeps a long search from holding up the actors, which share the pool.
        var search = Task.Factory.StartNew(
            decide,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        await ((Task)search.WaitAsync(timeLimit, CancellationToken.None)).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding
        );
        if (search.IsCompletedSuccessfully)
        {
            return await search;
        }

        return search.Exception?.GetBaseException() is { } error
            ? new NoRanking($"{name} failed: {Words.Cut(error.Message, TextLimits.Reason)}", error)
            : new NoRanking($"{name} missed its deadline of {Words.Count(timeLimit.TotalSeconds, "second")}.", null);
    }
}
