using Recovery.Domain;

namespace Recovery.Projections;

/// <param name="Kind"><c>ticket</c>, or the component's kind.</param>
internal sealed record SearchHit(ComponentId Component, string Kind, bool IsOpen, string? Address, string? Note);

/// <summary>
/// The jobs, finished ones too, and the components that have every word in their id, address or note.
/// </summary>
/// <param name="Hits">The first few: an exact id, then open jobs.</param>
internal sealed record SearchView(int Total, List<SearchHit> Hits)
{
    private const int MaxHits = 30;

    /// <summary>A caller says the whole word, and a ticket may have its abbreviation.</summary>
    private static readonly Dictionary<string, string> Spellings = SpellingsOf(
        "street st,road rd,avenue ave,boulevard blvd,drive dr,lane ln,court ct,place pl,highway hwy,parkway pkwy"
    );

    public static SearchView Of(RecoveryState state, string query)
    {
        var words = query.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var network = state.Case.Network;
        SearchHit HitOf(ComponentId id)
        {
            var details = state.OrderOf(id).Fields.Details;
            var kind = network.Find(id)?.Kind ?? Kinds.Ticket;
            return new SearchHit(id, kind, state.Jobs.ContainsKey(id), details.Address, details.Note);
        }

        var hits = state
            .Facts.Keys.Where(state.WasReported)
            .Union(network.Components.Select(component => component.Id))
            .Select(HitOf)
            .Where(hit => Array.TrueForAll(words, word => Has(hit, word)))
            .ToList();
        var first = hits.OrderByDescending(hit => hit.Component.Value.Equals(query, StringComparison.OrdinalIgnoreCase))
            .ThenByDescending(hit => hit.IsOpen)
            .ThenBy(hit => hit.Component);
        return new SearchView(hits.Count, [.. first.Take(MaxHits)]);
    }

    private static Dictionary<string, string> SpellingsOf(string pairs) =>
        pairs
            .Split(',')
            .Select(pair => pair.Split(' '))
            .SelectMany(pair => new[] { (pair[0], pair[1]), (pair[1], pair[0]) })
            .ToDictionary(StringComparer.OrdinalIgnoreCase);

    private static bool Has(SearchHit hit, string word) =>
        Contains(hit, word) || (Spellings.TryGetValue(word, out var other) && Contains(hit, other));

    private static bool Contains(SearchHit hit, string word) =>
        new[] { hit.Component.Value, hit.Address, hit.Note }.Any(text =>
            text?.Contains(word, StringComparison.OrdinalIgnoreCase) == true
        );
}
