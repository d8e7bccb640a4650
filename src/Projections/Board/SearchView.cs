using Recovery.Domain;

namespace Recovery.Projections;

/// <param name="Kind"><c>ticket</c>, or the component's kind.</param>
/// <param name="IsExact">It has just that id, or is at just that house.</param>
internal sealed record SearchHit(
    ComponentId Component,
    string Kind,
    bool IsOpen,
    string? Address,
    string? Note,
    bool IsExact
);

/// <summary>
/// The jobs, finished ones too, and the components that have every word in their id, address or note.
/// </summary>
/// <param name="Hits">The first few: exact ones, then open jobs.</param>
/// <param name="Meant">The hit that is surely the one that was asked for; null if there is any doubt.</param>
/// <param name="Near">The first few of those that are only in the same street, open jobs first.</param>
internal sealed record SearchView(
    int Total,
    List<SearchHit> Hits,
    ComponentId? Meant,
    int NearTotal,
    List<SearchHit> Near
)
{
    private const int MaxHits = 30;

    public static SearchView Of(RecoveryState state, string query)
    {
        var address = new AddressQuery(query);
        var words = query.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var network = state.Case.Network;
        var reported = state.JobsState.Facts.Keys.Where(state.WasReported);
        var ids = reported.Union(network.Components.Select(component => component.Id));
        List<SearchHit> hits = [];
        List<SearchHit> near = [];
        foreach (var id in ids)
        {
            var details = state.OrderOf(id).Fields.Details;
            var byAddress = address.Match(details.Address, details.Note, id.Value);
            var byId = MatchOfId(id.Value, query, words);
            var match = byId > byAddress ? byId : byAddress;
            if (match != AddressMatch.None)
            {
                var kind = network.Find(id)?.Kind ?? Kinds.Ticket;
                var isOpen = state.Jobs.ContainsKey(id);
                var hit = new SearchHit(id, kind, isOpen, details.Address, details.Note, match == AddressMatch.Exact);
                (match == AddressMatch.SameStreet ? near : hits).Add(hit);
            }
        }

        return new SearchView(hits.Count, FirstOf(hits, query), MeantAmong(hits, query), near.Count, FirstOf(near, ""));
    }

    private static AddressMatch MatchOfId(string id, string query, string[] words)
    {
        if (id.Equals(query, StringComparison.OrdinalIgnoreCase))
        {
            return AddressMatch.Exact;
        }

        foreach (var word in words)
        {
            if (!IsInId(word, id))
            {
                return AddressMatch.None;
            }
        }

        return AddressMatch.Loose;
    }

    /// <summary>12 is in <c>T-0012</c>, and not in <c>T-120</c>.</summary>
    private static bool IsInId(string word, string id)
    {
        if (!id.Contains(word, StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        var numbers = string.Concat(id.Select(letter => char.IsAsciiDigit(letter) ? letter : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return !word.All(char.IsAsciiDigit) || numbers.Any(number => number.TrimStart('0') == word.TrimStart('0'));
    }

    private static ComponentId? MeantAmong(List<SearchHit> hits, string query)
    {
        var named = hits.FindAll(hit => HasId(hit, query));
        var meant = named.Find(hit => hit.Component.Value == query);
        return meant?.Component ?? ((named.Count > 0 ? named : hits) is [{ IsExact: true } one] ? one.Component : null);
    }

    private static List<SearchHit> FirstOf(List<SearchHit> hits, string query) =>
        [
            .. hits.OrderByDescending(hit => HasId(hit, query))
                .ThenByDescending(hit => hit.IsExact)
                .ThenByDescending(hit => hit.IsOpen)
                .ThenBy(hit => hit.Component)
                .Take(MaxHits),
        ];

    private static bool HasId(SearchHit hit, string query) =>
        hit.Component.Value.Equals(query, StringComparison.OrdinalIgnoreCase);
}
