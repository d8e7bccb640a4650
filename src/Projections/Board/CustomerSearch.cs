using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A customer, as a call taker needs them.</summary>
/// <param name="Component">Their load.</param>
/// <param name="ReportedAt">Of their report of an outage that has not ended; null if there is none.</param>
/// <param name="Ticket">Open for them alone, since they have no power although their load has.</param>
internal sealed record CustomerHit(
    string Meter,
    ComponentId Component,
    string? Address,
    string? Account,
    string? Phone,
    DateTimeOffset? ReportedAt,
    ComponentId? Ticket
);

/// <summary>The customers with that meter, account or phone number, or at that address.</summary>
/// <param name="Hits">The first few, exact ones first.</param>
/// <param name="Meant">The meter of the only hit, if that is exact.</param>
internal sealed record CustomerSearch(int Total, List<CustomerHit> Hits, string? Meant)
{
    private const int MaxHits = 20;

    public static CustomerSearch Of(RecoveryState state, string query)
    {
        var address = new AddressQuery(query);
        var meters = state.Case.Meters;
        var named = meters.WithAccount(query).Concat(query.Any(char.IsLetter) ? [] : meters.WithPhone(query));
        var namedIds = named.Select(meter => meter.Id).ToHashSet();
        AddressMatch MatchOf(CustomerMeter meter)
        {
            var isNamed = meter.Id.Equals(query, StringComparison.OrdinalIgnoreCase) || namedIds.Contains(meter.Id);
            return isNamed ? AddressMatch.Exact : address.Match(meter.Address, note: null, id: "");
        }

        var hits = meters
            .All.Select(meter => (Meter: meter, Match: MatchOf(meter)))
            .Where(hit => hit.Match is not (AddressMatch.None or AddressMatch.SameStreet))
            .ToList();
        var first = hits.OrderByDescending(hit => hit.Match).Take(MaxHits);
        var meant = hits is [{ Match: AddressMatch.Exact } only] ? only.Meter.Id : null;
        return new CustomerSearch(hits.Count, [.. first.Select(hit => HitFor(state, hit.Meter))], meant);
    }

    /// <summary>It reads no other meter, so the board can ask again with each change.</summary>
    public static CustomerSearch OfMeter(RecoveryState state, string id) =>
        state.Case.Meters.Find(id) is { } meter ? new(1, [HitFor(state, meter)], id) : new(0, [], null);

    private static CustomerHit HitFor(RecoveryState state, CustomerMeter meter)
    {
        var said = state.PowerReports.Loads.GetValueOrDefault(meter.Component)?.Customers.GetValueOrDefault(meter.Id);
        var since = DamageBelief.Of(state)?.Evidence.Since[state.Case.Network.IndexOf(meter.Component)];
        DateTimeOffset? reportedAt =
            said is { IsOut: true } own && own.LostAt > since ? new(own.OutSince(since.Value), TimeSpan.Zero) : null;
        var id = LoneReports.TicketIdOf(meter.Id, said?.Number ?? 0);
        ComponentId? ticket = state.Jobs.ContainsKey(state.OriginalOf(id)) ? id : null;
        return new(meter.Id, meter.Component, meter.Address, meter.Account, meter.Phone, reportedAt, ticket);
    }
}
