using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Planner;

// The stored form of crews' terms and of the times that are set for customers.

/// <param name="AfterHours">Null, like <paramref name="RestHours"/>, where the case has no rule for rest.</param>
internal sealed record StoredStint(
    DateTimeOffset Since,
    DateTimeOffset? FreeSince,
    double? AfterHours,
    double? RestHours
)
{
    public static StoredStint Of(WorkStint stint) =>
        new(stint.Since, stint.FreeSince, stint.Rule?.AfterHours, stint.Rule?.Hours);

    public WorkStint ToStint() =>
        new(Since, FreeSince, AfterHours is { } after ? new RestRule(after, RestHours!.Value) : null);
}

internal sealed record StoredCrewDetails(
    StoredFact<string?>? Vehicle,
    StoredFact<string?>? Company,
    StoredFact<double?>? HourlyCost,
    StoredFact<string?>? AvailableFrom,
    StoredFact<string?>? AvailableUntil
)
{
    public static StoredCrewDetails? Of(KnownCrewDetails details) =>
        details == KnownCrewDetails.None
            ? null
            : new(
                SnapshotWriter.FactOf(details.Vehicle),
                SnapshotWriter.FactOf(details.Company),
                SnapshotWriter.FactOf(details.HourlyCost),
                SnapshotWriter.FactOf(details.AvailableFrom, time => time?.ToString()),
                SnapshotWriter.FactOf(details.AvailableUntil, time => time?.ToString())
            );

    public KnownCrewDetails ToDetails() =>
        new(
            SnapshotReader.FactOf(Vehicle),
            SnapshotReader.FactOf(Company),
            SnapshotReader.FactOf(HourlyCost),
            TimeOf(AvailableFrom),
            TimeOf(AvailableUntil)
        );

    private static Stamped<WrittenTime?>? TimeOf(StoredFact<string?>? fact) =>
        fact is null ? null : new(fact.Stamp.ToStamp(), fact.Value is null ? null : WrittenTime.Parse(fact.Value));
}

/// <param name="BackBy">Null once it is withdrawn.</param>
internal sealed record StoredPromise(
    ComponentId? Component,
    string? Area,
    StoredStamp Stamp,
    DateTimeOffset? BackBy,
    string? By
);

internal sealed record StoredPromises(List<StoredPromise> Latest, StoredFact<bool>? Withheld)
{
    public static StoredPromises? Of(Promises promises)
    {
        var latest =
            from each in promises.Latest
            orderby each.Value.Stamp
            let promise = each.Value.Value
            let scope = promise?.Scope ?? each.Key
            let stamp = StoredStamp.Of(each.Value.Stamp)
            select new StoredPromise(scope.Component, scope.Area, stamp, promise?.BackBy, promise?.By);
        return promises == Promises.None ? null : new([.. latest], SnapshotWriter.FactOf(promises.Withheld));
    }

    public Promises ToPromises()
    {
        var latest =
            from each in Latest
            let scope = new PromiseScope(each.Component, each.Area)
            let promise = each.BackBy is { } time ? new Promise(scope, time, each.By) : null
            select KeyValuePair.Create(scope, new Stamped<Promise?>(each.Stamp.ToStamp(), promise));
        return new Promises(latest.ToImmutableDictionary(), SnapshotReader.FactOf(Withheld));
    }
}
