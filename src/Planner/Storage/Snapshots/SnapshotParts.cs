using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Planner;

// The stored form of each part of a snapshot. They mirror the domain's types today, and stay as they are when those
// change.

internal readonly record struct StoredKey(string Source, string Id);

internal readonly record struct StoredStamp(DateTimeOffset Time, StoredKey Key)
{
    public static StoredStamp Of(Stamp stamp) => new(stamp.Time, new StoredKey(stamp.Key.Source, stamp.Key.Id));

    public Stamp ToStamp() => new(Time, new EventKey(Key.Source, Key.Id));
}

internal sealed record StoredFact<T>(StoredStamp Stamp, T Value);

internal readonly record struct StoredReceipt(ulong Fingerprint, DateTimeOffset Time);

internal sealed record StoredShift(TimeOnly Start, double Hours)
{
    /// <summary>Of a shift that follows the work.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredStint? Stint { get; init; }
}

internal sealed record StoredWorkPeriod(DateTimeOffset From, DateTimeOffset To, StoredShift? Shift);

internal sealed record StoredTrip(Place? From, DateTimeOffset LeftAt, DateTimeOffset WorkFrom);

internal sealed record StoredHolding(
    ComponentId Component,
    long SinceEpoch,
    bool IsAccepted,
    bool IsStarted,
    bool IsPinned
);

internal sealed record StoredCrew(
    StoredShift? Shift,
    StoredHolding? Holding,
    StoredFact<bool>? Availability,
    StoredFact<List<string>>? KnownSkills,
    StoredFact<Place>? KnownPlace,
    StoredTrip? Trip,
    List<ComponentId> Declined,
    DateTimeOffset? LastSeenAt
);

internal sealed record StoredDamage(DamageState State, double? RepairHours, string? Skill, bool Urgent);

internal sealed record StoredTicket(
    double Customers,
    double Priority,
    Place? Place,
    double? RepairHours,
    string? Skill,
    bool Urgent
);

internal sealed record StoredFacts(
    StoredFact<StoredDamage>? Damage,
    StoredFact<StoredTicket>? Ticket,
    DateTimeOffset? CompletedAt,
    DateTimeOffset? EndedAt,
    StoredFact<CrewId?>? Start,
    StoredFact<double>? RemainingHours,
    StoredFact<string?>? Block
);

internal sealed record StoredCrewClaims(
    StoredFact<ComponentId>? Latest,
    StoredStamp? Elsewhere,
    StoredStamp? DropOut,
    StoredStamp? Unpin
);

internal sealed record StoredJobClaims(
    StoredStamp? Pin,
    StoredStamp? Start,
    StoredStamp? Refusal,
    DateTimeOffset? RefusalEnd
);

/// <summary>Format 2 also has the job's <c>family</c>, which follows from the events and is not read.</summary>
/// <param name="Events">In the form of <see cref="JobEventJson"/>.</param>
internal sealed record StoredJob(List<JobEvent> Events)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredStamp? LastBlock { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Dictionary<CrewId, StoredJobClaims>? Claims { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public List<StoredWorkPeriod>? WorkBeforeEnd { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredCountedRepair? Counted { get; init; }
}

internal sealed record StoredCrewExtras(
    Dictionary<ComponentId, DateTimeOffset> RefusalEnds,
    StoredStamp? ShiftStamp,
    StoredFact<double?>? OvertimeHours,
    StoredFact<string?>? Name,
    StoredWorkPeriod? Overtime,
    DateTimeOffset? AssignedAt,
    bool IsTripBlind
)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredSwitchingTask? SwitchingTask { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredStamp? Removal { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredCrewDetails? Details { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredStint? Stint { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredPosition? Position { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredTripTimes? TripAsOrdered { get; init; }
}

internal sealed record StoredPosition(Place Place, DateTimeOffset Time);

internal sealed record StoredTripTimes(DateTimeOffset SentAt, DateTimeOffset DueAt);

/// <param name="Open">Null for a patrol.</param>
internal sealed record StoredSwitchingTask(
    ComponentId Component,
    bool? Open,
    long SinceEpoch,
    Place? From,
    Place? To,
    DateTimeOffset LeftAt,
    DateTimeOffset ArrivesAt,
    bool IsAccepted
)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsGuard { get; init; }
}

internal sealed record StoredDismissal(AlertKind Kind, ComponentId? Component, CrewId? Crew, DateTimeOffset Time);

/// <param name="Raised">As the status gives them, and so is <paramref name="NotClear"/>.</param>
internal sealed record StoredAlerts(
    Dictionary<string, List<Alert>> Raised,
    List<Alert> NotClear,
    List<StoredDismissal> Dismissals,
    bool CrewsAccept,
    DateTimeOffset? BeganAt
);

internal sealed record StoredAmendments(
    ulong OpeningFingerprint,
    Dictionary<string, StoredStamp> Stamps,
    int NetworkVersion
);

internal sealed record StoredRoadChange(long? Way, Place? Place, double? RadiusM, bool IsClosed, string? Reason)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool OnlyThis { get; init; }

    public static StoredRoadChange Of(RoadChanged change) =>
        new(change.Stretch.Way, change.Stretch.Place, change.Stretch.RadiusM, change.IsClosed, change.Reason)
        {
            OnlyThis = change.OnlyThis,
        };

    public RoadChanged ToChange() => new(new RoadStretch(Way, Place, RadiusM), IsClosed, Reason, OnlyThis);
}

internal sealed record StoredTiming(string Kind, DamageState? State, bool HasOwnHours, int Step)
{
    public static StoredTiming Of(WorkTiming timing) =>
        new(timing.Group.Kind, timing.Group.State, timing.HasOwnHours, timing.Step);

    public WorkTiming ToTiming() => new(new WorkGroup(Kind, State), HasOwnHours, Step);
}

internal sealed record StoredCountedRepair(StoredTiming Timing, DateTimeOffset EndedAt)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? EstimateStep { get; init; }
}

internal sealed record StoredTimingCount(StoredTiming Timing, int Count);

internal sealed record StoredTimings(List<StoredTimingCount> Repairs, Dictionary<int, int> Drives)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Dictionary<int, int>? Estimates { get; init; }
}
