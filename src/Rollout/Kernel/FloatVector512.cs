using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

internal readonly record struct FloatVector512(Vector512<float> Lanes) : IFloatVector<FloatVector512>
{
    public static int Count => Vector512<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 Broadcast(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 Load(ReadOnlySpan<float> values) => new(Vector512.Create(values));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 Min(FloatVector512 a, FloatVector512 b) =>
        new(Vector512.Min(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 Max(FloatVector512 a, FloatVector512 b) =>
        new(Vector512.Max(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 GreaterThan(FloatVector512 a, FloatVector512 b) =>
        new(Vector512.GreaterThan(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 Select(FloatVector512 mask, FloatVector512 set, FloatVector512 clear) =>
        new(Vector512.ConditionalSelect(mask.Lanes, set.Lanes, clear.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(FloatVector512 mask) => mask.Lanes.ExtractMostSignificantBits() != 0;

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 Sqrt(FloatVector512 a) => new(Vector512.Sqrt(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 Ceiling(FloatVector512 a) => new(Vector512.Ceiling(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static int MaxLaneBits(FloatVector512 a) =>
        FloatVector256.MaxLaneBits(FloatVector256.Max(new(a.Lanes.GetLower()), new(a.Lanes.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 operator +(FloatVector512 a, FloatVector512 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 operator -(FloatVector512 a, FloatVector512 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 operator *(FloatVector512 a, FloatVector512 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 operator /(FloatVector512 a, FloatVector512 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static FloatVector512 operator &(FloatVector512 a, FloatVector512 b) => new(a.Lanes & b.Lanes);
}
