namespace Recovery.Domain;

/// <summary>The alerts on a report that ends more than its sender can have known of.</summary>
internal static class EndingAlerts
{
    public static IEnumerable<Alert> RaisedBy(RecoveryState before, RecoveryState after, Entry entry)
    {
        if (!entry.Format.AlertsOnLostWork || entry.Event.Job is not { } named)
        {
            yield break;
        }

        var id = after.OriginalOf(named);
        if (!before.Jobs.TryGetValue(id, out var job) || after.Jobs.ContainsKey(id))
        {
            yield break;
        }

        var sender = entry.Event.CrewNamed;
        var isThroughDuplicate = named != id && entry.Event is RepairCompleted && sender is not null;
        var isStranger = isThroughDuplicate && before.Crews.GetValueOrDefault(sender!.Value)?.Holding?.Component != id;
        var unknown = isStranger ? before.OrderOf(id).Fields : after.OrderOf(id).FieldsSinceEnd;
        if (DangerIn(unknown) is { } danger)
        {
            var text = $"{id} has ended by a report dated {Words.Time(entry.Time)}, whose sender may not have known "
                + $"of {danger}. If that is still so, reopen the job.";
            yield return new Alert(AlertKind.DangerOnEndedJob, after.Now, text) { Component = id, Crew = sender };
        }
        else if (isStranger && !before.CrewsOn(job.Id).Any())
        {
            var text = $"{sender} has completed {named}, which had been merged into {id}, and so {id} too. "
                + "Check that all of it is done.";
            yield return new Alert(AlertKind.HeldByAnother, after.Now, text) { Component = id, Crew = sender };
        }
    }

    private static string? DangerIn(JobFields fields) =>
        fields switch
        {
            { Details.WireDown: true } => "its wire down",
            { Details.Hazard: { } hazard } => $"its hazard ({hazard})",
            { Urgent: true } => "its danger to life",
            _ => null,
        };
}
