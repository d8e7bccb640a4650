using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

/// <summary>One future at a time, for a processor with no vectors.</summary>
internal readonly record struct FloatScalar(float Lane) : IFloatVector<FloatScalar>
{
    public static int Count => 1;

    private int Bits => BitConverter.SingleToInt32Bits(Lane);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar Broadcast(float value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar Load(ReadOnlySpan<float> values) => new(values[0]);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar Min(FloatScalar a, FloatScalar b) => new(float.MinNative(a.Lane, b.Lane));

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar Max(FloatScalar a, FloatScalar b) => new(float.MaxNative(a.Lane, b.Lane));

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar GreaterThan(FloatScalar a, FloatScalar b) => OfBits(a.Lane > b.Lane ? -1 : 0);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar Select(FloatScalar mask, FloatScalar set, FloatScalar clear) =>
        OfBits((mask.Bits & set.Bits) | (~mask.Bits & clear.Bits));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(FloatScalar mask) => mask.Bits != 0;

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar Sqrt(FloatScalar a) => new(MathF.Sqrt(a.Lane));

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar Ceiling(FloatScalar a) => new(MathF.Ceiling(a.Lane));

    [MethodImpl(AggressiveInlining)]
    public static int MaxLaneBits(FloatScalar a) => a.Bits;

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar operator +(FloatScalar a, FloatScalar b) => new(a.Lane + b.Lane);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar operator -(FloatScalar a, FloatScalar b) => new(a.Lane - b.Lane);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar operator *(FloatScalar a, FloatScalar b) => new(a.Lane * b.Lane);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar operator /(FloatScalar a, FloatScalar b) => new(a.Lane / b.Lane);

    [MethodImpl(AggressiveInlining)]
    public static FloatScalar operator &(FloatScalar a, FloatScalar b) => OfBits(a.Bits & b.Bits);

    [MethodImpl(AggressiveInlining)]
    private static FloatScalar OfBits(int bits) => new(BitConverter.Int32BitsToSingle(bits));
}
