namespace Recovery.Domain;

/// <summary>Finds the events that are stored, but lose to one that is dated later.</summary>
internal static class Overruling
{
    public static bool IsOverruled(RecoveryState before, RecoveryState after, Entry entry)
    {
        var happened = after.Redirected(entry.Event);
        if (happened.Job is { } named)
        {
            return IsFactOverruled(before, after, entry, named);
        }

        var holding = happened.CrewNamed is { } crew ? after.Crews.GetValueOrDefault(crew)?.Holding : null;
        return happened switch
        {
            AssignmentPinned pin => holding is not { IsPinned: true } || holding.Component != pin.Component,
            AssignmentUnpinned => holding is { IsPinned: true },
            AssignmentDeclined refusal => holding?.Component == refusal.Component
                && StandingClaim.Of(after, refusal.Crew) is not null,
            CrewAvailabilityChanged change => after.Crews[change.Crew].IsAvailable != change.Available,
            SwitchOperated operated => after.LogOf(operated.Component).LastMove!.Open != operated.Open,
            DeviceTripped tripped => !after.LogOf(tripped.Component).LastMove!.Open,
            SwitchBlocked blocked => !HasTag(after, blocked.Component, blocked.Crew, entry),
            SwitchUnblocked { LiftsAll: true } unblocked => after.BlockOn(unblocked.Component) is not null,
            SwitchUnblocked unblocked => HasTag(after, unblocked.Component, unblocked.Crew, entry),
            RoadChanged { OnlyThis: true } road => after.RoadClosures.HasClosure(road.Stretch),
            RoadChanged road when after.Case.Roads is { } map && map.SegmentsOf(road.Stretch) is [_, ..] segments =>
                segments.All(segment => after.RoadClosures.SegmentsIn(map).Contains(segment) != road.IsClosed),
            _ => false,
        };
    }

    private static bool HasTag(RecoveryState state, ComponentId id, CrewId? holder, Entry entry) =>
        state.LogOf(id).Tags.Any(tag => tag.Crew == holder || !entry.Format.HasTagForEachHolder);

    private static bool IsFactOverruled(RecoveryState before, RecoveryState after, Entry entry, ComponentId named)
    {
        var id = after.OriginalOf(named);
        var order = after.OrderOf(id);
        var job = after.Jobs.GetValueOrDefault(id);
        var isEndedLater = order.EndedAt >= entry.Time;
        var isChangedLater = order.ChangedAt >= entry.Time;
        return entry.Event switch
        {
            // What it says of a duplicate only adds to the original, whatever its date.
            { FieldsGiven: not null } when id != named && job is not null && entry.Format.AddsLateWord => false,
            DamageReported { Damage.State: DamageState.None } or RepairCompleted or JobCancelled => job is not null,
            JobMerged => id == named && order.Merger is null,
            JobReopened => job is null && isEndedLater && order.EndedAt == before.OrderOf(id).EndedAt,

            // A duplicate's earlier reports are its own.
            DamageReported
            or OutageReported
            or JobAmended when id != named && entry.Time <= after.OrderOf(named).EndedAt => false,
            DamageReported or OutageReported when job is null => isEndedLater
                && order.IsTicket == entry.Event is OutageReported,
            DamageReported or OutageReported or JobAmended => job is not null
                && isChangedLater
                && order.Fields.With(entry.Event.FieldsGiven!) != order.Fields,
            RepairBlocked { Crew: not null } e when entry.Format.AddsLateWord && job?.BlockedBy is { } reason =>
                order.Block!.Stamp.Time > entry.Time && !reason.Contains(e.Reason, StringComparison.Ordinal),
            RepairBlocked => job is { BlockedBy: null },
            RepairUnblocked => job is { BlockedBy: not null },
            RepairEstimated => job is not null && job.Estimate?.At != entry.Time,
            RepairStarted started => job is { BlockedBy: null } && IsStartOverruled(after, job, started.Crew),
            _ => false,
        };
    }

    private static bool IsStartOverruled(RecoveryState after, Job job, CrewId? named) =>
        named is { } id && after.Crews.TryGetValue(id, out var crew)
            ? crew.Holding?.Component != job.Id
            : job.StartedAt is null;
}
