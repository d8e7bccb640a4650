namespace Recovery.Domain;

/// <summary>Tells dispatchers of pins that something other than a pin or an unpinning has ended.</summary>
internal static class PinAlerts
{
    public static IEnumerable<Alert> RaisedBy(RecoveryState after, Entry entry, List<CrewChange> crews)
    {
        var happened = after.Redirected(entry.Event);
        if (!entry.Format.AlertsOnLostWork || happened is AssignmentPinned or AssignmentUnpinned or RecoveryClosed)
        {
            return [];
        }

        return
            from change in crews
            where change.Was?.Holding is { IsPinned: true }
            let job = change.Was!.Holding!.Component
            where after.Jobs.ContainsKey(job) && !IsPinnedTo(change.Crew, job)
            let text = $"{change.Crew.Id} is no longer pinned to {job}: {Cause(happened, change.Crew.Id, job)}"
                + $" That is dated {Words.Time(entry.Time)}."
            select new Alert(AlertKind.PinEnded, after.Now, text) { Component = job, Crew = change.Crew.Id };
    }

    /// <summary>Such an alert is answered by another pin to its job, or by the job's end.</summary>
    public static AlertLog WithoutAnswered(AlertLog log, RecoveryState after, RecoveryEvent happened) =>
        happened.JobNamed is { } job && (happened is AssignmentPinned || !after.Jobs.ContainsKey(job))
            ? log.Without(job.Value, known => known.Kind == AlertKind.PinEnded)
            : log;

    private static bool IsPinnedTo(Crew crew, ComponentId job) =>
        crew.Holding is { IsPinned: true } held && held.Component == job;

    private static string Cause(RecoveryEvent happened, CrewId crew, ComponentId job) =>
        happened switch
        {
            RepairStarted e when e.Crew == crew => $"it has reported that it is at work on {e.Component}.",
            RepairStarted { Crew: { } other } => $"{other} has reported that it is at work there.",
            AssignmentDeclined => "it has declined the job.",
            RepairBlocked => $"{job} has been blocked.",
            CrewAvailabilityChanged { Available: false } => "it has gone off duty.",
            _ => "a change to the job or the crew has taken it off.",
        };
}
