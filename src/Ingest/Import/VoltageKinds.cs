using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What a branch is, by the voltages at its ends.</summary>
internal static class VoltageKinds
{
    /// <summary>No line has so many kV.</summary>
    public const double SurelyVolts = 1200;

    private const double TransmissionKv = 60;

    /// <summary>A transformer that steps down to less serves a street or a shop, whatever feeds it.</summary>
    private const double PrimaryKv = 1;

    /// <summary>Hazus's substations begin at 34.5 kV.</summary>
    private const double SubstationKv = 33;

    private const double SubstationKva = 1000;

    /// <summary>Two ends may name one level a little differently, as 220 and 230 kV.</summary>
    private const double LeastTransformerRatio = 1.1;

    /// <param name="kvs">Those that are not known are null or 0.</param>
    public static string OfLine(params IEnumerable<double?> kvs) =>
        kvs.Max() >= TransmissionKv ? Kinds.Transmission : Kinds.Distribution;

    /// <param name="isMarked">The file says that it is a substation's.</param>
    public static string OfTransformer(double? oneKv, double? otherKv, double? kva = null, bool isMarked = false)
    {
        var isLarge = isMarked || ((oneKv >= SubstationKv || otherKv >= SubstationKv) && kva >= SubstationKva);
        var isService = oneKv is > 0 and < PrimaryKv || otherKv is > 0 and < PrimaryKv;
        var isHigh = OfLine(oneKv, otherKv) == Kinds.Transmission;
        return !isService && (isHigh || isLarge) ? Kinds.Substation : Kinds.Distribution;
    }

    /// <summary>For a file that does not tell lines from transformers.</summary>
    public static string OfBranch(IReadOnlyList<double?> kvs)
    {
        var known = kvs.Where(kv => kv > 0).ToList();
        return known.Max() > LeastTransformerRatio * known.Min()
            ? OfTransformer(known.Max(), known.Min())
            : OfLine(known);
    }

    /// <summary>For the links of tables and layers. A type that names a kind wins.</summary>
    /// <param name="areVolts">A column of voltages is known to be in volts.</param>
    public static void Resolve(NetworkBuilder builder, bool areVolts = false)
    {
        var perKv = areVolts || builder.Parts.Exists(part => part.Voltage > SurelyVolts) ? 1000 : 1;
        double? KvOf(ImportedComponent part) => part.Equipment.Kv ?? (part.Voltage / perKv);

        var links = builder.Parts.FindAll(part =>
            part is { IsNode: false, Kind: Kinds.Distribution }
            && part.Type?.Contains(Kinds.Distribution, StringComparison.OrdinalIgnoreCase) != true
        );
        links.ForEach(link => link.Kind = KvOf(link) is { } own ? OfLine(own) : OfBranch(link.Links.ConvertAll(KvOf)));
        if (links.Count(link => link.Kind != Kinds.Distribution) is > 0 and var high)
        {
            builder.Assumed.Add(
                $"{Words.Count(high, "link")} of {TransmissionKv} kV or more: a line is transmission, "
                    + "and one between two voltages a substation."
            );
        }
    }
}
