using Akka.Actor;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>A verdict for each report, in order, and the epoch after all of them.</summary>
public sealed record Answer(IReadOnlyList<Verdict> Verdicts, long Epoch)
{
    /// <summary>What the reports' conditions name, as it is after all of them; null if none has a condition.</summary>
    internal Condition? Values { get; init; }
}

/// <summary>
/// The journal did not answer. The reports may or may not be stored: send them again with the same ids.
/// </summary>
public sealed class JournalUnavailableException(string message, Exception? cause = null) : Exception(message, cause)
{
    internal const string UnreadableRecovery = "A recovery cannot be read from the journal, and takes no events";

    /// <summary>Did the recovery fail to load? Between nodes only the message travels, so that tells.</summary>
    internal bool IsOfUnreadableRecovery => Message.StartsWith(UnreadableRecovery, StringComparison.Ordinal);
}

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
