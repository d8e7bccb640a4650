namespace Recovery.Domain;

/// <summary>What to tell the sender of a report on a switch, a patrol, a wire down or a crew that is clear.</summary>
internal static class SafetyWarnings
{
    public static IEnumerable<string> Of(RecoveryState before, RecoveryState after, Entry entry) =>
        entry.Event switch
        {
            SwitchOperated e => AboutMove(before, after, entry, e.Component),
            DeviceTripped e when !after.Case.Network.Find(e.Component)!.IsDevice => [NoDevice(e.Component)],
            PatrolCompleted e when CrewWording.IsFor(entry) && UnexplainedTrips.Of(after, e.Component) is not null =>
            [
                $"{e.Component} opened after your patrol, so its zone stays dead until it is patrolled again.",
            ],
            PatrolCompleted e => AboutPatrol(before, after, e.Component),
            SwitchBlocked e when !after.Case.Network.Find(e.Component)!.IsDevice =>
            [
                $"{e.Component} is not a switch, so no plan would move it. To stop its repair, block the job.",
            ],
            SwitchUnblocked e => AboutTags(before, after, e),
            CrewClear e when CrewWording.IsFor(entry) => CrewsOnLine
                .Of(after, e.Crew)
                .Select(each => $"You still count as on the line at {each.Job}. If you are clear of it, say so now."),
            CrewClear e => AboutClear(before, after, e.Crew, e.Component),
            AlertDismissed { Kind: AlertKind.CrewNotClear, Crew: { } crew } e =>
                AboutClear(before, after, crew, e.Component),
            AlertDismissed { Kind: AlertKind.CrewNotClear or AlertKind.CrewOnLiveLine or AlertKind.ClearNeeded } =>
            [
                "This hides the alert, and clears no crew. For that, record that the crew is clear.",
            ],
            AlertDismissed { Kind: AlertKind.UnexplainedTrip } =>
            [
                "This hides the alert, and the zone stays dead. To end that, record its patrol.",
            ],
            { FieldsGiven.Details.WireDown: true, Job: { } job } => HazardAlerts
                .WiresDown(after)
                .Where(alert => alert.Component == after.OriginalOf(job))
                .Select(alert => alert.Text),
            RepairCompleted e when after.Case.Network.HasZones => AboutCompletion(before, after, entry, e),
            JobMerged or JobCancelled when after.Case.Network.HasZones => AboutWiresEnded(before, after),
            _ => [],
        };

    public static string Tagged(ComponentId id, SwitchTag tag) =>
        $"{id} is blocked{(tag.Crew is null ? "" : $" by {tag.Crew}")} ({tag.Reason})";

    private static string NoDevice(ComponentId id) =>
        $"{id} is no switch or protective device. Its position is stored, and no plan will move it back.";

    private static IEnumerable<string> AboutMove(RecoveryState before, RecoveryState after, Entry entry, ComponentId id)
    {
        var network = after.Case.Network;
        var isLine = network.HasZones && network.Find(id) is { IsDevice: false, IsOpen: false };
        return
        [
            .. isLine ? [NoDevice(id)] : Array.Empty<string>(),
            .. after.LogOf(id).Tags.Select(tag => $"{Tagged(id, tag)}, and stays so."),
            .. SwitchCheck.OfReport(before, after, entry)?.Warnings() ?? [],
            .. SwitchingAlerts.Of(after).Select(alert => alert.Text),
        ];
    }

    private static IEnumerable<string> AboutPatrol(RecoveryState before, RecoveryState after, ComponentId id)
    {
        if (UnexplainedTrips.Of(after, id) is { } trip)
        {
            return [$"This patrol is not dated after {id} opened, at {Words.Time(trip.Since)}. Its zone stays dead."];
        }

        // Where damage is hidden, plans send patrols to zones with no known trip.
        var isSearch = before.HiddenDamage is not null && before.Case.Network.Find(id) is { IsDevice: true };
        var isExpected = isSearch || UnexplainedTrips.Of(before, id) is not null;
        return isExpected ? [] : [$"{id} has no unexplained trip. Check the id."];
    }

    private static IEnumerable<string> AboutTags(RecoveryState before, RecoveryState after, SwitchUnblocked lifting)
    {
        var id = lifting.Component;
        var was = before.LogOf(id).Tags.ToList();
        var left = after.LogOf(id).Tags.ToList();
        if (was.Count == 0)
        {
            return [$"{id} was not blocked."];
        }

        return lifting.LiftsAll
            ? was.Except(left)
                .Where(tag => tag.Crew is not null)
                .Select(tag => $"This lifts the tag of {tag.Crew} on {id} ({tag.Reason}). Tell that crew.")
            : left.Select(tag => $"{Tagged(id, tag)}, and stays so.");
    }

    private static IEnumerable<string> AboutClear(
        RecoveryState before,
        RecoveryState after,
        CrewId crew,
        ComponentId? job
    )
    {
        if (!before.Crews.ContainsKey(crew) && !before.CrewsState.LineReports.ContainsKey(crew))
        {
            return [$"Nobody has reported the crew {Words.Quote(crew.Value)}. This is kept, but check the id."];
        }

        return CrewsOnLine
            .Of(after, crew)
            .Select(each =>
                job is { } named && after.OriginalOf(named) != after.OriginalOf(each.Job)
                    ? $"{crew} may still be on the line at {each.Job}."
                    : $"{crew} still counts as on the line at {each.Job}: it came there at or after this report's time."
            );
    }

    private static IEnumerable<string> AboutCompletion(
        RecoveryState before,
        RecoveryState after,
        Entry entry,
        RepairCompleted done
    )
    {
        var job = after.OriginalOf(done.Component);
        if (!before.Jobs.ContainsKey(job) || after.Jobs.ContainsKey(job))
        {
            return [];
        }

        var isolation = JobIsolation.In(before with { Now = after.Now });
        var behind = isolation.CrewsBehind(job);
        var advice = CrewWording.IsFor(entry) ? "Warn them, or call dispatch." : "When it is clear, record that.";
        var crews = CrewsOnLine
            .Of(after)
            .Where(each => after.OriginalOf(each.Job) == job || behind.Contains(each.Crew))
            .Select(each => $"{each.Crew} may still be on the line at {each.Job}. {advice}");
        var exposed = after.JobsState.Dangerous.IsEmpty ? [] : isolation.ExposedBy(job);
        return crews.Concat(
            from danger in exposed.Count == 0 ? [] : SwitchingHazards.OfJobs(after)
            where exposed.Overlaps(danger.Components)
            select $"The repair of {job} puts power onto {danger.Text}."
        );
    }

    /// <summary>
    /// Cancelling a duplicate ends its original, and a merger into a job that is over ends the duplicate.
    /// </summary>
    private static IEnumerable<string> AboutWiresEnded(RecoveryState before, RecoveryState after) =>
        from id in before.JobsState.Dangerous
        let job = before.Jobs[id]
        where job.Details.WireDown && !after.Jobs.ContainsKey(after.OriginalOf(job.Id))
        select $"This ends the wire down of {job.Id}, so its line may be given power. If it is still down, reopen it.";
}
