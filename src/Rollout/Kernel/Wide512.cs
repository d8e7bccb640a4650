using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

internal readonly record struct Wide512(Vector512<float> Lanes) : IWide<Wide512>
{
    public static int Count => Vector512<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Wide512 Of(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Wide512 Load(ReadOnlySpan<float> values) => new(Vector512.Create(values));

    [MethodImpl(AggressiveInlining)]
    public static Wide512 Min(Wide512 a, Wide512 b) => new(Vector512.Min(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Wide512 Max(Wide512 a, Wide512 b) => new(Vector512.Max(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Wide512 Above(Wide512 a, Wide512 b) => new(Vector512.GreaterThan(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Wide512 Select(Wide512 mask, Wide512 set, Wide512 clear) =>
        new(Vector512.ConditionalSelect(mask.Lanes, set.Lanes, clear.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Wide512 mask) => mask.Lanes.ExtractMostSignificantBits() != 0;

    [MethodImpl(AggressiveInlining)]
    public static Wide512 Sqrt(Wide512 a) => new(Vector512.Sqrt(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static int Greatest(Wide512 a) => Wide256.Greatest(Wide256.Max(new(a.Lanes.GetLower()), new(a.Lanes.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static Wide512 operator +(Wide512 a, Wide512 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide512 operator -(Wide512 a, Wide512 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide512 operator *(Wide512 a, Wide512 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide512 operator /(Wide512 a, Wide512 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide512 operator &(Wide512 a, Wide512 b) => new(a.Lanes & b.Lanes);
}
