namespace Recovery.Domain;

/// <summary>Warnings as the crew's page shows them: what holds now, and what the crew should do.</summary>
internal static class CrewWording
{
    public const string CheckDate = "Check the date on your phone, and tell dispatch.";

    /// <summary>The source that the page gives its reports.</summary>
    private const string Source = "crew-page";

    private const string CallIfWrong = "If that is wrong, call dispatch.";

    public static bool IsFor(Entry entry) => entry.Key.Source == Source;

    /// <summary>An alert's own text is for the office. Null where the crew need not hear of it.</summary>
    public static string? Of(Alert alert, RecoveryState after, Entry entry) =>
        alert.Kind switch
        {
            AlertKind.Overruled =>
                $"It came too late: dispatch has newer word{WhatHolds(after, entry.Event, alert.Component)}",
            AlertKind.EarlyTime => $"It is dated weeks ago. {CheckDate}",
            AlertKind.DangerOnEndedJob =>
                $"A danger was reported at {alert.Component} that you may not have heard of. Call dispatch now.",

            // It has named a duplicate, and is told of the merger.
            AlertKind.HeldByAnother when entry.Event.Job != alert.Component => null,
            AlertKind.HeldByAnother =>
                $"{alert.Component} was not your job. If you meant a different job, call dispatch.",
            _ => alert.Text,
        };

    /// <summary>For a report from a job that had ended by the time that it arrived; null for any other.</summary>
    public static string? OfEndedJob(RecoveryState before, Entry entry)
    {
        if (entry.Event is not (RepairStarted or RepairBlocked or RepairEstimated) || entry.Event.Job is not { } named)
        {
            return null;
        }

        var id = before.OriginalOf(named);
        return before.OrderOf(id).Ending switch
        {
            Ending.Completed => $"{id} has been reported done, so treat its line as live. {CallIfWrong}",
            Ending.Cancelled => $"{id} has been cancelled, so treat its line as live. {CallIfWrong}",
            _ => null,
        };
    }

    private static string WhatHolds(RecoveryState after, RecoveryEvent happened, ComponentId? id) =>
        happened switch
        {
            CrewAvailabilityChanged e => $", so you are still {(e.Available ? "off" : "on")} duty. {CallIfWrong}",
            AssignmentDeclined => $", so {id} is still your job. If you cannot do it, decline it again.",
            RepairStarted e => $", so you are not down as working at {id}. {JobOf(after, e.Crew)}"
                + $"If you are still at {id}, call dispatch now.",
            RepairCompleted => $", so {id} is still open. {CallIfWrong}",
            RepairBlocked when id is { } job && after.Jobs.GetValueOrDefault(job)?.BlockedBy is { } reason =>
                $". {id} is blocked for another reason: {reason}. Call dispatch with yours.",
            RepairBlocked => $", so {id} does not count as blocked. If it still is, call dispatch.",
            RepairEstimated => $" of the time left at {id}. If yours still holds, send it again.",
            SwitchOperated e => $", so {id} counts as {(e.Open ? "closed" : "open")}. If it is not, call dispatch now.",
            DeviceTripped => $", so {id} counts as closed. If it is not, call dispatch now.",
            SwitchBlocked => $", so your tag on {id} does not count. If you need it, call dispatch now.",
            SwitchUnblocked => $", so your tag stays on {id}. {CallIfWrong}",
            _ => $", so it changes nothing. {CallIfWrong}",
        };

    private static string JobOf(RecoveryState state, CrewId? id) =>
        id is { } crew && state.Crews.GetValueOrDefault(crew)?.Holding is { } holding
            ? $"Your job is {holding.Component}. "
            : "";
}
