using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Rollout;
using Recovery.Runtime;

namespace Recovery.Planner;

/// <summary>What the planners run with, and the callbacks by which they report.</summary>
/// <param name="Stored">
/// Told, on the actor's thread, of each recovery whose journal has grown or has been read again.
/// </param>
public sealed record PlannerSettings(Policy Policy, Action<RecoveryId> Stored, ILogger Logger)
{
    public static TimeSpan DefaultDeadline { get; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a decision may take before the <c>ratio</c> rule's plan goes out in its place.</summary>
    public TimeSpan Deadline { get; init; } = DefaultDeadline;

    public TimeSpan AllowedSkew { get; init; } = WallClock.DefaultSkew;

    /// <summary>
    /// The least time between two estimates. Large ones wait longer, which bounds the bytes stored a second.
    /// </summary>
    public TimeSpan BetweenEstimates { get; init; } = TimeSpan.FromSeconds(2);

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Told of each stored plan, with how long the oldest event that it answers has waited for it.</summary>
    public Action<Plan, TimeSpan?> Planned { get; init; } = (_, _) => { };

    /// <summary>Told of each recovery's state once it has been read from its snapshot and journal.</summary>
    public Action<RecoveryState> Resumed { get; init; } = _ => { };

    /// <summary>
    /// In a cluster: told when this node has become the owner of a recovery, and has stored a plan that no earlier
    /// owner's can outrank.
    /// </summary>
    public Action<RecoveryId> TookOver { get; init; } = _ => { };

    /// <summary>In a cluster: told when this node no longer owns a recovery.</summary>
    public Action<RecoveryId> Left { get; init; } = _ => { };

    /// <summary>Told of every vehicle's position, also of those that are not stored.</summary>
    internal Action<RecoveryId, IReadOnlyList<CrewPosition>> Located { get; init; } = (_, _) => { };

    /// <summary>Asked whenever a planner has read its journal, before it writes. Null on a single node.</summary>
    internal Func<Task<bool>>? ConfirmOwnership { get; init; }

    /// <summary>
    /// Estimates are made one at a time, so that those of many recoveries never crowd out their plans.
    /// </summary>
    internal TaskScheduler EstimateScheduler { get; } = new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler;

    internal IdleTimes Idle { get; init; } = IdleTimes.Default;

    /// <summary>
    /// How soon a decision is tried again when crews only hold their jobs. An event brings it sooner.
    /// </summary>
    internal TimeSpan RetryInterval { get; init; } = TimeSpan.FromSeconds(10);

    internal PlannerHealth Health { get; init; } = new();

    /// <summary>Stands in for the policy's search, so that a test can hold it up or break it.</summary>
    internal Func<RecoveryState, CancellationToken, Ranking>? Rank { get; init; }

    /// <summary>Stands in for the <c>ratio</c> rule, likewise.</summary>
    internal Func<RecoveryState, string, Ranking>? FallBack { get; init; }

    /// <summary>Stands in for the policy's estimates, likewise.</summary>
    internal Func<RecoveryState, Estimates>? Estimate { get; init; }
}
