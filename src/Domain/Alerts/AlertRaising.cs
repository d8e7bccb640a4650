namespace Recovery.Domain;

/// <summary>
/// Raises and ends the alerts that come of how an event met the recovery, which the state alone would not show.
/// </summary>
internal static class AlertRaising
{
    /// <summary>
    /// Outages are entered days late. A time that is older than this is more likely a wrong month or year.
    /// </summary>
    public static readonly TimeSpan Weeks = TimeSpan.FromDays(14);

    public static RecoveryState Evolve(RecoveryState before, RecoveryState after, Entry entry, List<CrewChange> crews)
    {
        if (!entry.Format.RaisesAlerts)
        {
            return after;
        }

        var happened = after.Redirected(entry.Event);
        var log = WithEnded(after.AlertLog, after, happened, entry.Format);
        log = PinAlerts.WithoutAnswered(log, after, happened);
        if (log.BeganAt is null && IsWeeksEarly(before, entry))
        {
            log = log with { BeganAt = before.Start };
        }

        log = RaisedBy(before, after, entry, crews).Aggregate(log, (known, alert) => known.With(alert));
        after = ReferenceEquals(log, after.AlertLog) ? after : after with { AlertLog = log };
        return entry.Format.GuardsLines ? after : SecondFormat.WithNotClearAlerts(before, after, entry);
    }

    /// <param name="crews">The changes among which to look for pins that have ended.</param>
    public static IEnumerable<Alert> RaisedBy(
        RecoveryState before,
        RecoveryState after,
        Entry entry,
        List<CrewChange> crews
    )
    {
        var happened = after.Redirected(entry.Event);
        var job = happened.JobNamed is { } named ? after.OriginalOf(named) : happened.SwitchNamed;
        Alert About(AlertKind kind, string text) =>
            new(kind, after.Now, text) { Component = job, Crew = happened.CrewNamed };
        string Dated() =>
            $"{EventTypes.NameOf(happened)}{(job is null ? "" : $" for {job}")} is dated {Words.Time(entry.Time)}";

        if (IsWeeksEarly(before, entry))
        {
            yield return About(
                AlertKind.EarlyTime,
                $"{Dated()}, weeks before the recovery began. Check the sender's date."
            );
        }

        var isOverruled = Overruling.IsOverruled(before, after, entry);
        if (isOverruled)
        {
            yield return About(
                AlertKind.Overruled,
                $"{Dated()}. It is stored, but an event with a later time overrules it. "
                    + "If the sender's clock is slow, send it again."
            );
        }

        var check = entry.Format.GuardsLines ? SwitchCheck.OfReport(before, after, entry) : null;
        if (check is { MeetsFault: true })
        {
            var text = Words.Cut(string.Join(' ', check.Warnings()), TextLimits.Explanation);
            yield return About(AlertKind.ClosedOntoFault, text);
        }

        var ofPins = PinAlerts.RaisedBy(after, entry, crews);
        foreach (var alert in ofPins.Concat(EndingAlerts.RaisedBy(before, after, entry)))
        {
            yield return alert;
        }

        if (happened is not (RepairCompleted or RepairBlocked) || before.Crews == after.Crews || isOverruled)
        {
            yield break;
        }

        var sender = happened.CrewNamed;
        var freed = before.CrewsOn(job!.Value).Where(crew => after.Crews[crew.Id].Holding?.Component != job).ToList();
        var isStranger = sender is not null && freed.Count > 0 && freed.TrueForAll(crew => crew.Id != sender);
        if (isStranger)
        {
            var verb = happened is RepairCompleted ? "completed" : "blocked";
            yield return About(
                AlertKind.HeldByAnother,
                $"{sender} has {verb} {job}, which {freed[0].Id} held. Check that it meant this job."
            );
        }
    }

    /// <summary>
    /// Snapshots hold a raised alert's text with the event's type as its first word. People read its noun instead.
    /// </summary>
    public static Alert AsShown(Alert stored) =>
        stored.Text.Split(' ', 2) is [var name, var rest] && EventTypes.NounOf(name) is { } noun
            ? stored with { Text = $"{noun} {rest}" }
            : stored;

    private static bool IsWeeksEarly(RecoveryState before, Entry entry) =>
        before.IsClockSet && (before.Settings.Start ?? before.AlertLog.BeganAt ?? before.Start) - entry.Time > Weeks;

    private static AlertLog WithEnded(AlertLog log, RecoveryState after, RecoveryEvent happened, EntryFormat format)
    {
        if (happened is AlertDismissed dismissed)
        {
            // A crew's word that it is clear ends its alert only if it is dated late enough.
            var saysClear = dismissed is { Kind: AlertKind.CrewNotClear, Crew: not null };
            return saysClear && format.GuardsLines ? log : log.Dismissing(dismissed, after.Now);
        }

        if (happened is AssignmentAccepted && !log.CrewsAccept)
        {
            log = log with { CrewsAccept = true };
        }

        if (happened is SwitchOperated { Open: true } opened && after.LogOf(opened.Component).LastMove!.Open)
        {
            return log.Without(opened.Component.Value, known => known.Kind == AlertKind.ClosedOntoFault);
        }

        if (happened.Job is not { } job || log.Raised.IsEmpty)
        {
            return log;
        }

        // Reopening a duplicate may take back a completion that it had passed on.
        job = happened is JobReopened && format.AddsLateWord ? after.OriginalOf(job) : job;
        var isOpen = after.Jobs.ContainsKey(job);
        return happened switch
        {
            JobCancelled when !isOpen => log.Without(job.Value, known =>
                known.Kind is AlertKind.Overruled or AlertKind.EarlyTime
            ),
            RepairCompleted or JobMerged when !isOpen => log.Without(job.Value, known =>
                known.Kind == AlertKind.Overruled
            ),
            JobReopened when isOpen => log.Without(job.Value, known =>
                known.Kind is AlertKind.Overruled or AlertKind.HeldByAnother or AlertKind.DangerOnEndedJob
            ),
            _ => log,
        };
    }
}
