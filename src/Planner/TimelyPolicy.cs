using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// A policy that always answers in time: a search is hurried at half the deadline, and at the deadline the fallback goes out.
/// </summary>
internal sealed class TimelyPolicy(
    Func<RecoveryState, CancellationToken, Ranking> rank,
    Func<RecoveryState, string, Ranking> fallBack,
    TimeSpan deadline
)
{
    /// <param name="overtaken">Hurries the search too: events have come in such numbers that its answer is stale already.</param>
    public async Task<Ranking> RankAsync(RecoveryState state, CancellationToken overtaken)
    {
        using var hurry = CancellationTokenSource.CreateLinkedTokenSource(overtaken);
        hurry.CancelAfter(deadline / 2);
        var token = hurry.Token;

        // A thread of its own keeps a long search from holding up the actors, which share the pool.
        var search = Task.Factory.StartNew(
            () => rank(state, token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        await ((Task)search.WaitAsync(deadline, CancellationToken.None)).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding
        );
        await hurry.CancelAsync();
        return search.IsCompletedSuccessfully
            ? await search
            : fallBack(
                state,
                search.Exception?.GetBaseException() is { } error
                    ? $"The policy failed: {error.Message}"
                    : $"The policy missed its deadline of {Words.Count(deadline.TotalSeconds, "second")}."
            );
    }
}
