using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>Ids in their natural order, each once. Two sets with the same ids are equal.</summary>
internal sealed record IdSet
{
    [JsonConstructor]
    public IdSet(ImmutableArray<ComponentId> ids) => Ids = ids.Length == 1 ? ids : [.. ids.Distinct().Order()];

    public ImmutableArray<ComponentId> Ids { get; }

    public bool Equals(IdSet? other) => other is not null && Ids.SequenceEqual(other.Ids);

    public override int GetHashCode() => Ids.Length;
}
