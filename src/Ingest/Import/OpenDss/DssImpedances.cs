using System.Numerics;

namespace Recovery.Ingest;

/// <summary>
/// The impedance that each conductor of a line or a series element shows to balanced load. Defaults are OpenDSS's.
/// </summary>
internal static class DssImpedances
{
    private const int Phases = 3;

    private static readonly Complex DefaultOhmsPerLength = new(0.058, 0.1206);

    /// <summary>In ohms; null if its data are missing, or of a kind that is not read.</summary>
    public static Complex? Of(DssBranch branch, DssScript script) =>
        branch.Element.Type switch
        {
            "Line" => OhmsPerLength(branch, script) * (branch.Element.Figure("length") ?? 1),
            "Reactor" => OfReactor(branch, script.Settings.Hertz),
            "Capacitor" when (branch.Text("cuf") ?? branch.Text("cmatrix")) is null =>
                -Complex.ImaginaryOne * RatedOhms(branch, 1200),
            _ => null,
        };

    /// <summary>Null unless the script states one. The default of 2,000 MVA stands for a stiff grid.</summary>
    public static Complex? OfSource(DssElement source, double kv)
    {
        if ((source.Figure("mvasc3") ?? (Math.Sqrt(3) * kv * source.Figure("isc3") / 1000)) is { } mva)
        {
            return Complex.FromPolarCoordinates(kv * kv / mva, Math.Atan(source.Figure("x1r1") ?? 4));
        }

        return Pair(source["z1"])
            ?? (Pair(source["puz1"]) * (kv * kv / (source.Figure("basemva") ?? 100)))
            ?? Stated(source, new Complex(1.65, 6.6));
    }

    private static Complex? Pair(string? array) =>
        DssLine.Numbers(array ?? "") is [{ } real, { } imaginary] ? new Complex(real, imaginary) : null;

    /// <summary>For each of the line's own units of length.</summary>
    private static Complex? OhmsPerLength(DssBranch line, DssScript script)
    {
        var element = line.Element;
        var code = line.Code;
        var km = DssUnits.Km(element["units"]);
        if (code?.Type == "LineCode")
        {
            code.OhmsPerLength ??= Stated(code, DefaultOhmsPerLength) ?? DefaultOhmsPerLength;
            return Stated(element, code.OhmsPerLength.Value)
                ?? (code.OhmsPerLength * ((km / DssUnits.Km(code["units"])) ?? 1));
        }

        if (Stated(element, DefaultOhmsPerLength) is { } own)
        {
            return own;
        }

        if (code is not null)
        {
            code.OhmsPerLength ??= DssGeometry.OhmsPerKm(code, script);
            return code.OhmsPerLength * (km ?? 0.001);
        }

        return (element["linecode"] ?? element["geometry"] ?? element["spacing"]) is null
            ? DefaultOhmsPerLength
            : DssGeometry.OhmsPerKm(element, script) * (km ?? 0.001);
    }

    private static Complex? OfReactor(DssBranch reactor, double hertz)
    {
        if (Pair(reactor.Text("z1") ?? reactor.Text("z")) is { } ohms)
        {
            return ohms;
        }

        var reactance = SelfLessMutual(reactor.Text("xmatrix"))
            ?? reactor.Figure("x")
            ?? (2 * Math.PI * hertz * reactor.Figure("lmh") / 1000)
            ?? RatedOhms(reactor, 100);
        return new Complex(SelfLessMutual(reactor.Text("rmatrix")) ?? reactor.Figure("r") ?? 0, reactance);
    }

    /// <summary>The reactance that takes its rated kvar at its rated voltage.</summary>
    private static double RatedOhms(DssBranch branch, double defaultKvar)
    {
        var kv = (branch.Figure("kv") ?? 12.47) / (branch.Phases == 1 ? 1 : Math.Sqrt(3));
        return 1000 * kv * kv * branch.Phases / (branch.Figure("kvar") ?? defaultKvar);
    }

    /// <param name="before">It gives the part that is not stated.</param>
    private static Complex? Stated(DssElement element, Complex before)
    {
        var resistance = SelfLessMutual(element["rmatrix"]) ?? element.Figure("r1");
        var reactance = SelfLessMutual(element["xmatrix"]) ?? element.Figure("x1");
        return (resistance ?? reactance) is null
            ? null
            : new Complex(resistance ?? before.Real, reactance ?? before.Imaginary);
    }

    /// <summary>
    /// The positive-sequence value of a matrix, whole or as its lower triangle. Neutrals are left out.
    /// </summary>
    private static double? SelfLessMutual(string? matrix)
    {
        if (matrix is null)
        {
            return null;
        }

        var rows = matrix
            .Split('|', Phases + 1)
            .Select(DssLine.Numbers)
            .ToList();
        if (rows is [{ Count: > 1 } flat])
        {
            var size = (int)Math.Sqrt(flat.Count);
            var isWhole = size * size == flat.Count;
            rows =
            [
                .. Enumerable
                    .Range(0, Math.Min(Phases, isWhole ? size : (int)Math.Sqrt(2 * flat.Count)))
                    .Select(row => flat.Skip(isWhole ? row * size : row * (row + 1) / 2).ToList()),
            ];
        }

        var phases = rows.Take(Phases).Index().ToList();
        var self = phases.Average(row => row.Item.ElementAtOrDefault(row.Index));
        return self - (phases.SelectMany(row => row.Item.Take(row.Index)).Average() ?? 0);
    }
}
