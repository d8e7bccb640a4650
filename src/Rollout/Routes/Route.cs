using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>One crew's visits in order: as they stand, or as a move would make them.</summary>
internal sealed class Route(int crew)
{
    private int[] visits = new int[8];

    public int Crew { get; private set; } = crew;

    public int Count { get; private set; }

    /// <summary>The visits before this position are those of the route that this one is to replace.</summary>
    public int FirstChange { get; private set; }

    public ReadOnlySpan<int> Visits => visits.AsSpan(0, Count);

    /// <summary>Makes this the first <paramref name="count"/> visits of another route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route BeginAs(Route other, int count)
    {
        Crew = other.Crew;
        Count = 0;
        FirstChange = count;
        return Add(other.Visits[..count]);
    }

    public Route Add(int visit) => Add([visit]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Add(ReadOnlySpan<int> more)
    {
        more.CopyTo(Extend(more.Length));
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Add(ReadOnlySpan<int> more, bool reversed)
    {
        var added = Extend(more.Length);
        more.CopyTo(added);
        if (reversed)
        {
            added.Reverse();
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Extend(int count)
    {
        if (Count + count > visits.Length)
        {
            Array.Resize(ref visits, 2 * (Count + count));
        }

        Count += count;
        return visits.AsSpan(Count - count, count);
    }
}
