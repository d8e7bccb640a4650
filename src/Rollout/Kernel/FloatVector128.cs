using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

internal readonly record struct FloatVector128(Vector128<float> Lanes) : IFloatVector<FloatVector128>
{
    public static int Count => Vector128<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 Broadcast(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 Load(ReadOnlySpan<float> values) => new(Vector128.Create(values));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 Min(FloatVector128 a, FloatVector128 b) =>
        new(Vector128.Min(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 Max(FloatVector128 a, FloatVector128 b) =>
        new(Vector128.Max(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 GreaterThan(FloatVector128 a, FloatVector128 b) =>
        new(Vector128.GreaterThan(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 Select(FloatVector128 mask, FloatVector128 set, FloatVector128 clear) =>
        new(Vector128.ConditionalSelect(mask.Lanes, set.Lanes, clear.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(FloatVector128 mask) => mask.Lanes.ExtractMostSignificantBits() != 0;

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 Sqrt(FloatVector128 a) => new(Vector128.Sqrt(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 Ceiling(FloatVector128 a) => new(Vector128.Ceiling(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static int MaxLaneBits(FloatVector128 a)
    {
        var pairs = Vector128.Max(
            a.Lanes.AsInt32(),
            Vector128.Shuffle(a.Lanes.AsInt32(), Vector128.Create(2, 3, 0, 1))
        );
        return Vector128.Max(pairs, Vector128.Shuffle(pairs, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 operator +(FloatVector128 a, FloatVector128 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 operator -(FloatVector128 a, FloatVector128 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 operator *(FloatVector128 a, FloatVector128 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 operator /(FloatVector128 a, FloatVector128 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector128 operator &(FloatVector128 a, FloatVector128 b) => new(a.Lanes & b.Lanes);
}
