using Microsoft.Extensions.Logging;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>The planner's lines. Each carries the recovery, the epoch and the event's id.</summary>
internal static partial class PlannerLog
{
    private const string About = "{Recovery} epoch {Epoch} event {CloudEventId}: ";

    public static void EventDecided(this ILogger logger, Report report, Verdict verdict, long epoch)
    {
        // Hundreds come each second, and the sender of a refused one is told.
        if (report.Event is CrewsLocated)
        {
            return;
        }

        var type = EventTypes.NameOf(report.Event);
        if (verdict is Refused refused)
        {
            LogRefused(logger, report.Recovery.Value, epoch, report.Key.Id, type, refused.Cause);
        }
        else if (verdict is Accepted { Warning: { } warning })
        {
            LogWarned(logger, report.Recovery.Value, epoch, report.Key.Id, type, warning);
        }
        else if (report.Event is not PowerReported)
        {
            // Customers' reports come by the million, and the journal has them.
            LogTaken(
                logger,
                report.Recovery.Value,
                epoch,
                report.Key.Id,
                type,
                verdict is Duplicate ? "is a duplicate" : "stored"
            );
        }
    }

    public static void PlanStored(this ILogger logger, Entry entry, Plan plan)
    {
        LogPlan(
            logger,
            entry.Recovery.Value,
            plan.Epoch,
            entry.Key.Id,
            plan.Policy,
            plan.Assignments.Length,
            plan.WaitingTotal,
            plan.Rollouts,
            plan.ElapsedMs
        );
    }

    [LoggerMessage(LogLevel.Warning, "{Recovery} epoch {Epoch}: no estimates could be made. Plans go on")]
    public static partial void EstimatesFailed(this ILogger logger, string recovery, long epoch, Exception error);

    [LoggerMessage(LogLevel.Warning, "{Recovery} epoch {Epoch}: {Cause} This is logged once while it lasts")]
    public static partial void PlanningFailed(
        this ILogger logger,
        string recovery,
        long epoch,
        string cause,
        Exception? error
    );

    [LoggerMessage(LogLevel.Information, "{Recovery} epoch {Epoch}: the policy plans again")]
    public static partial void PlanningResumed(this ILogger logger, string recovery, long epoch);

    [LoggerMessage(
        LogLevel.Warning,
        "{Recovery}: no snapshot could be saved, so the next start reads more of the journal. {Cause}"
    )]
    public static partial void SnapshotFailed(this ILogger logger, string recovery, string cause);

    [LoggerMessage(LogLevel.Information, About + "{Type} {Verdict}")]
    private static partial void LogTaken(
        ILogger logger,
        string recovery,
        long epoch,
        string cloudEventId,
        string type,
        string verdict
    );

    [LoggerMessage(LogLevel.Warning, About + "{Type} stored. {Warning}")]
    private static partial void LogWarned(
        ILogger logger,
        string recovery,
        long epoch,
        string cloudEventId,
        string type,
        string warning
    );

    [LoggerMessage(LogLevel.Warning, About + "{Type} refused. {Cause}")]
    private static partial void LogRefused(
        ILogger logger,
        string recovery,
        long epoch,
        string cloudEventId,
        string type,
        string cause
    );

    [LoggerMessage(
        LogLevel.Information,
        About + "{Policy} plan with {Assigned} assigned and {Waiting} waiting, {Rollouts} rollouts in {ElapsedMs} ms"
    )]
    private static partial void LogPlan(
        ILogger logger,
        string recovery,
        long epoch,
        string cloudEventId,
        string policy,
        int assigned,
        int waiting,
        long rollouts,
        double elapsedMs
    );
}
