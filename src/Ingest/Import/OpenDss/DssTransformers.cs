using System.Numerics;

namespace Recovery.Ingest;

/// <summary>The windings and the impedance of an OpenDSS transformer. The defaults are OpenDSS's.</summary>
internal static class DssTransformers
{
    /// <summary>OpenDSS's normal rating of a transformer, over its kVA.</summary>
    private const double NormalOverload = 1.1;

    /// <summary>Line to line. A single-phase winding is rated at what lies across it.</summary>
    public static double WindingKv(DssBranch transformer, int winding) =>
        (transformer.Figure($"kv{winding}") ?? 12.47) * (IsToNeutral(transformer, winding) ? Math.Sqrt(3) : 1);

    public static bool IsToNeutral(DssBranch transformer, int winding) =>
        transformer.Phases == 1 && transformer.Element.IsToNeutral(winding, transformer.Text($"conn{winding}"));

    public static void Describe(DssBranch transformer, DssRegulator? regulator, NetworkBuilder builder)
    {
        var kva = transformer.Figure("kva1") ?? 1000;
        var windings = transformer.Ends.ConvertAll(bus => WindingAt(transformer, bus, kva));
        if (windings.Count < 2)
        {
            return;
        }

        windings = regulator is null ? windings : windings.ConvertAll(regulator.Controlled);
        if (windings.Count == 3 && transformer.Phases == 3)
        {
            Complex?[] pairs = [Between(transformer, 1, 2), Between(transformer, 1, 3), Between(transformer, 2, 3)];
            TransformerModel.JoinThree(builder, transformer.Part, windings, pairs, kva);
            return;
        }

        TransformerModel.Join(builder, transformer.Part, windings[0], windings[1], PerUnit(transformer), kva);
        transformer.Part.Links.AddRange(transformer.Ends.Skip(2));
        if (windings.Count > 2)
        {
            builder.MarkUnread("the further windings of a transformer", transformer.Part);
        }
    }

    private static Winding WindingAt(DssBranch transformer, ImportedComponent bus, double kva)
    {
        var number = transformer.TerminalAt(bus);

        // Where the rated voltages are not those of the buses at all, only their ratio is meant.
        var firstKv = transformer.Ends[0].Equipment.Kv;
        var scale = Winding.Suits(WindingKv(transformer, 1), firstKv) ? 1 : firstKv / WindingKv(transformer, 1);
        var rating = (transformer.Figure("normhkva") / kva) ?? NormalOverload;
        return new Winding(
            bus,
            WindingKv(transformer, number) * scale,
            transformer.Figure($"tap{number}") ?? 1,
            rating * (transformer.Figure($"kva{number}") ?? kva)
        );
    }

    /// <summary>The halves of a centre-tapped winding share the load.</summary>
    private static Complex PerUnit(DssBranch transformer)
    {
        var highToLow = Between(transformer, 1, 2);
        if (transformer.Phases > 1 || transformer.Element["bus3"] is null)
        {
            return highToLow;
        }

        var lowSide = (highToLow + Between(transformer, 2, 3) - Between(transformer, 1, 3)) / 2;
        return highToLow - (lowSide / 2);
    }

    /// <summary>Per unit of the first winding's kVA.</summary>
    private static Complex Between(DssBranch transformer, int one, int other)
    {
        var reactance = (one, other) switch
        {
            (1, 2) => transformer.Figure("xhl") ?? 7,
            (1, 3) => transformer.Figure("xht") ?? 35,
            _ => transformer.Figure("xlt") ?? 30,
        };
        var resistance = (transformer.Figure($"%r{one}") ?? 0.2) + (transformer.Figure($"%r{other}") ?? 0.2);
        return new Complex(resistance, reactance) / 100;
    }
}
