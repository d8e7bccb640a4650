using System.Numerics;

namespace Recovery.Ingest;

/// <summary>
/// The impedance that each conductor of a line or a series element shows to balanced load. Defaults are OpenDSS's.
/// </summary>
internal static class DssImpedances
{
    private const double DefaultShortCircuitMva = 2000;

    private static readonly Complex DefaultOhmsPerLength = new(0.058, 0.1206);

    /// <summary>In ohms; null if its data are missing, or of a kind that is not read.</summary>
    public static Complex? Of(DssBranch branch, DssScript script) =>
        branch.Element.Type switch
        {
            "Line" => OhmsPerLength(branch, script) * LengthOf(branch),
            "Reactor" when branch.Text("rp") is null && !DssLine.IsYes(branch.Text("parallel") ?? "") =>
                OfReactor(branch, script.Settings.Hertz),
            "Capacitor" when (branch.Text("cuf") ?? branch.Text("cmatrix")) is null =>
                -Complex.ImaginaryOne * RatedOhms(branch, 1200),
            _ => null,
        };

    /// <summary>Null for one that is ideal.</summary>
    public static Complex? OfSource(DssElement source, double kv)
    {
        Complex OfShortCircuit(double mva) =>
            Complex.FromPolarCoordinates(kv * kv / mva, Math.Atan(source.Figure("x1r1") ?? 4));

        if (source["model"] is ['i' or 'I', ..])
        {
            return null;
        }

        if ((source.Figure("mvasc3") ?? (Math.Sqrt(3) * kv * source.Figure("isc3") / 1000)) is { } stated)
        {
            return OfShortCircuit(stated);
        }

        return Pair(source["z1"])
            ?? (Pair(source["puz1"]) * (kv * kv / (source.Figure("basemva") ?? 100)))
            ?? Stated(source, new Complex(1.65, 6.6))
            ?? OfShortCircuit(DefaultShortCircuitMva);
    }

    /// <summary>The susceptance of a line's capacitance, if the line or its code states that.</summary>
    public static double? Siemens(DssBranch line, double hertz)
    {
        double? PerLength(DssElement element) =>
            (element.Figure("b1") * 1e-6)
            ?? (2 * Math.PI * hertz * 1e-9 * (SelfLessMutual(element["cmatrix"]) ?? element.Figure("c1")));

        var ofCode = line.Code is { Type: "LineCode" } code ? PerLength(code) * CodeLengths(line.Element, code) : null;
        return line.Element.Type == "Line" ? (PerLength(line.Element) ?? ofCode) * LengthOf(line) : null;
    }

    private static double LengthOf(DssBranch line) => line.Element.Figure("length") ?? 1;

    /// <summary>How many of its code's units of length make one of a line's own.</summary>
    private static double CodeLengths(DssElement line, DssElement code) =>
        (DssUnits.Km(line["units"]) / DssUnits.Km(code["units"])) ?? 1;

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
            return Stated(element, code.OhmsPerLength.Value) ?? (code.OhmsPerLength * CodeLengths(element, code));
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

    private static double? SelfLessMutual(string? matrix) => DssMatrix.Of(matrix)?.SelfLessMutual;
}
