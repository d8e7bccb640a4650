namespace Recovery.Ingest;

/// <summary>The objects of CIM files. Several files may each say something of one object.</summary>
internal sealed class CimModel
{
    private readonly Dictionary<string, CimObject> byId = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, ILookup<CimObject, CimObject>> referrers = [];

    public IReadOnlyCollection<CimObject> Objects => byId.Values;

    /// <summary>One object may be written as <c>_a1</c>, <c>#_a1</c> and <c>urn:uuid:a1</c>.</summary>
    public CimObject ObjectAt(string uri)
    {
        var id = uri.AsSpan(uri.AsSpan().LastIndexOfAny('#', ':') + 1).TrimStart('_');
        if (!byId.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out var found))
        {
            found = new CimObject(id.ToString());
            byId[found.Id] = found;
        }

        return found;
    }

    /// <summary>The objects whose <paramref name="property"/> refers to <paramref name="target"/>.</summary>
    public IEnumerable<CimObject> Naming(CimObject? target, string property)
    {
        if (target is null)
        {
            return [];
        }

        if (!referrers.TryGetValue(property, out var lookup))
        {
            lookup = Objects
                .Where(each => each[property] is not null)
                .SelectMany(each => each.All(property), (each, named) => (each, named))
                .ToLookup(pair => pair.named, pair => pair.each);
            referrers[property] = lookup;
        }

        return lookup[target];
    }
}
