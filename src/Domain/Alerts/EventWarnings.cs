namespace Recovery.Domain;

/// <summary>What to tell the sender of an event that was stored, but will not do all that was meant.</summary>
internal static class EventWarnings
{
    public static IEnumerable<string> Of(RecoveryState before, RecoveryState after, Entry entry)
    {
        var merger = AboutMerger(before, after, entry.Event);
        var aboutJob = entry.Event.JobNamed is { } job ? AboutJob(before, after, entry.Event, job) : [];
        return AlertRaising
            .RaisedBy(before, after, entry, crews: [])
            .Where(alert => alert.Kind != AlertKind.ClosedOntoFault)
            .Select(AlertRaising.AsShown)
            .Select(alert => CrewWording.IsFor(entry) ? CrewWording.Of(alert, after, entry) : alert.Text)
            .Prepend(merger)
            .Append(CrewWording.IsFor(entry) ? CrewWording.OfEndedJob(before, entry) : null)
            .Concat(aboutJob)
            .Concat(SafetyWarnings.Of(before, after, entry))
            .Append(entry.Event is RoadChanged road ? EventEffect.WhyNone(before, road) : null)
            .Append(Waits.WarningOn(entry, after.Settings.TimeZone))
            .Append(AboutRest(before, after, entry))
            .Append(AboutClock(before, after, entry))
            .OfType<string>();
    }

    /// <summary>It comes first, since the other warnings name the job that stayed.</summary>
    private static string? AboutMerger(RecoveryState before, RecoveryState after, RecoveryEvent happened)
    {
        if (happened is JobMerged || happened.JobNamed is not { } named || before.OriginalOf(named) == named)
        {
            return null;
        }

        var id = after.OriginalOf(named);
        var limit = happened.FieldsGiven is null || !before.Jobs.ContainsKey(id)
            ? ""
            : $" It can only add to that job: to lower its count, move it or clear a field, name {id}.";
        return id == named ? null : $"{named} has been merged into {id}, so this applies to {id}.{limit}";
    }

    /// <summary>Null unless its meter is unknown.</summary>
    public static string? WarningOn(PowerReported report, RecoveryState after) =>
        after.PowerReports.LoadOf(report, after.Case.Meters) is null
            ? $"Unknown meter {Words.Quote(report.Meter!)}. This is kept, and applies once the case has that meter."
            : null;

    /// <summary>Event time has no wall clock by which such a date could be refused.</summary>
    private static string? AboutClock(RecoveryState before, RecoveryState after, Entry entry) =>
        before is { IsClockSet: true, Settings.Clock: Clock.Event }
        && entry.Event is not ClockAdvanced
        && after.Now - before.Now > AlertRaising.Weeks
            ? $"It moves the clock on by weeks, to {Words.Time(after.Now)}. "
                + (CrewWording.IsFor(entry) ? CrewWording.CheckDate : "Check the sender's date.")
            : null;

    private static string? AboutRest(RecoveryState before, RecoveryState after, Entry entry) =>
        entry.Event switch
        {
            JobAmended e when e.Fields == JobFields.None => "It amends nothing. Give a field and its new value.",
            RecoveryReopened when !before.IsClosed => "The recovery was not closed.",
            RecoveryAmended { Settings: null, Components: [], Crews: [], Meters: [] } =>
                "It amends nothing. Give settings, components, crews or meters.",
            PowerReported e => WarningOn(e, after),
            AlertDismissed { Kind: AlertKind.CrewNotClear, Crew: not null } => null,
            AlertDismissed e
                when !Alerts
                    .Of(before with { Now = after.Now })
                    .Exists(alert => alert.Matches(e.Kind, e.Component, e.Crew)) => "There is no such alert.",
            AssignmentAccepted or AssignmentDeclined or AssignmentUnpinned or RepairStarted
                when entry.Event.CrewNamed is { } crew && !after.Crews.ContainsKey(crew) =>
                $"Unknown crew {Words.Quote(crew.Value)}. This is kept, and applies if that crew comes on duty.",
            AssignmentDeclined { Until: { } until } when until.TryIn(after.Settings.TimeZone) is null =>
                $"until '{until}' needs Z or an offset. The refusal lasts 12 hours.",
            AssignmentDeclined { Until: { } until } when until.TryIn(after.Settings.TimeZone) <= after.Now =>
                $"until '{until}' is past, so the refusal is over.",
            CrewAvailabilityChanged { Place: not null } e
                when new DoubtfulPlaces(after).IsDoubtful(after.Crews[e.Crew]) => PlaceAlerts
                .Far(after.Crews[e.Crew])
                .Text,
            CrewAvailabilityChanged e => after.Case.OffRoadText(e.Crew.Value, e.Place),
            _ => null,
        };

    private static IEnumerable<string?> AboutJob(
        RecoveryState before,
        RecoveryState after,
        RecoveryEvent happened,
        ComponentId named
    )
    {
        var id = after.OriginalOf(named);
        var job = after.Jobs.GetValueOrDefault(id);
        if (job is null)
        {
            yield return WhyNoOpenJob(before, after, happened, id);
            yield break;
        }

        if (
            happened is JobReopened
            && before.Jobs.GetValueOrDefault(id) == job
            && before.OrderOf(id).OpenedAt == after.OrderOf(id).OpenedAt
            && before.OrderOf(id).Merger is null
        )
        {
            yield return $"{id} is open, so there is nothing to take back.";
        }

        if (
            happened is AssignmentPinned
            && JobSequence.OpenPrerequisites(after, id).Select(first => first.Value).ToList() is [_, ..] open
        )
        {
            yield return $"{id} is to come after {Words.Few(open)}, which is not done.";
        }

        if (happened is AssignmentPinned && job.NotBefore is { } time)
        {
            yield return $"{id} is not to begin before {after.InWords(time)}.";
        }

        if (happened is AssignmentPinned pin && !after.CanReachOwnJob(after.Crews[pin.Crew]))
        {
            yield return $"Closed roads leave {pin.Crew} no way to {id}. Its drive is reckoned by the straight line.";
        }

        if (happened is JobMerged && before.Jobs.GetValueOrDefault(named)?.Ticket is { } duplicate)
        {
            yield return duplicate.Customers > job.Ticket?.Customers
                ? $"{named} had {Words.Count(duplicate.Customers, "customer")}, but {id} keeps its own count of "
                    + $"{Words.Number(job.Ticket.Customers)}. If more are out, amend {id}."
                : null;
        }

        if (happened is JobMerged or DamageReported or OutageReported or JobAmended)
        {
            foreach (var warning in AboutFields(before, after, job, happened.FieldsGiven ?? JobFields.None))
            {
                yield return warning;
            }
        }
    }

    private static string? WhyNoOpenJob(
        RecoveryState before,
        RecoveryState after,
        RecoveryEvent happened,
        ComponentId id
    )
    {
        var order = after.OrderOf(id);
        if (!order.IsReported)
        {
            return happened.Job is null
                ? null
                : $"Nobody has reported {Words.Quote(id.Value)}. This is kept, and applies if it is reported.";
        }

        return happened switch
        {
            JobAmended when !before.Jobs.ContainsKey(id) => $"{id} is not open, and an amendment does not open it.",
            RepairCompleted when order.Ending is Ending.Cancelled => $"{id} has been cancelled, and stays so.",
            JobMerged => $"{id} is not open, so neither job is now.",
            JobReopened when before.OrderOf(id).EndedAt != order.EndedAt || before.OrderOf(id).Ending != order.Ending =>
                $"{id} had been {(order.Ending is Ending.Cancelled ? "cancelled" : "completed")} before that, "
                    + "and still is.",
            JobReopened => $"{id} is still not open.",
            _ => null,
        };
    }

    private static IEnumerable<string?> AboutFields(RecoveryState before, RecoveryState after, Job job, JobFields given)
    {
        var was = before.Jobs.GetValueOrDefault(job.Id);
        var order = after.OrderOf(job.Id);
        yield return was is null ? JobAlerts.Recurrence(job.Id, order)?.Text : null;
        yield return given.Place is not null && new DoubtfulPlaces(after).IsDoubtful(job)
            ? PlaceAlerts.Far(after, job).Text
            : after.Case.OffRoadText(job.Id.Value, was is null ? job.Place : given.Place);
        yield return given.Details.CrewsNeeded > 1 ? new Staffing(after).Shortage(job) : null;
        if (job.Ticket is null && (given.Customers is not null || given.Priority is not null || given.Details.IsNested))
        {
            yield return $"{job.Id} is a component, so customers, priority, parent and at do not apply. "
                + "To change them, amend the network.";
        }

        if (was is { Details.WireDown: true } && job.Details.WireDown && given is { Cleared: JobField.Urgent })
        {
            yield return $"{job.Id} has a wire down, and is urgent for as long as it has.";
        }

        if (job.Ticket is not null && given.State is not null)
        {
            yield return $"{job.Id} is a ticket, so state does not apply.";
        }

        if (
            was?.State is not null
            && was.State != job.State
            && given.RepairHours is null
            && order.Fields.RepairHours is { } hours
        )
        {
            yield return $"{job.Id} keeps its own {Words.Count(hours, "hour")} of work. "
                + "For the usual hours of its new state, clear its repair hours.";
        }

        if (given.Details.Linked.Any() || order.Merger is not null)
        {
            var added = new JobDetails
            {
                After = job.Details.After == was?.Details.After ? null : given.Details.After,
                Parent = job.Details.Parent == was?.Details.Parent ? null : given.Details.Parent,
            };
            foreach (var alert in LinkAlerts.Of(after, job.Id, added))
            {
                yield return alert.Text;
            }
        }
    }
}
