namespace Recovery.Ingest;

/// <summary>What a RegControl does to the windings of its transformer. The defaults are OpenDSS's.</summary>
internal sealed class DssRegulator(
    DssElement control,
    DssBranch transformer,
    DssSettings settings,
    NetworkBuilder builder
)
{
    private const double VoltsOnMeter = 120;

    private double WatchedWinding => control.Figure("winding") ?? 1;

    private double HighestTap => transformer.Figure("maxtap") ?? 1.1;

    public Winding Controlled(Winding winding)
    {
        var number = transformer.TerminalAt(winding.Bus);
        var isTapped = number == (control.Figure("tapwinding") ?? WatchedWinding);
        var tapped = isTapped && control.Figure("tapnum") is { } step ? winding with { Tap = TapAt(step) } : winding;
        if (number != WatchedWinding)
        {
            return tapped;
        }

        if (settings.AreControlsOff || control.Figure("maxtapchange") == 0)
        {
            builder.AssumeOnce("A regulator whose control is switched off keeps the tap that the script gives it.");
            return tapped;
        }

        if (control["bus"] is not null || Array.Exists(["r", "x", "ldc_z"], name => control.Figure(name) > 0))
        {
            builder.AssumeOnce(TransformerModel.HeldAtOwnBus);
        }

        return tapped with { HeldPu = HeldPu(number, winding.Bus.Equipment.Kv), RegulatorRange = HighestTap - 1 };
    }

    /// <summary>Steps count from the middle of the range.</summary>
    private double TapAt(double step)
    {
        var lowest = transformer.Figure("mintap") ?? 0.9;
        return ((HighestTap + lowest) / 2) + (step * (HighestTap - lowest) / (transformer.Figure("numtaps") ?? 32));
    }

    private double? HeldPu(int winding, double? busKv)
    {
        var seesPhaseVoltage =
            transformer.Phases == 1
                ? DssTransformers.IsToNeutral(transformer, winding)
                : !DssLine.IsDelta(transformer.Text($"conn{winding}"));
        var volts = control.Figure("vreg") ?? VoltsOnMeter;
        var kv = volts * (control.Figure("ptratio") ?? 60) * (seesPhaseVoltage ? Math.Sqrt(3) : 1) / 1000;
        if (Winding.Suits(kv, busKv))
        {
            return kv / busKv;
        }

        builder.Warnings.Add(
            $"{control.Where}: the ptratio of {control.Id} does not suit its bus, so vreg is taken over 120 V."
        );
        return volts / VoltsOnMeter;
    }
}
