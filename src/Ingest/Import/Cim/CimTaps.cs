namespace Recovery.Ingest;

/// <summary>The tap changers of a CIM transformer.</summary>
internal sealed class CimTaps(CimModel model, CimUnits units)
{
    /// <summary>The ratio of an end's changer at its present step, or 1.</summary>
    public double RatioAt(CimObject end)
    {
        if (ChangerAt(end) is not { } changer)
        {
            return 1;
        }

        var step = StepOf(changer);
        var point = model
            .Naming(changer["RatioTapChangerTable"], "RatioTapChangerTable")
            .FirstOrDefault(each => each.Type == "RatioTapChangerTablePoint" && each.Number("step") == step);
        return point?.Number("ratio") ?? (1 + Boost(changer, step)) ?? 1;
    }

    public bool ShiftsPhase(CimObject end) =>
        ChangersAt(end)
            .Any(changer =>
                changer.Type!.StartsWith("PhaseTap", StringComparison.Ordinal)
                && StepOf(changer) != changer.Number("neutralStep")
            );

    /// <summary>Null unless the end's changer has a control of voltage that is on.</summary>
    public CimObject? ControlAt(CimObject end) =>
        ChangerAt(end) is { } changer
        && changer.Flag("controlEnabled") != false
        && changer["TapChangerControl"] is { } control
        && control.Flag("enabled") == true
        && control.Text("mode") is null or "voltage"
            ? control
            : null;

    public bool CompensatesLineDrop(CimObject end) => ControlAt(end)?.Flag("lineDropCompensation") == true;

    /// <summary>The winding, with the voltage that the changer at <paramref name="end"/> holds there.</summary>
    public Winding Regulated(Winding winding, CimObject end)
    {
        // The target is in kV or volts, and on the meter's side of an instrument transformer where there is one.
        var changer = ChangerAt(end)!;
        var target = ControlAt(end)?.Number("targetValue") * (changer.Number("ptRatio") ?? 1);
        double?[] levels = [winding.Bus.Equipment.Kv, units.Kv(changer.Number("neutralU")), winding.RatedKv];
        var guesses = levels.SelectMany(kv => new[] { target / kv, target / 1000 / kv });
        var range = Math.Abs(Boost(changer, changer.Number("highStep")) ?? 0);
        return winding with
        {
            HeldPu = guesses.FirstOrDefault(perUnit => perUnit is > 0.8 and < 1.2),
            RegulatorRange = range > 0 ? range : null,
        };
    }

    /// <summary>Some exporters write a ratio where the step belongs.</summary>
    private double? StepOf(CimObject changer)
    {
        var solved = changer["SvTapStep"] ?? model.Naming(changer, "TapChanger").FirstOrDefault();
        double?[] steps = [changer.Number("step"), solved?.Number("position"), changer.Number("normalStep")];
        return Array.Find(steps, step => step is { } number && double.IsInteger(number));
    }

    private static double? Boost(CimObject changer, double? step) =>
        (step - (changer.Number("neutralStep") ?? 0)) * changer.Number("stepVoltageIncrement") / 100;

    private CimObject? ChangerAt(CimObject end) =>
        ChangersAt(end).FirstOrDefault(each => each.Type is "RatioTapChanger" or "TapChanger");

    /// <summary>Before CIM 15, an end was called a winding.</summary>
    private IEnumerable<CimObject> ChangersAt(CimObject end) =>
        model
            .Naming(end, "TransformerEnd")
            .Concat(model.Naming(end, "TransformerWinding"))
            .Where(each => each.Type?.Contains("TapChanger", StringComparison.Ordinal) == true);
}
