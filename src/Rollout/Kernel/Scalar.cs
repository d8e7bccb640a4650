using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Recovery.Rollout;

/// <summary>One future at a time, for a processor with no vectors.</summary>
internal readonly record struct Scalar(float Lane) : IWide<Scalar>
{
    public static int Count => 1;

    private int Bits => BitConverter.SingleToInt32Bits(Lane);

    [MethodImpl(AggressiveInlining)]
    public static Scalar Of(float value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static Scalar Load(ReadOnlySpan<float> values) => new(values[0]);

    [MethodImpl(AggressiveInlining)]
    public static Scalar Min(Scalar a, Scalar b) => new(float.MinNative(a.Lane, b.Lane));

    [MethodImpl(AggressiveInlining)]
    public static Scalar Max(Scalar a, Scalar b) => new(float.MaxNative(a.Lane, b.Lane));

    [MethodImpl(AggressiveInlining)]
    public static Scalar Above(Scalar a, Scalar b) => OfBits(a.Lane > b.Lane ? -1 : 0);

    [MethodImpl(AggressiveInlining)]
    public static Scalar Select(Scalar mask, Scalar set, Scalar clear) => OfBits((mask.Bits & set.Bits) | (~mask.Bits & clear.Bits));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Scalar mask) => mask.Bits != 0;

    [MethodImpl(AggressiveInlining)]
    public static Scalar Sqrt(Scalar a) => new(MathF.Sqrt(a.Lane));

    [MethodImpl(AggressiveInlining)]
    public static int Greatest(Scalar a) => a.Bits;

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator +(Scalar a, Scalar b) => new(a.Lane + b.Lane);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator -(Scalar a, Scalar b) => new(a.Lane - b.Lane);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator *(Scalar a, Scalar b) => new(a.Lane * b.Lane);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator /(Scalar a, Scalar b) => new(a.Lane / b.Lane);

    [MethodImpl(AggressiveInlining)]
    public static Scalar operator &(Scalar a, Scalar b) => OfBits(a.Bits & b.Bits);

    [MethodImpl(AggressiveInlining)]
    private static Scalar OfBits(int bits) => new(BitConverter.Int32BitsToSingle(bits));
}
