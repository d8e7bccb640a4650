using System.Collections.Immutable;

namespace Recovery.Routing;

/// <summary>The segments that no truck gets through.</summary>
/// <param name="Numbers">In order.</param>
internal sealed record ClosedSegments(ImmutableArray<int> Numbers)
{
    public static ClosedSegments None { get; } = new([]);

    /// <summary>Beside each number, where the closure lies.</summary>
    public ImmutableArray<SegmentPart> Parts { get; init; } = [.. Numbers.Select(_ => SegmentPart.Whole)];

    public bool Contains(int segment) => !Numbers.IsEmpty && Numbers.BinarySearch(segment) >= 0;

    /// <summary>Null for a segment that is open.</summary>
    public SegmentPart? PartOf(int segment) =>
        Numbers.BinarySearch(segment) is >= 0 and var index ? Parts[index] : null;

    public bool Equals(ClosedSegments? other) =>
        ReferenceEquals(this, other)
        || (other is not null && Numbers.SequenceEqual(other.Numbers) && Parts.SequenceEqual(other.Parts));

    public override int GetHashCode() => Numbers.Length;
}

/// <summary>In shares of the way from a segment's first node to its second.</summary>
internal readonly record struct SegmentPart(double From, double To)
{
    public static SegmentPart Whole { get; } = new(0, 1);

    /// <summary>Both, and all that lies between them.</summary>
    public SegmentPart With(SegmentPart other) => new(Math.Min(From, other.From), Math.Max(To, other.To));
}
