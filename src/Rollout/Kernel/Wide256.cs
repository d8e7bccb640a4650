using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

internal readonly record struct Wide256(Vector256<float> Lanes) : IWide<Wide256>
{
    public static int Count => Vector256<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Wide256 Of(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Wide256 Load(ReadOnlySpan<float> values) => new(Vector256.Create(values));

    [MethodImpl(AggressiveInlining)]
    public static Wide256 Min(Wide256 a, Wide256 b) => new(Vector256.Min(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Wide256 Max(Wide256 a, Wide256 b) => new(Vector256.Max(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Wide256 Above(Wide256 a, Wide256 b) => new(Vector256.GreaterThan(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Wide256 Select(Wide256 mask, Wide256 set, Wide256 clear) =>
        new(Vector256.ConditionalSelect(mask.Lanes, set.Lanes, clear.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Wide256 mask) => mask.Lanes.ExtractMostSignificantBits() != 0;

    [MethodImpl(AggressiveInlining)]
    public static Wide256 Sqrt(Wide256 a) => new(Vector256.Sqrt(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static int Greatest(Wide256 a) => Wide128.Greatest(Wide128.Max(new(a.Lanes.GetLower()), new(a.Lanes.GetUpper())));

    [MethodImpl(AggressiveInlining)]
    public static Wide256 operator +(Wide256 a, Wide256 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide256 operator -(Wide256 a, Wide256 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide256 operator *(Wide256 a, Wide256 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide256 operator /(Wide256 a, Wide256 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide256 operator &(Wide256 a, Wide256 b) => new(a.Lanes & b.Lanes);
}
