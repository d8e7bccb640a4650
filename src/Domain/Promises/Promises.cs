using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>A time of restoration that somebody has set.</summary>
/// <param name="By">Null where the service asks for no tokens.</param>
internal sealed record Promise(PromiseScope Scope, DateTimeOffset BackBy, string? By);

/// <summary>What one load's customers are told.</summary>
/// <param name="Time">Null if they are told none.</param>
/// <param name="Promise">Null unless the time is a set one.</param>
/// <param name="IsAssessing">Are the model's times withheld, and none is set?</param>
internal readonly record struct TimeToldToCustomers(
    DateTimeOffset? Time,
    Promise? Promise = null,
    bool IsAssessing = false
);

/// <summary>The latest word on each set time, and on whether the model's times are withheld.</summary>
/// <param name="Latest">The value is null once it is withdrawn.</param>
internal sealed record Promises(ImmutableDictionary<PromiseScope, Stamped<Promise?>> Latest, Stamped<bool>? Withheld)
{
    public static Promises None { get; } = new([], null);

    public bool IsWithheld => Withheld?.Value ?? false;

    /// <summary>Those that have not been withdrawn, the earliest first. Their times may have passed.</summary>
    public IEnumerable<Promise> All =>
        from latest in Latest.Values
        where latest.Value is not null
        orderby latest.Value!.BackBy, latest.Stamp
        select latest.Value;

    public Promises After(Entry entry, Settings settings)
    {
        if (entry.Event is EstimatesWithheld withheld)
        {
            return this with { Withheld = Withheld.Merge(Stamp.Of(entry), withheld.IsWithheld) };
        }

        var (scope, backBy) = (EstimateSet)entry.Event;
        var promise = backBy?.TryIn(settings.TimeZone) is { } time ? new Promise(scope, time, entry.By) : null;
        var merged = Latest.GetValueOrDefault(scope).Merge(Stamp.Of(entry), promise);
        return this with { Latest = Latest.SetItem(scope, merged) };
    }
}

/// <summary>The one home of what customers are told, for every page and feed.</summary>
internal static class TimesTold
{
    /// <summary>The most specific set time that has not passed, or else the model's.</summary>
    /// <param name="id">A load, a ticket, a job or the device of an outage.</param>
    /// <param name="ofModel">As in <see cref="LoadGroup.TellCustomers"/>.</param>
    public static TimeToldToCustomers ToldTo(this RecoveryState state, ComponentId id, DateTimeOffset? ofModel)
    {
        if (state.PromisesTo(id).FirstOrDefault(promise => promise.BackBy > state.KnownTime) is { } set)
        {
            return new TimeToldToCustomers(set.BackBy, set);
        }

        return state.Promises.IsWithheld
            ? new TimeToldToCustomers(null, IsAssessing: true)
            : new TimeToldToCustomers(ofModel);
    }

    /// <summary>The most specific first: by the nearest component or ticket, by the area, and for everyone.</summary>
    public static IEnumerable<Promise> PromisesTo(this RecoveryState state, ComponentId id)
    {
        var latest = state.Promises.Latest;
        if (latest.IsEmpty)
        {
            return [];
        }

        var byComponent = latest.Keys.Any(scope => scope.Component is not null) ? state.WithAllBefore(id) : [];
        PromiseScope[] wider = state.AreaOf(id) is { } area ? [new(Area: area), default] : [default];
        return byComponent
            .Select(component => new PromiseScope(component))
            .Concat(wider)
            .Select(scope => latest.GetValueOrDefault(scope)?.Value)
            .OfType<Promise>();
    }
}
