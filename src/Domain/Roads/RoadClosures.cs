using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// What has been said of a recovery's roads. For each segment the latest word holds, whenever it arrived.
/// </summary>
/// <param name="changes">In the order of their stamps, and only the latest for each stretch.</param>
internal sealed class RoadClosures(ImmutableArray<Stamped<RoadChanged>> changes)
{
    /// <summary>A recovery's map never changes, so this is worked out once.</summary>
    private Effect? effect;

    public static RoadClosures None { get; } = new([]);

    public ImmutableArray<Stamped<RoadChanged>> Changes => changes;

    public RoadClosures With(Stamp stamp, RoadChanged change)
    {
        var earlier = changes.FirstOrDefault(known => known.Value.Stretch == change.Stretch);
        return new([
            .. changes
                .Where(known => known != earlier)
                .Append(earlier.Merge(stamp, change))
                .OrderBy(known => known.Stamp),
        ]);
    }

    public ClosedSegments SegmentsIn(RoadMap map) => changes.IsEmpty ? ClosedSegments.None : EffectOn(map).Segments;

    /// <summary>The closures that still close something, each with its segments.</summary>
    public ILookup<Stamped<RoadChanged>, int> InForce(RoadMap map) =>
        (changes.IsEmpty ? Effect.None : EffectOn(map)).Closures;

    private Effect EffectOn(RoadMap map)
    {
        if (effect is { } known)
        {
            return known;
        }

        var latest = new Dictionary<int, Stamped<RoadChanged>>();
        foreach (var change in changes)
        {
            foreach (var segment in map.SegmentsOf(change.Value.Stretch))
            {
                latest[segment] = change;
            }
        }

        effect = new Effect([.. latest.Where(segment => segment.Value.Value.IsClosed)]);
        return effect;
    }

    private sealed class Effect(List<KeyValuePair<int, Stamped<RoadChanged>>> closed)
    {
        public static Effect None { get; } = new([]);

        public ClosedSegments Segments { get; } = new([.. closed.Select(segment => segment.Key).Order()]);

        public ILookup<Stamped<RoadChanged>, int> Closures { get; } =
            closed.OrderBy(segment => segment.Value.Stamp).ToLookup(segment => segment.Value, segment => segment.Key);
    }
}

/// <param name="Numbers">In order.</param>
internal sealed record ClosedSegments(ImmutableArray<int> Numbers)
{
    public static ClosedSegments None { get; } = new([]);

    public bool Contains(int segment) => !Numbers.IsEmpty && Numbers.BinarySearch(segment) >= 0;

    public bool Equals(ClosedSegments? other) =>
        other is not null && Numbers.AsSpan().SequenceEqual(other.Numbers.AsSpan());

    public override int GetHashCode() => Numbers.Length;
}

/// <summary>All that a drive depends on, beside the map.</summary>
/// <param name="OffRoadKmh">With <paramref name="Detour"/>, for the straight line where there is no road.</param>
internal readonly record struct RoadConditions(
    RoadSpeeds Speeds,
    ClosedSegments Closed,
    double OffRoadKmh,
    double Detour
);
