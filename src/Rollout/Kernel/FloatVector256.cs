using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

internal readonly record struct FloatVector256(Vector256<float> Lanes) : IFloatVector<FloatVector256>
{
    public static int Count => Vector256<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 Broadcast(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 Load(ReadOnlySpan<float> values) => new(Vector256.Create(values));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 Min(FloatVector256 a, FloatVector256 b) =>
        new(Vector256.Min(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 Max(FloatVector256 a, FloatVector256 b) =>
        new(Vector256.Max(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 GreaterThan(FloatVector256 a, FloatVector256 b) =>
        new(Vector256.GreaterThan(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 Select(FloatVector256 mask, FloatVector256 set, FloatVector256 clear) =>
        new(Vector256.ConditionalSelect(mask.Lanes, set.Lanes, clear.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(FloatVector256 mask) => mask.Lanes.ExtractMostSignificantBits() != 0;

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 Sqrt(FloatVector256 a) => new(Vector256.Sqrt(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 Ceiling(FloatVector256 a) => new(Vector256.Ceiling(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static int MaxLaneBits(FloatVector256 a) =>
        FloatVector128.MaxLaneBits(FloatVector128.Max(new(a.Lanes.GetLower()), new(a.Lanes.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 operator +(FloatVector256 a, FloatVector256 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 operator -(FloatVector256 a, FloatVector256 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 operator *(FloatVector256 a, FloatVector256 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 operator /(FloatVector256 a, FloatVector256 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector256 operator &(FloatVector256 a, FloatVector256 b) => new(a.Lanes & b.Lanes);
}
