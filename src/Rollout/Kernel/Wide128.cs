using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

internal readonly record struct Wide128(Vector128<float> Lanes) : IWide<Wide128>
{
    public static int Count => Vector128<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static Wide128 Of(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Wide128 Load(ReadOnlySpan<float> values) => new(Vector128.Create(values));

    [MethodImpl(AggressiveInlining)]
    public static Wide128 Min(Wide128 a, Wide128 b) => new(Vector128.Min(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Wide128 Max(Wide128 a, Wide128 b) => new(Vector128.Max(a.Lanes.AsInt32(), b.Lanes.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Wide128 Above(Wide128 a, Wide128 b) => new(Vector128.GreaterThan(a.Lanes, b.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static Wide128 Select(Wide128 mask, Wide128 set, Wide128 clear) =>
        new(Vector128.ConditionalSelect(mask.Lanes, set.Lanes, clear.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Wide128 mask) => mask.Lanes.ExtractMostSignificantBits() != 0;

    [MethodImpl(AggressiveInlining)]
    public static Wide128 Sqrt(Wide128 a) => new(Vector128.Sqrt(a.Lanes));

    [MethodImpl(AggressiveInlining)]
    public static int Greatest(Wide128 a)
    {
        var pairs = Vector128.Max(a.Lanes.AsInt32(), Vector128.Shuffle(a.Lanes.AsInt32(), Vector128.Create(2, 3, 0, 1)));
        return Vector128.Max(pairs, Vector128.Shuffle(pairs, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    [MethodImpl(AggressiveInlining)]
    public static Wide128 operator +(Wide128 a, Wide128 b) => new(a.Lanes + b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide128 operator -(Wide128 a, Wide128 b) => new(a.Lanes - b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide128 operator *(Wide128 a, Wide128 b) => new(a.Lanes * b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide128 operator /(Wide128 a, Wide128 b) => new(a.Lanes / b.Lanes);

    [MethodImpl(AggressiveInlining)]
    public static Wide128 operator &(Wide128 a, Wide128 b) => new(a.Lanes & b.Lanes);
}
