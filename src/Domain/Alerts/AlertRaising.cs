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

    public static RecoveryState After(RecoveryState before, RecoveryState after, Entry entry)
    {
        var happened = after.Redirected(entry.Event);
        var log = WithEnded(after.AlertLog, after, happened);
        if (log.BeganAt is null && IsWeeksEarly(before, entry))
        {
            log = log with { BeganAt = before.Start };
        }

        foreach (var alert in RaisedBy(before, after, entry))
        {
            log =
                alert.Kind == AlertKind.CrewNotClear
                    ? log with
                    {
                        NotClear = log.NotClear.SetItem(alert.Crew!.Value, alert),
                    }
                    : log.With(alert);
        }

        return ReferenceEquals(log, after.AlertLog) ? after : after with { AlertLog = log };
    }

    public static IEnumerable<Alert> RaisedBy(RecoveryState before, RecoveryState after, Entry entry)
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

        if (Overruling.IsOverruled(before, after, entry))
        {
            yield return About(
                AlertKind.Overruled,
                $"{Dated()}. It is stored, but an event with a later time overrules it. "
                    + "If the sender's clock is slow, send it again."
            );
        }

        // No switch may be closed onto a crew whose job has been ended over its head.
        var isWithdrawn = happened is JobCancelled or JobMerged or DamageReported && after.Case.Network.HasSwitches;
        foreach (var crew in isWithdrawn ? before.CrewsOn(happened.Job!.Value) : [])
        {
            if (crew.Holding!.IsStarted && !after.Jobs.ContainsKey(crew.Holding.Component))
            {
                var text =
                    $"{happened.Job} is no longer a job, and may be live. {crew.Id} must get clear, and confirm it.";
                yield return About(AlertKind.CrewNotClear, text) with
                {
                    Component = happened.Job,
                    Crew = crew.Id,
                };
            }
        }

        if (happened is not (RepairCompleted or RepairBlocked) || before.Crews == after.Crews)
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

        var others = freed.Where(crew =>
            crew.Id != sender && (freed.Count > 1 || (isStranger && crew.Holding!.IsStarted))
        );
        foreach (var crew in happened is RepairCompleted ? others : [])
        {
            var text =
                $"{job} is reported done{(sender is null ? "" : $" by {sender}")}, and may be live. "
                + $"{crew.Id} must get clear, and confirm it.";
            yield return About(AlertKind.CrewNotClear, text) with
            {
                Crew = crew.Id,
            };
        }
    }

    private static bool IsWeeksEarly(RecoveryState before, Entry entry) =>
        before.IsClockSet && (before.Settings.Start ?? before.AlertLog.BeganAt ?? before.Start) - entry.Time > Weeks;

    private static AlertLog WithEnded(AlertLog log, RecoveryState after, RecoveryEvent happened)
    {
        if (happened is AlertDismissed dismissed)
        {
            return log.Dismissing(dismissed, after.Now);
        }

        if (happened is AssignmentAccepted && !log.CrewsAccept)
        {
            log = log with { CrewsAccept = true };
        }

        if (
            happened.CrewNamed is { } crew
            && log.NotClear.TryGetValue(crew, out var alert)
            && ShowsClear(happened, alert)
        )
        {
            log = log with { NotClear = log.NotClear.Remove(crew) };
        }

        if (happened.Job is not { } job || log.Raised.IsEmpty)
        {
            return log;
        }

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
                known.Kind is AlertKind.Overruled or AlertKind.HeldByAnother
            ),
            _ => log,
        };
    }

    /// <summary>A late report on the old job, such as its start, does not show that the crew has heard.</summary>
    private static bool ShowsClear(RecoveryEvent happened, Alert alert) =>
        happened is AssignmentAccepted or RepairCompleted
        || (happened is RepairStarted started && started.Component != alert.Component);
}
