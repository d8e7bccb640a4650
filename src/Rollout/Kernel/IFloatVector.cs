namespace Recovery.Rollout;

/// <summary>
/// A number in each of several futures. Every operation is exact or rounds once by IEEE 754, lane by lane,
/// so the kernel gives the same bits at every width.
/// </summary>
internal interface IFloatVector<T>
    where T : unmanaged, IFloatVector<T>
{
    static abstract int Count { get; }

    static abstract T Broadcast(float value);

    static abstract T Load(ReadOnlySpan<float> values);

    /// <summary>
    /// For numbers that are not negative: those order as their bits do, and integer comparisons are the faster.
    /// </summary>
    static abstract T Min(T a, T b);

    /// <summary>At most one of the two may be negative.</summary>
    static abstract T Max(T a, T b);

    /// <summary>A mask with all bits set in the lanes where <paramref name="a"/> is the greater.</summary>
    static abstract T GreaterThan(T a, T b);

    /// <summary>Bit by bit.</summary>
    static abstract T Select(T mask, T set, T clear);

    static abstract bool Any(T mask);

    static abstract T Sqrt(T a);

    static abstract T Ceiling(T a);

    /// <summary>The bits of the greatest lane. None may be negative.</summary>
    static abstract int MaxLaneBits(T a);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);
}
