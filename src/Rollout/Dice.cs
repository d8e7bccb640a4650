using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// A seeded random number generator. Its numbers depend only on what they are for, never on which thread asks first.
/// Each stream is derived from a seed and labels, and follows the SplitMix64 sequence (Steele, Lea and Flood 2014),
/// which is the same on every runtime.
/// </summary>
public struct Dice(long seed)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong state = Mix((ulong)seed + GoldenGamma);

    /// <summary>An independent stream for a numbered purpose. This one does not advance.</summary>
    public readonly Dice For(long label) => new((long)(state ^ Mix((ulong)label)));

    public readonly Dice For(string label)
    {
        var stream = For(label.Length);
        foreach (var letter in label)
        {
            stream = stream.For(letter);
        }

        return stream;
    }

    /// <summary>Uniform between 0 and 1, both excluded.</summary>
    public double NextShare() => ((NextBits() >> 12) + 0.5) / (1UL << 52);

    internal ulong NextBits()
    {
        state += GoldenGamma;
        return Mix(state);
    }

    internal int NextBelow(int bound) => (int)(((NextBits() >> 32) * (ulong)bound) >> 32);

    /// <summary>Puts a uniform random choice of <paramref name="count"/> items first, in random order.</summary>
    internal void Shuffle<T>(Span<T> items, int count)
    {
        for (var i = 0; i < count; i++)
        {
            var j = i + NextBelow(items.Length - i);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
