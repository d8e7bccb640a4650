using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>A recovery's state as a snapshot of the latest format.</summary>
internal static class SnapshotWriter
{
    public static byte[] Write(RecoveryState state) =>
        JsonSerializer.SerializeToUtf8Bytes(SnapshotOf(state), Json.Options);

    private static SnapshotV3 SnapshotOf(RecoveryState state) =>
        new()
        {
            Id = state.Id,
            Case = state.Case,
            Position = state.Position,
            Epoch = state.Epoch,
            NewsEpoch = state.UnexpectedChangeEpoch,
            Now = state.Now,
            Start = state.Start,
            IsClockSet = state.IsClockSet,
            IsClosed = state.IsClosed,
            CustomerHoursSoFar = state.CustomerHoursSoFar,
            Crews = Map(state.Crews, CrewOf),
            Spells = Map(state.JobsState.WorkPeriods, periods => periods.Select(PeriodOf).ToList()),
            Switches = [],
            SwitchLogs = Map(state.SwitchesState.Logs, StoredSwitchLog.Of),
            LineReports = Map(state.CrewsState.LineReports, reports => reports.Select(StoredLineReport.Of).ToList()),
            RoadChanges = state.RoadClosures.Changes is [_, ..] changes
                ?
                [
                    .. changes.Select(change => new StoredFact<StoredRoadChange>(
                        StoredStamp.Of(change.Stamp),
                        StoredRoadChange.Of(change.Value)
                    )),
                ]
                : null,
            Timings = TimingsOf(state.Timings),
            Receipts = ReceiptsOf(state, EntryFormat.One),

            Plan = state.Plan,
            Estimates = state.Estimates,
            CrewClaims = Map(state.CrewsState.Claims, ClaimsOf),
            Format = (int)state.Format,
            HasFirstSettings = state.Settings.IsOfFirstFormat,
            HasShifts = state.CrewsState.HasShifts,
            HasStays = state.CrewsState.HasStays,
            Backups = StoredBackups.Of(state.Backups),
            Promises = StoredPromises.Of(state.Promises),
            NextRefusalEnd = state.CrewsState.NextRefusalEnd,
            Jobs = Map(state.JobsState.Facts, JobOf),
            CrewExtras = Map(state.Crews, ExtrasOf),
            LaterReceipts = ReceiptsOf(state, EntryFormat.Two),
            ThirdReceipts = ReceiptsOf(state, EntryFormat.Three),
            PowerReports = StoredPowerReports.Of(state.PowerReports),
            Alerts = AlertsOf(state.AlertLog),
            Amendments = state.Amendments is { } amended
                ? new(amended.OpeningFingerprint, Map(amended.Stamps, StoredStamp.Of), amended.NetworkVersion)
                : null,
            UnmatchedByHolder = Map(state.UnmatchedByHolder, ids => ids.ToList()),
        };

    private static StoredCrew CrewOf(Crew crew) =>
        new(
            ShiftOf(crew.Shift),
            crew.Holding is { } held
                ? new(held.Component, held.SinceEpoch, held.IsAccepted, held.IsStarted, held.IsPinned)
                : null,
            FactOf(crew.Availability),
            FactOf(crew.KnownSkills, skills => skills.ToList()),
            FactOf(crew.KnownPlace),
            crew.Trip is { } trip ? new(trip.From, trip.LeftAt, trip.WorkFrom) : null,
            [.. crew.Declined],
            crew.LastSeenAt
        );

    private static StoredCrewExtras ExtrasOf(Crew crew) =>
        new(
            crew.RefusalEnds.ToDictionary(),
            StampOf(crew.ShiftStamp),
            FactOf(crew.OvertimeHours),
            FactOf(crew.Name),
            crew.Overtime is null ? null : PeriodOf(crew.Overtime),
            crew.AssignedAt,
            crew.Trip?.IsBlind ?? false
        )
        {
            Removal = StampOf(crew.Removal),
            Details = StoredCrewDetails.Of(crew.Details),
            Stint = crew.Stint is { } stint ? StoredStint.Of(stint) : null,
            Position = crew.Position is { } position ? new(position.Place, position.Time!.Value) : null,
            TripAsOrdered = crew.Trip?.Ordered is { } times ? new(times.SentAt, times.DueAt) : null,
            SwitchingTask = crew.DeviceTask is { } task
                ? new(
                    task.Component,
                    task.Open,
                    task.SinceEpoch,
                    task.From,
                    task.To,
                    task.LeftAt,
                    task.ArrivesAt,
                    task.IsAccepted
                )
                {
                    IsGuard = task.IsGuard,
                }
                : null,
        };

    private static StoredJob JobOf(RepairFacts facts) =>
        new([.. facts.Events])
        {
            LastBlock = StampOf(facts.LastBlock),
            Claims = facts.Claims is null ? null : Map(facts.Claims, ClaimsOf),
            WorkBeforeEnd = facts.WorkBeforeEnd.IsEmpty ? null : [.. facts.WorkBeforeEnd.Select(PeriodOf)],
            Counted = facts.Counted is { } counted
                ? new(StoredTiming.Of(counted.Timing), counted.EndedAt) { EstimateStep = counted.EstimateStep }
                : null,
        };

    private static StoredTimings? TimingsOf(FieldTimings timings) =>
        timings.Repairs.IsEmpty && timings.Drives.IsEmpty
            ? null
            : new(
                [.. timings.Repairs.Select(each => new StoredTimingCount(StoredTiming.Of(each.Key), each.Value))],
                timings.Drives.ToDictionary()
            )
            {
                Estimates = timings.Estimates.IsEmpty ? null : timings.Estimates.ToDictionary(),
            };

    private static Dictionary<string, Dictionary<string, StoredReceipt>> ReceiptsOf(
        RecoveryState state,
        EntryFormat format
    ) =>
        Map(state.Receipts, ids =>
            Map(ids.Where(id => id.Value.Format == format), receipt => new StoredReceipt(
                receipt.Fingerprint,
                receipt.Time
            ))
        );

    private static StoredAlerts AlertsOf(AlertLog log) =>
        new(
            Map(log.Raised, alerts => alerts.ToList()),
            [.. log.NotClear.Values.OrderBy(alert => alert.Crew)],
            [.. log.Dismissals.Select(each => new StoredDismissal(each.Kind, each.Component, each.Crew, each.Time))],
            log.CrewsAccept,
            log.BeganAt
        );

    private static StoredCrewClaims ClaimsOf(CrewClaims claims) =>
        new(FactOf(claims.Latest), StampOf(claims.Elsewhere), StampOf(claims.DropOut), StampOf(claims.Unpin));

    private static StoredJobClaims ClaimsOf(JobClaims claims) =>
        new(StampOf(claims.Pin), StampOf(claims.Start), StampOf(claims.Refusal), claims.RefusalEnd);

    private static StoredWorkPeriod PeriodOf(WorkPeriod period) => new(period.From, period.To, ShiftOf(period.Shift));

    private static StoredShift? ShiftOf(Shift? shift) =>
        shift is null
            ? null
            : new(shift.Start, shift.Hours)
            {
                Stint = shift.Cycle is { } cycle ? new(cycle.Since, null, shift.Hours, cycle.RestHours) : null,
            };

    private static StoredStamp? StampOf(Stamp? stamp) => stamp is { } known ? StoredStamp.Of(known) : null;

    public static StoredFact<T>? FactOf<T>(Stamped<T>? fact) => FactOf(fact, value => value);

    public static StoredFact<TStored>? FactOf<T, TStored>(Stamped<T>? fact, Func<T, TStored> convert) =>
        fact is null ? null : new(StoredStamp.Of(fact.Stamp), convert(fact.Value));

    private static Dictionary<TKey, TStored> Map<TKey, T, TStored>(
        IEnumerable<KeyValuePair<TKey, T>> entries,
        Func<T, TStored> convert
    )
        where TKey : notnull => entries.ToDictionary(entry => entry.Key, entry => convert(entry.Value));
}
