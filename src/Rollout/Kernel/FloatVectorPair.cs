using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

/// <summary>Two vectors as one of twice the width. A loop then pays for its indexes once for both.</summary>
internal readonly record struct FloatVectorPair<T>(T Low, T High) : IFloatVector<FloatVectorPair<T>>
    where T : unmanaged, IFloatVector<T>
{
    public static int Count
    {
        [MethodImpl(AggressiveInlining)]
        get => 2 * T.Count;
    }

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> Broadcast(float value) => new(T.Broadcast(value), T.Broadcast(value));

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> Load(ReadOnlySpan<float> values) => new(T.Load(values), T.Load(values[T.Count..]));

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> Min(FloatVectorPair<T> a, FloatVectorPair<T> b) =>
        new(T.Min(a.Low, b.Low), T.Min(a.High, b.High));

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> Max(FloatVectorPair<T> a, FloatVectorPair<T> b) =>
        new(T.Max(a.Low, b.Low), T.Max(a.High, b.High));

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> GreaterThan(FloatVectorPair<T> a, FloatVectorPair<T> b) =>
        new(T.GreaterThan(a.Low, b.Low), T.GreaterThan(a.High, b.High));

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> Select(
        FloatVectorPair<T> mask,
        FloatVectorPair<T> set,
        FloatVectorPair<T> clear
    ) => new(T.Select(mask.Low, set.Low, clear.Low), T.Select(mask.High, set.High, clear.High));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(FloatVectorPair<T> mask) => T.Any(mask.Low) || T.Any(mask.High);

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> Sqrt(FloatVectorPair<T> a) => new(T.Sqrt(a.Low), T.Sqrt(a.High));

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> Ceiling(FloatVectorPair<T> a) => new(T.Ceiling(a.Low), T.Ceiling(a.High));

    [MethodImpl(AggressiveInlining)]
    public static int MaxLaneBits(FloatVectorPair<T> a) => T.MaxLaneBits(T.Max(a.Low, a.High));

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> operator +(FloatVectorPair<T> a, FloatVectorPair<T> b) =>
        new(a.Low + b.Low, a.High + b.High);

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> operator -(FloatVectorPair<T> a, FloatVectorPair<T> b) =>
        new(a.Low - b.Low, a.High - b.High);

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> operator *(FloatVectorPair<T> a, FloatVectorPair<T> b) =>
        new(a.Low * b.Low, a.High * b.High);

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> operator /(FloatVectorPair<T> a, FloatVectorPair<T> b) =>
        new(a.Low / b.Low, a.High / b.High);

    [MethodImpl(AggressiveInlining)]
    public static FloatVectorPair<T> operator &(FloatVectorPair<T> a, FloatVectorPair<T> b) =>
        new(a.Low & b.Low, a.High & b.High);
}
