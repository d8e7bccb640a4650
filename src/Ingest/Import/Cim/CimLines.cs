using System.Numerics;
using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>The balanced equivalent of a CIM line.</summary>
internal sealed class CimLines(CimModel model, CimUnits units, CimLimits limits)
{
    private readonly Dictionary<CimObject, Complex?> perLength = [];

    /// <summary>One phase stands for three with three times the impedance and a third of the rating.</summary>
    public Equipment Of(CimObject line, List<CimObject> terminals, double? kv)
    {
        var conductors = model.Naming(line, "ACLineSegment").ToList();
        var phases =
            CimPhases.In(conductors.Select(each => each.Text("phase"))) ?? CimPhases.In([terminals[0].Text("phases")]);
        var share = BitOperations.PopCount((uint)(phases ?? Phases.All)) / 3.0;
        var wire = conductors.Find(each => each.Text("phase") != "N")?["WireInfo"] ?? line["AssetDatasheet"];
        var ohms = (line.Ohms() ?? OhmsByLength(line) ?? OhmsByWire(line, wire, phases ?? Phases.All)) / share;
        var ofWire = Math.Sqrt(3) * kv * wire?.Number("ratedCurrent") * share;
        var kva = limits.Kva(line, terminals, kv * share) ?? ofWire;
        return new Equipment
        {
            Kv = kv,
            Phases = phases,
            ROhm = ohms?.Real,
            XOhm = ohms?.Imaginary,
            RatingKva = kva > 0 ? kva : null,
            ChargingKvar = 1000 * kv * kv * line.Number("bch") * share,
        };
    }

    private Complex? OhmsByLength(CimObject line)
    {
        if ((line["PerLengthImpedance"] ?? line["PhaseImpedance"] ?? line["SequenceImpedance"]) is not { } code)
        {
            return null;
        }

        if (!perLength.TryGetValue(code, out var ohms))
        {
            ohms = SelfLessMutual(code) ?? code.Ohms();
            perLength[code] = ohms;
        }

        return ohms * line.Number("length");
    }

    /// <summary>Older files do not give a cell's row and column. Those on the diagonal are the largest.</summary>
    private Complex? SelfLessMutual(CimObject matrix)
    {
        static Complex Mean(IEnumerable<CimObject> cells) =>
            new(cells.Average(cell => cell.Number("r")) ?? 0, cells.Average(cell => cell.Number("x")) ?? 0);

        var cells = model
            .Naming(matrix, "PhaseImpedance")
            .Where(cell => cell.Type == "PhaseImpedanceData")
            .OrderByDescending(cell => cell.Ohms()?.Magnitude)
            .ToList();
        var size = (int)(cells.Max(cell => cell.Number("row")) ?? Math.Sqrt(2 * cells.Count));
        return cells.Count > 0 ? Mean(cells.Take(size)) - Mean(cells.Skip(size)) : null;
    }

    /// <summary>A wire's data are in metres. With no second conductor, the reactance is left out.</summary>
    private Complex? OhmsByWire(CimObject line, CimObject? wire, Phases phases)
    {
        var resistance = 1000 * (wire?.Number("rAC50") ?? wire?.Number("rAC25") ?? wire?.Number("rDC20"));
        var positions = model
            .Naming(line["WireSpacingInfo"], "WireSpacingInfo")
            .Where(each => each.Type == "WirePosition")
            .Take(phases == Phases.All ? 3 : 2)
            .Select(each => new Complex(each.Number("xCoord") ?? 0, each.Number("yCoord") ?? 0))
            .ToList();
        var spacing = Conductors.MeanSpacing(positions);
        var perKm = Conductors.OhmsPerKm(resistance, wire?.Number("gmr"), spacing) ?? resistance;
        return perKm * units.Km(line.Number("length"));
    }
}
