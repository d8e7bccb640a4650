using System.Numerics;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The balanced equivalent of a CIM transformer.</summary>
internal sealed class CimTransformers(CimModel model, CimUnits units)
{
    public List<CimObject> TanksOf(CimObject transformer) =>
        [.. model.Naming(transformer, "PowerTransformer").Where(part => part.Type == "TransformerTank")];

    /// <summary>It is described by its windings, or by tanks that name a data sheet.</summary>
    public Equipment Of(CimObject transformer, double? kv)
    {
        var tanks = TanksOf(transformer);
        var ends = InOrder(
            tanks.Count > 0
                ? tanks.SelectMany(tank => model.Naming(tank, "TransformerTank"))
                : model.Naming(transformer, "PowerTransformer")
        );
        if (ends.Count == 0)
        {
            return Equipment.None;
        }

        kv = units.KvOf(ends[0]) ?? kv;
        var (kva, perUnit) = tanks.Count > 0 ? RatingOfTanks(tanks) : RatingOfWindings(ends);
        var ohms = perUnit * (1000 * kv * kv / kva);
        var primaries = ends.Where(end => end.Number("endNumber") == 1);
        var equipment = new Equipment
        {
            Kv = kv,
            Phases = CimPhases.In(primaries.Select(end => end.Text("orderedPhases") ?? end.Text("phases"))),
            ROhm = ohms?.Real,
            XOhm = ohms?.Imaginary,
            RatingKva = kva,
        };
        var changer = ends.SelectMany(end => model.Naming(end, "TransformerEnd"))
            .FirstOrDefault(each => each.Type == "RatioTapChanger");
        return changer is null ? equipment : WithTaps(equipment, changer);
    }

    /// <summary>A changer holds a voltage if it has a control that is on, and else stays at its step.</summary>
    private Equipment WithTaps(Equipment equipment, CimObject changer)
    {
        double? Boost(double? step) =>
            (step - (changer.Number("neutralStep") ?? 0)) * changer.Number("stepVoltageIncrement") / 100;

        if (HeldVoltageOf(changer) is { } held)
        {
            var range = Boost(changer.Number("highStep"));
            return equipment with { VoltagePu = held, RegulatorRange = range > 0 ? range : null };
        }

        // Some exporters write a ratio where the step belongs.
        var step =
            changer.Number("step") is { } whole && double.IsInteger(whole) ? whole : changer.Number("normalStep");
        var ratio = 1 + Boost(step);
        var isOnPrimary = changer["TransformerEnd"]?.Number("endNumber") == 1;
        return equipment with { TapRatio = isOnPrimary ? 1 / ratio : ratio };
    }

    private double? HeldVoltageOf(CimObject changer)
    {
        if (changer["TapChangerControl"] is not { } control || control.Flag("enabled") != true)
        {
            return null;
        }

        // The target is on the meter's side of an instrument transformer, where there is one.
        var target = control.Number("targetValue") * (changer.Number("ptRatio") ?? 1);
        double?[] guesses = [target / changer.Number("neutralU"), target / 1000 / units.Kv(changer.Number("neutralU"))];
        return Array.Find(guesses, perUnit => perUnit is > 0.8 and < 1.2);
    }

    private (double? Kva, Complex? PerUnit) RatingOfWindings(List<CimObject> ends)
    {
        var kva = KvaOf(ends[0]);
        Complex? PerUnit(CimObject end, Complex? ohms) => ohms / BaseOhms(end, kva);

        var mesh = model
            .Naming(ends[0], "FromTransformerEnd")
            .FirstOrDefault(each => each["ToTransformerEnd"] == ends.ElementAtOrDefault(1));
        var ofEnds = ends.Take(2).Select(end => PerUnit(end, end.Ohms())).OfType<Complex>().ToList();
        Complex? summed = ofEnds.Count > 0 ? ofEnds.Aggregate(Complex.Add) : null;
        return (kva, mesh is null ? summed : PerUnit(ends[0], mesh.Ohms()));
    }

    private (double? Kva, Complex? PerUnit) RatingOfTanks(List<CimObject> tanks)
    {
        var sheet = tanks[0]["TransformerTankInfo"] ?? tanks[0]["AssetDatasheet"] ?? tanks[0]["Assets"]?["AssetInfo"];
        var windings = model.Naming(sheet, "TransformerTankInfo").Where(each => each.Type == "TransformerEndInfo");
        if (InOrder(windings) is not [var primary, ..])
        {
            return (null, null);
        }

        var kva = KvaOf(primary);
        var test = model.Naming(primary, "EnergisedEnd").FirstOrDefault(each => each.Type == "ShortCircuitTest");
        if (test?.Number("leakageImpedance") / BaseOhms(primary, kva) is not { } size)
        {
            return (kva * tanks.Count, null);
        }

        var resistance = Math.Min(size, (test!.Number("loss") / kva) ?? 0);
        return (kva * tanks.Count, new Complex(resistance, Math.Sqrt((size * size) - (resistance * resistance))));
    }

    private double? KvaOf(CimObject winding) => units.Kilo(winding.Number("ratedS")) is > 0 and var kva ? kva : null;

    private double? BaseOhms(CimObject winding, double? kva)
    {
        var kv = units.Kv(winding.Number("ratedU"));
        return 1000 * kv * kv / kva;
    }

    private static List<CimObject> InOrder(IEnumerable<CimObject> ends) =>
        [.. ends.OrderBy(end => end.Number("endNumber"))];
}
