using System.Numerics;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// Turns windings into a case's impedance and ratio. They are stated from the first link to the second, and
/// <see cref="TransformerDirections"/> turns them round where power comes the other way.
/// </summary>
internal static class TransformerModel
{
    public const string HeldAtOwnBus =
        "A regulator that is set for a place further out holds that voltage at its own bus, "
        + "so the voltages behind it come out too low.";

    /// <param name="perUnit">The impedance between the two, per unit of <paramref name="kva"/>.</param>
    public static void Join(
        NetworkBuilder builder,
        ImportedComponent part,
        Winding first,
        Winding second,
        Complex? perUnit,
        double? kva
    )
    {
        var kv = first.Bus.Equipment.Kv;
        var ohms = perUnit * (1000 * kv * kv * first.Turns * first.Turns / kva);
        if (ohms is null)
        {
            builder.MarkUnread("the impedance of a transformer", part);
        }

        var regulated = second.HeldPu is null ? first : second;
        part.Links.Clear();
        part.Links.AddRange([first.Bus, second.Bus]);
        part.HasTapFromFirstLink = true;
        part.RegulatesFirstLink = second.HeldPu is null && first.HeldPu is not null;
        part.Equipment = part.Equipment with
        {
            Kv = kv,
            ROhm = ohms?.Real,
            XOhm = ohms?.Imaginary,
            RatingKva = new[] { first.RatingKva, second.RatingKva }.Min(),
            TapRatio = second.Turns / first.Turns,
            VoltagePu = regulated.HeldPu,
            RegulatorRange = regulated.HeldPu is null ? null : regulated.RegulatorRange,
        };
    }

    /// <summary>
    /// The transformer becomes the star point of three windings, each a component that cannot be damaged.
    /// </summary>
    /// <param name="perUnit">Between windings 1 and 2, 1 and 3, and 2 and 3, on <paramref name="kva"/>.</param>
    /// <returns>The windings' components.</returns>
    public static List<ImportedComponent> JoinThree(
        NetworkBuilder builder,
        ImportedComponent part,
        IReadOnlyList<Winding> windings,
        Complex?[] perUnit,
        double? kva
    )
    {
        part.Links.Clear();
        part.Equipment = part.Equipment with { Kv = windings[0].Bus.Equipment.Kv };
        var half = (perUnit[0] + perUnit[1] + perUnit[2]) / 2;
        var legs = new List<ImportedComponent>();
        foreach (var (index, winding) in windings.Index())
        {
            var leg = builder.Add(new ImportedComponent("", "windings", Kinds.Bus));
            var betweenOthers = perUnit[2 - index];
            Join(builder, leg, new Winding(part, RatedKv: null), winding, half - betweenOthers, kva);

            // The star is a fiction, in which a resistance can come out below zero.
            leg.Equipment = leg.Equipment with { ROhm = leg.Equipment.ROhm < 0 ? 0 : leg.Equipment.ROhm };
            legs.Add(leg);
        }

        NameWindings(part, legs);
        return legs;
    }

    public static void NameWindings(ImportedComponent transformer, List<ImportedComponent> legs)
    {
        foreach (var (index, leg) in legs.Index())
        {
            leg.Id = $"{transformer.Id} winding {index + 1}";
        }
    }

    /// <summary>From the size of an impedance and its resistance, as a short-circuit test gives them.</summary>
    public static Complex? Impedance(double? size, double? resistance)
    {
        if (size is not { } whole)
        {
            return null;
        }

        var real = Math.Min(Math.Abs(whole), resistance ?? 0);
        return new Complex(real, Math.CopySign(Math.Sqrt((whole * whole) - (real * real)), whole));
    }
}
