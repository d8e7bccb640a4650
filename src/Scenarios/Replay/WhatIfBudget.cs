using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>
/// How much search a what-if gets. One with very many jobs gets less, and fewer decisions, or it would take hours.
/// </summary>
/// <param name="IsReduced">Is the budget below the policy's default, although the user set none?</param>
/// <param name="DecideMinutes">The least time between two decisions.</param>
internal sealed record WhatIfBudget(PolicyOptions Options, bool IsReduced, double DecideMinutes)
{
    // With these, a storm of 10,000 tickets and 500 crews takes about a minute.
    public const int ManyJobs = 2000;
    public const double ReducedDecideMinutes = 5;
    private const long ReducedRollouts = 128;

    /// <param name="decideMinutes">The user's; null for the default.</param>
    public static WhatIfBudget For(int jobs, PolicyOptions options, double? decideMinutes)
    {
        var isLarge = jobs > ManyJobs;
        var isReduced = isLarge && options is { Budget: null, Name: Policy.Default };
        return new WhatIfBudget(
            isReduced ? options with { Budget = ReducedRollouts } : options,
            isReduced,
            decideMinutes ?? (isLarge ? ReducedDecideMinutes : 0)
        );
    }
}
