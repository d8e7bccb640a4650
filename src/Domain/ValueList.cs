using System.Collections;
using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>A list that equals another with the same items, so that records which hold one compare by value.</summary>
internal sealed record ValueList<T>(ImmutableArray<T> Items) : IReadOnlyList<T>
{
    public int Count => Items.Length;

    public T this[int index] => Items[index];

    public bool Equals(ValueList<T>? other) => other is not null && Items.SequenceEqual(other.Items);

    public override int GetHashCode() => Items.Aggregate(0, (hash, item) => HashCode.Combine(hash, item));

    public IEnumerator<T> GetEnumerator() => Items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
