using System.Numerics;
using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>The switches and electrical data of a CIM model, as their balanced equivalent.</summary>
internal sealed class CimEquipment(CimModel model)
{
    /// <summary>Distribution models are in volts, watts and metres. Transmission models are in kV, MW and km.</summary>
    public bool IsInBaseUnits { get; } =
        !(
            model.Objects.Max(each => each.Number("nominalVoltage") ?? each.Number("ratedU"))
            <= VoltageKinds.SurelyVolts
        );

    public static bool IsSwitch(CimObject thing) =>
        thing.Type is "Breaker" or "Recloser" or "Fuse" or "Switch" or "LoadBreakSwitch" or "Disconnector"
        || thing.Type is "Sectionaliser" or "Jumper"
        || thing.Flag("normalOpen") is not null;

    public static Equipment OfSource(CimObject source) =>
        new() { VoltagePu = Positive(source.Number("voltageMagnitude") / source.Number("nominalVoltage")) };

    /// <summary>Of a power.</summary>
    public double? Kilo(double? power) => IsInBaseUnits ? power / 1000 : power * 1000;

    public double? KmOf(CimObject line) => line.Number("length") / (IsInBaseUnits ? 1000 : 1);

    public double KvarOf(CimObject capacitor)
    {
        var kv = Kv(capacitor.Number("nomU")) ?? KvOf(capacitor);
        var sections = capacitor.Number("normalSections") ?? capacitor.Number("sections") ?? 1;
        return (1000 * kv * kv * capacitor.Number("bPerSection") * sections) ?? 0;
    }

    public void GiveVoltages(CimObject thing, List<CimObject> terminals, Func<CimObject, ImportedComponent?> nodeAt)
    {
        foreach (var terminal in terminals)
        {
            var winding = model.Naming(terminal, "Terminal").FirstOrDefault(end => end.Text("endNumber") is not null);
            if (nodeAt(terminal) is { Equipment.Kv: null } node)
            {
                node.Equipment = node.Equipment with { Kv = KvOf(winding ?? thing) };
            }
        }
    }

    /// <summary>As in OpenDSS, a fuse cannot be switched, and what has a control is worked from afar.</summary>
    public Equipment OfSwitch(CimObject device) =>
        new()
        {
            Switch = device.Type switch
            {
                "Breaker" or "Recloser" => SwitchKind.Remote,
                "Fuse" => null,
                _ => SwitchKind.Manual,
            },
            IsProtective = device.Type is "Breaker" or "Recloser" or "Fuse",
            Phases = PhasesIn(model.Naming(device, "Switch").Select(each => each.Text("phaseSide1"))),
        };

    /// <summary>One phase stands for three with three times the impedance and a third of the rating.</summary>
    public Equipment OfLine(CimObject line, List<CimObject> terminals)
    {
        var named = model.Naming(line, "ACLineSegment").Select(each => each.Text("phase"));
        var phases = PhasesIn(named) ?? PhasesIn([terminals[0].Text("phases")]);
        var share = BitOperations.PopCount((uint)(phases ?? Phases.All)) / 3.0;
        var ohms = (OhmsOf(line) ?? (PerLength(line["PerLengthImpedance"]) * line.Number("length"))) / share;
        var limits =
            from holder in terminals.Append(line)
            from set in model
                .Naming(holder, holder == line ? "Equipment" : "Terminal")
                .Concat(holder.All("OperationalLimitSet"))
            from limit in model.Naming(set, "OperationalLimitSet")
            where limit.Type == "CurrentLimit"
            select limit.Number("value") ?? limit.Number("normalValue");
        return new Equipment
        {
            Kv = KvOf(line),
            Phases = phases,
            ROhm = ohms?.Real,
            XOhm = ohms?.Imaginary,
            RatingKva = Positive(Math.Sqrt(3) * KvOf(line) * limits.Min() * share),
        };
    }

    /// <summary>It is described by its windings, or by tanks that name a data sheet.</summary>
    public Equipment OfTransformer(CimObject transformer)
    {
        var parts = model.Naming(transformer, "PowerTransformer").ToList();
        var tanks = parts.FindAll(part => part.Type == "TransformerTank");
        var ends = InOrder(
            tanks.Count > 0 ? tanks.SelectMany(tank => model.Naming(tank, "TransformerTank")) : parts
        );
        if (ends.Count == 0)
        {
            return Equipment.None;
        }

        var kv = KvOf(ends[0]);
        var (kva, perUnit) = tanks.Count > 0 ? RatingOfTanks(tanks) : RatingOfWindings(ends);
        var ohms = perUnit * (1000 * kv * kv / kva);
        var primaries = ends.Where(end => end.Number("endNumber") == 1);
        var changer = ends.SelectMany(end => model.Naming(end, "TransformerEnd"))
            .FirstOrDefault(each =>
                each.Type == "RatioTapChanger" && each["TapChangerControl"]?.Flag("enabled") == true
            );
        var target = changer?["TapChangerControl"]!.Number("targetValue") * (changer?.Number("ptRatio") ?? 1);
        var held = target / changer?.Number("neutralU") is > 0.8 and < 1.2 and var pu ? pu : (double?)null;
        var steps = changer?.Number("highStep") - (changer?.Number("neutralStep") ?? 0);
        return new Equipment
        {
            Kv = kv,
            Phases = PhasesIn(primaries.Select(end => end.Text("orderedPhases") ?? end.Text("phases"))),
            ROhm = ohms?.Real,
            XOhm = ohms?.Imaginary,
            RatingKva = kva,
            VoltagePu = held,
            RegulatorRange = held is null ? null : Positive(steps * changer?.Number("stepVoltageIncrement") / 100),
        };
    }

    private (double? Kva, Complex? PerUnit) RatingOfWindings(List<CimObject> ends)
    {
        var kva = Positive(Kilo(ends[0].Number("ratedS")));
        Complex? PerUnit(CimObject end, Complex? ohms) => ohms * (kva / 1000 / Square(Kv(end.Number("ratedU"))));

        var mesh = model
            .Naming(ends[0], "FromTransformerEnd")
            .FirstOrDefault(each => each["ToTransformerEnd"] == ends.ElementAtOrDefault(1));
        var ofEnds = ends.Take(2).Select(end => PerUnit(end, OhmsOf(end))).OfType<Complex>().ToList();
        Complex? summed = ofEnds.Count > 0 ? ofEnds.Aggregate(Complex.Add) : null;
        return (kva, mesh is null ? summed : PerUnit(ends[0], OhmsOf(mesh)));
    }

    private (double? Kva, Complex? PerUnit) RatingOfTanks(List<CimObject> tanks)
    {
        var sheets = model.Naming(tanks[0]["TransformerTankInfo"], "TransformerTankInfo");
        var windings = InOrder(sheets.Where(each => each.Type == "TransformerEndInfo"));
        var primary = windings.FirstOrDefault();
        var kva = Positive(Kilo(primary?.Number("ratedS")));
        var test = model.Naming(primary, "EnergisedEnd").FirstOrDefault(each => each.Type == "ShortCircuitTest");
        var size = test?.Number("leakageImpedance") * kva / 1000 / Square(Kv(primary?.Number("ratedU")));
        var resistance = (test?.Number("loss") / kva) ?? 0;
        Complex? perUnit = size is { } z
            ? new Complex(resistance, Math.Sqrt(Math.Max(0, (z * z) - (resistance * resistance))))
            : null;
        return (kva * tanks.Count, perUnit);
    }

    /// <summary>Of a matrix, the self less the mutual impedance.</summary>
    private Complex? PerLength(CimObject? impedance)
    {
        var cells = model.Naming(impedance, "PhaseImpedance").ToLookup(cell => cell.Text("row") == cell.Text("column"));
        static Complex Mean(IEnumerable<CimObject> some) =>
            new(some.Average(cell => cell.Number("r")) ?? 0, some.Average(cell => cell.Number("x")) ?? 0);

        return cells.Count > 0 ? Mean(cells[true]) - Mean(cells[false]) : OhmsOf(impedance);
    }

    private double? KvOf(CimObject thing)
    {
        var container = thing["EquipmentContainer"];
        var level = thing["BaseVoltage"] ?? container?["BaseVoltage"] ?? container?["VoltageLevel"]?["BaseVoltage"];
        return Kv(level?.Number("nominalVoltage") ?? thing.Number("nominalVoltage") ?? thing.Number("ratedU"));
    }

    private double? Kv(double? voltage) => Positive(voltage / (IsInBaseUnits ? 1000 : 1));

    private static Complex? OhmsOf(CimObject? thing) =>
        (thing?.Number("r"), thing?.Number("x")) is var (r, x) && (r ?? x) is not null
            ? new Complex(r ?? 0, x ?? 0)
            : null;

    /// <summary>Null if they name no primary phase, as the halves of a split phase do not.</summary>
    private static Phases? PhasesIn(IEnumerable<string?> codes)
    {
        var letters = codes.SelectMany(code => code ?? "").Where(letter => letter is 'A' or 'B' or 'C');
        var phases = letters.Aggregate(Phases.None, (all, letter) => all | (Phases)(1 << (letter - 'A')));
        return phases == Phases.None ? null : phases;
    }

    private static List<CimObject> InOrder(IEnumerable<CimObject> ends) =>
        [.. ends.OrderBy(end => end.Number("endNumber"))];

    private static double? Square(double? value) => value * value;

    private static double? Positive(double? value) => value > 0 ? value : null;
}
