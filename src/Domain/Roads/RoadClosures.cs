using System.Collections.Immutable;
using Recovery.Routing;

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

    public RoadClosures Evolve(Entry entry)
    {
        if (entry.Event is not RoadChanged change)
        {
            return this;
        }

        var earlier = changes.FirstOrDefault(known => known.Value.Stretch == change.Stretch);
        return new([
            .. changes
                .Where(known => known != earlier)
                .Append(earlier.Merge(Stamp.Of(entry), change))
                .OrderBy(known => known.Stamp),
        ]);
    }

    /// <summary>Is the latest word on this very stretch that it is closed?</summary>
    public bool HasClosure(RoadStretch stretch) =>
        changes.Any(known => known.Value.IsClosed && known.Value.Stretch == stretch);

    public ClosedSegments SegmentsIn(RoadMap map) => EffectOn(map).Segments;

    /// <summary>The closures that still close something, each with its segments.</summary>
    public ILookup<Stamped<RoadChanged>, int> InForce(RoadMap map) => EffectOn(map).Closures;

    private Effect EffectOn(RoadMap map)
    {
        // All recoveries share the one with no changes, so it must remember nothing.
        if (changes.IsEmpty)
        {
            return Effect.None;
        }

        if (effect is { } known)
        {
            return known;
        }

        var closed = new SortedDictionary<int, (Stamped<RoadChanged> Change, SegmentPart Part)>();
        foreach (var change in changes.Where(each => !each.Value.OnlyThis))
        {
            foreach (var segment in map.SegmentsOf(change.Value.Stretch))
            {
                var part = change.Value.Stretch.PartOf(map, segment);
                var hadPart = closed.Remove(segment, out var earlier);
                if (change.Value.IsClosed)
                {
                    closed[segment] = (change, hadPart ? part.With(earlier.Part) : part);
                }
            }
        }

        effect = new Effect(
            new ClosedSegments([.. closed.Keys]) { Parts = [.. closed.Values.Select(each => each.Part)] },
            closed.OrderBy(each => each.Value.Change.Stamp).ToLookup(each => each.Value.Change, each => each.Key)
        );
        return effect;
    }

    private sealed record Effect(ClosedSegments Segments, ILookup<Stamped<RoadChanged>, int> Closures)
    {
        public static Effect None { get; } =
            new(ClosedSegments.None, Array.Empty<Stamped<RoadChanged>>().ToLookup(change => change, _ => 0));
    }
}
