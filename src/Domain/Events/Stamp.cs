namespace Recovery.Domain;

/// <summary>
/// When a fact was true, and who said so. Stamps are totally ordered, which makes merging independent of arrival.
/// </summary>
internal readonly record struct Stamp(DateTimeOffset Time, EventKey Key) : IComparable<Stamp>
{
    /// <summary>The stamp of what the case says: older than every event.</summary>
    public static Stamp Opening { get; } = new(DateTimeOffset.MinValue, new EventKey("", ""));

    public static Stamp Of(Entry entry) => new(entry.Time, entry.Key);

    /// <summary>Null stands for never.</summary>
    public static Stamp? Latest(Stamp? one, Stamp? other) => IsLater(other, one) ? other : one;

    /// <inheritdoc cref="Latest"/>
    public static bool IsLater(Stamp? one, Stamp? other) =>
        one is { } stamp && (other is null || stamp.CompareTo(other.Value) > 0);

    public int CompareTo(Stamp other)
    {
        if (Time != other.Time)
        {
            return Time.CompareTo(other.Time);
        }

        if (Key.Source != other.Key.Source)
        {
            return string.CompareOrdinal(Key.Source, other.Key.Source);
        }

        return string.CompareOrdinal(Key.Id, other.Key.Id);
    }
}

/// <summary>A fact of which the latest report holds.</summary>
internal sealed record Stamped<T>(Stamp Stamp, T Value);

internal static class Stamped
{
    public static Stamped<T> Merge<T>(this Stamped<T>? known, Stamp stamp, T value) =>
        known is not null && known.Stamp.CompareTo(stamp) > 0 ? known : new Stamped<T>(stamp, value);
}
