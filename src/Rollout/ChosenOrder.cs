using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>A policy's answer: its order of the workload's jobs.</summary>
/// <param name="ReasonFor">A sentence on why a job stands where it does; empty if there is none.</param>
internal sealed record ChosenOrder(int[] Order, Func<int, string> ReasonFor)
{
    /// <summary>The crews that are to take a new job, where the policy says who goes where.</summary>
    public ImmutableArray<(CrewId, ComponentId)>? Pairs { get; init; }

    /// <summary>
    /// For each available crew, the jobs that it is to do in order. Null where no routes were sought.
    /// </summary>
    public int[][]? Routes { get; init; }

    /// <inheritdoc cref="Ranking.StandingBy"/>
    public ImmutableHashSet<CrewId> StandingBy { get; init; } = [];

    public long Rollouts { get; init; }

    public int Rounds { get; init; }

    /// <summary>The forecast, where the search gave one.</summary>
    public double? CustomerHours { get; init; }

    public string? Note { get; init; }

    /// <summary>A rule's choice where a search was asked for.</summary>
    public static ChosenOrder WithoutSearch(Rule rule, DecisionProblem problem, string because) =>
        rule.Choose(problem) with
        {
            Note = $"No search ran, as {because}. This is the order of the {rule.Name} rule.",
        };
}
