using Akka.Actor;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Planner;

/// <param name="Stored">Told, on the actor's thread, of each recovery whose journal has grown or has been read again.</param>
public sealed record PlannerSettings(Policy Policy, Action<RecoveryId> Stored, ILogger Logger)
{
    public static TimeSpan DefaultDeadline { get; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a decision may take before the <c>ratio</c> rule's plan goes out in its place.</summary>
    public TimeSpan Deadline { get; init; } = DefaultDeadline;

    public TimeSpan AllowedSkew { get; init; } = WallClock.DefaultSkew;

    /// <summary>The least time between two estimates. Large ones wait longer, which bounds the bytes stored a second.</summary>
    public TimeSpan BetweenEstimates { get; init; } = TimeSpan.FromSeconds(2);

    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Told of each stored plan, with how long the oldest event that it answers has waited for it.</summary>
    public Action<Plan, TimeSpan?> Planned { get; init; } = (_, _) => { };

    /// <summary>Told of each recovery's state once it has been read from its snapshot and journal.</summary>
    public Action<RecoveryState> Resumed { get; init; } = _ => { };

    /// <summary>In a cluster: told when this node has come to hold a recovery, and has stored a plan that no earlier holder's can outrank.</summary>
    public Action<RecoveryId> TookOver { get; init; } = _ => { };

    /// <summary>In a cluster: told when this node no longer holds a recovery.</summary>
    public Action<RecoveryId> Left { get; init; } = _ => { };

    /// <summary>Asked whenever a planner has read its journal, before it writes. Null on a single node.</summary>
    internal Func<Task<bool>>? ConfirmOwnership { get; init; }

    /// <summary>Estimates are made one at a time, so that those of many recoveries never crowd out their plans.</summary>
    internal TaskScheduler EstimateScheduler { get; } = new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler;

    internal IdleTimes Idle { get; init; } = IdleTimes.Default;

    /// <summary>How soon a decision is tried again when crews only hold their jobs. An event brings it sooner.</summary>
    internal TimeSpan RetryInterval { get; init; } = TimeSpan.FromSeconds(10);

    internal PlannerHealth Health { get; init; } = new();

    /// <summary>Stands in for the policy's search, so that a test can hold it up or break it.</summary>
    internal Func<RecoveryState, CancellationToken, Ranking>? Rank { get; init; }

    /// <summary>Stands in for the <c>ratio</c> rule, likewise.</summary>
    internal Func<RecoveryState, string, Ranking>? FallBack { get; init; }

    /// <summary>Stands in for the policy's estimates, likewise.</summary>
    internal Func<RecoveryState, Estimates>? Estimate { get; init; }
}

/// <summary>A verdict for each report, in order, and the epoch after all of them.</summary>
public sealed record Answer(IReadOnlyList<Verdict> Verdicts, long Epoch);

/// <summary>The journal did not answer. The reports may or may not be stored: send them again with the same ids.</summary>
public sealed class JournalUnavailableException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>The way to every recovery's planner.</summary>
public sealed class Planners
{
    internal static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(30);

    private readonly Func<RecoveryId, IReadOnlyList<Report>, CancellationToken, Task<Answer>> submit;

    /// <param name="known">The recoveries in the journal. Each is resumed, and planned if its plan is behind.</param>
    public Planners(ActorSystem system, IReadOnlyList<RecoveryId> known, PlannerSettings settings)
    {
        var parent = system.ActorOf(Props.Create(() => new LocalPlannersActor(known, settings)), "recoveries");
        submit = (recovery, reports, cancel) =>
            parent.Ask<Answer>(new Submission(recovery, reports), TimeLimit, cancel);
    }

    /// <summary>The planners of a cluster. A recovery is resumed by its first submission, which may be empty.</summary>
    public Planners(ActorSystem system, Peers peers, PlannerSettings settings) =>
        submit = new ShardedPlanners(system, settings with { ConfirmOwnership = peers.IsConfirmedAsync }).SubmitAsync;

    /// <summary>Completes once the accepted reports are in the journal.</summary>
    /// <exception cref="JournalUnavailableException">The journal failed, or took too long.</exception>
    public async Task<Answer> SubmitAsync(RecoveryId recovery, IReadOnlyList<Report> reports, CancellationToken cancel)
    {
        try
        {
            return await submit(recovery, reports, cancel);
        }
        catch (AskTimeoutException error)
        {
            throw new JournalUnavailableException("The journal did not answer in time.", error);
        }
    }
}

internal sealed record Submission(RecoveryId Recovery, IReadOnlyList<Report> Reports);
