using System.Collections.Immutable;
using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// A recovery's state from a snapshot of any format. One that lacks a member is refused, never filled with defaults.
/// </summary>
internal static class SnapshotReader
{
    /// <exception cref="JsonException">It is no such snapshot.</exception>
    public static RecoveryState ReadV1(byte[] bytes) => StateOf(new SnapshotV3(Parse<SnapshotV1>(bytes).ToV2()));

    /// <exception cref="JsonException">It is no such snapshot.</exception>
    public static RecoveryState ReadV2(byte[] bytes) => StateOf(new SnapshotV3(Parse<SnapshotV2>(bytes)));

    /// <exception cref="JsonException">It is no such snapshot.</exception>
    public static RecoveryState ReadV3(byte[] bytes) => StateOf(Parse<SnapshotV3>(bytes));

    private static T Parse<T>(byte[] bytes) =>
        JsonSerializer.Deserialize<T>(bytes, Json.Options) ?? throw new JsonException("The snapshot is empty.");

    private static RecoveryState StateOf(SnapshotV3 stored)
    {
        var settings = stored.HasFirstSettings ? FirstFormat.Stored(stored.Case.Settings) : stored.Case.Settings;
        var opening = stored.Case with { Settings = settings };
        var state = new RecoveryState(stored.Id, opening)
        {
            Format = (EntryFormat)stored.Format,
            Position = stored.Position,
            Epoch = stored.Epoch,
            UnexpectedChangeEpoch = stored.NewsEpoch,
            Now = stored.Now,
            Start = stored.Start,
            IsClockSet = stored.IsClockSet,
            IsClosed = stored.IsClosed,
            CustomerHoursSoFar = stored.CustomerHoursSoFar,
            JobsState = JobsState.Of(stored.Jobs.ToDictionary(job => job.Key, job => FactsOf(job.Value)), opening) with
            {
                WorkPeriods = Map(stored.Spells, periods => periods.Select(PeriodOf).ToImmutableList()),
            },
            CrewsState = CrewsOf(stored),
            SwitchesState = new(Map(stored.SwitchLogs, log => log.ToLog())),
            RoadClosures = new([
                .. (stored.RoadChanges ?? []).Select(change => new Stamped<RoadChanged>(
                    change.Stamp.ToStamp(),
                    change.Value.ToChange()
                )),
            ]),
            Timings = stored.Timings is { } timings ? TimingsOf(timings) : FieldTimings.None,
            Receipts = ReceiptsOf(stored),
            PowerReports = stored.PowerReports?.ToState() ?? PowerReportsState.None,
            Plan = stored.Plan,
            Estimates = stored.Estimates,
            UnmatchedByHolder = Map(stored.UnmatchedByHolder, ids => ids.ToImmutableArray()),
            AlertLog = AlertsOf(stored.Alerts),
            Amendments = stored.Amendments is { } amended
                ? new AmendmentLog(
                    amended.OpeningFingerprint,
                    Map(amended.Stamps, stamp => stamp.ToStamp()),
                    amended.NetworkVersion
                )
                : null,
            Backups = stored.Backups?.ToBackups() ?? Backups.None,
            Promises = stored.Promises?.ToPromises() ?? Promises.None,
        };
        return state.AsOfItsTime();
    }

    private static CrewsState CrewsOf(SnapshotV3 stored) =>
        new()
        {
            All = stored.Crews.ToImmutableSortedDictionary(
                crew => crew.Key,
                crew => WithExtras(CrewOf(crew.Key, crew.Value), stored.CrewExtras.GetValueOrDefault(crew.Key))
            ),
            Claims = Map(stored.CrewClaims, ClaimsOf),
            LineReports = Map(stored.LineReports, reports => reports.Select(each => each.ToReport()).ToImmutableList()),
            HasShifts = stored.HasShifts,
            HasStays = stored.HasStays,
            NextRefusalEnd = stored.NextRefusalEnd,
        };

    private static ImmutableDictionary<string, ImmutableDictionary<string, Receipt>> ReceiptsOf(SnapshotV3 stored)
    {
        var receipts =
            from format in Enum.GetValues<EntryFormat>()
            from source in format switch
            {
                EntryFormat.One => stored.Receipts,
                EntryFormat.Two => stored.LaterReceipts,
                _ => stored.ThirdReceipts,
            }
            from id in source.Value
            group KeyValuePair.Create(id.Key, new Receipt(id.Value.Fingerprint, id.Value.Time, format)) by source.Key;
        return receipts.ToImmutableDictionary(source => source.Key, source => source.ToImmutableDictionary());
    }

    private static AlertLog AlertsOf(StoredAlerts alerts) =>
        new()
        {
            Raised = Map(alerts.Raised, raised => raised.ToImmutableList()),
            NotClear = alerts.NotClear.ToImmutableDictionary(alert => alert.Crew!.Value),
            Dismissals =
            [
                .. alerts.Dismissals.Select(each => new Dismissal(each.Kind, each.Component, each.Crew, each.Time)),
            ],
            CrewsAccept = alerts.CrewsAccept,
            BeganAt = alerts.BeganAt,
        };

    private static Crew WithExtras(Crew crew, StoredCrewExtras? extras) =>
        extras is null
            ? crew
            : crew with
            {
                RefusalEnds = extras.RefusalEnds.ToImmutableSortedDictionary(),
                ShiftStamp = extras.ShiftStamp?.ToStamp(),
                OvertimeHours = FactOf(extras.OvertimeHours),
                Name = FactOf(extras.Name),
                Overtime = extras.Overtime is null ? null : PeriodOf(extras.Overtime),
                AssignedAt = extras.AssignedAt,
                Removal = extras.Removal?.ToStamp(),
                DeviceTask = extras.SwitchingTask is null ? null : TaskOf(extras.SwitchingTask),
                Details = extras.Details?.ToDetails() ?? KnownCrewDetails.None,
                Stint = extras.Stint?.ToStint(),
                Position = extras.Position is { } position ? new(crew.Id, position.Place, position.Time) : null,
                Trip = crew.Trip is { } trip
                    ? trip with
                    {
                        IsBlind = extras.IsTripBlind,
                        Ordered = extras.TripAsOrdered is { } times ? new(times.SentAt, times.DueAt) : null,
                    }
                    : null,
            };

    private static Crew CrewOf(CrewId id, StoredCrew crew) =>
        new(id)
        {
            Shift = ShiftOf(crew.Shift),
            Holding = crew.Holding is null ? null : HoldingOf(crew.Holding),
            Availability = FactOf(crew.Availability),
            KnownSkills = FactOf(crew.KnownSkills, skills => skills.ToImmutableArray()),
            KnownPlace = FactOf(crew.KnownPlace),
            Trip = crew.Trip is { } trip ? new Trip(trip.From, trip.LeftAt, trip.WorkFrom) : null,
            Declined = [.. crew.Declined],
            LastSeenAt = crew.LastSeenAt,
        };

    private static DeviceTask TaskOf(StoredSwitchingTask task) =>
        new(task.Component, task.Open, task.SinceEpoch, task.From, task.To, task.LeftAt, task.ArrivesAt)
        {
            IsAccepted = task.IsAccepted,
            IsGuard = task.IsGuard,
        };

    private static Holding HoldingOf(StoredHolding held) =>
        new(held.Component, held.SinceEpoch)
        {
            IsAccepted = held.IsAccepted,
            IsStarted = held.IsStarted,
            IsPinned = held.IsPinned,
        };

    private static RepairFacts FactsOf(StoredJob job) =>
        new()
        {
            Events = [.. job.Events],
            LastBlock = job.LastBlock?.ToStamp(),
            Claims = job.Claims?.ToImmutableSortedDictionary(crew => crew.Key, crew => ClaimsOf(crew.Value)),
            WorkBeforeEnd = [.. (job.WorkBeforeEnd ?? []).Select(PeriodOf)],
            Counted = job.Counted is { } counted
                ? new(counted.Timing.ToTiming(), counted.EndedAt) { EstimateStep = counted.EstimateStep }
                : null,
        };

    private static FieldTimings TimingsOf(StoredTimings timings) =>
        new(
            timings.Repairs.ToImmutableSortedDictionary(each => each.Timing.ToTiming(), each => each.Count),
            timings.Drives.ToImmutableSortedDictionary()
        )
        {
            Estimates = (timings.Estimates ?? []).ToImmutableSortedDictionary(),
        };

    private static CrewClaims ClaimsOf(StoredCrewClaims claims) =>
        new()
        {
            Latest = FactOf(claims.Latest),
            Elsewhere = claims.Elsewhere?.ToStamp(),
            DropOut = claims.DropOut?.ToStamp(),
            Unpin = claims.Unpin?.ToStamp(),
        };

    private static JobClaims ClaimsOf(StoredJobClaims claims) =>
        new()
        {
            Pin = claims.Pin?.ToStamp(),
            Start = claims.Start?.ToStamp(),
            Refusal = claims.Refusal?.ToStamp(),
            RefusalEnd = claims.RefusalEnd,
        };

    private static WorkPeriod PeriodOf(StoredWorkPeriod period) => new(period.From, period.To, ShiftOf(period.Shift));

    private static Shift? ShiftOf(StoredShift? shift) =>
        shift is null ? null : (shift.Stint?.ToStint().AsShift ?? new(shift.Start, shift.Hours));

    public static Stamped<T>? FactOf<T>(StoredFact<T>? fact) => FactOf(fact, value => value);

    private static Stamped<T>? FactOf<TStored, T>(StoredFact<TStored>? fact, Func<TStored, T> convert) =>
        fact is null ? null : new(fact.Stamp.ToStamp(), convert(fact.Value));

    private static ImmutableDictionary<TKey, T> Map<TKey, TStored, T>(
        Dictionary<TKey, TStored> entries,
        Func<TStored, T> convert
    )
        where TKey : notnull => entries.ToImmutableDictionary(entry => entry.Key, entry => convert(entry.Value));
}
