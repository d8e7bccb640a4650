using Recovery.Domain;

namespace Recovery.Planner;

// The stored form of each part of a snapshot. They mirror the domain's types today, and stay as they are when those
// change.

internal readonly record struct StoredKey(string Source, string Id);

internal readonly record struct StoredStamp(DateTimeOffset Time, StoredKey Key);

internal sealed record StoredFact<T>(StoredStamp Stamp, T Value);

internal readonly record struct StoredReceipt(ulong Fingerprint, DateTimeOffset Time);

internal sealed record StoredShift(TimeOnly Start, double Hours);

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

internal sealed record StoredJobClaims(StoredStamp? Pin, StoredStamp? Start, StoredStamp? Refusal);
