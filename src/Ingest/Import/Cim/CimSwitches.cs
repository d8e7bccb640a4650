using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The switches and protective devices of a CIM model.</summary>
internal sealed class CimSwitches(CimModel model)
{
    public static bool Is(CimObject thing) =>
        thing.Type is "Breaker" or "Recloser" or "Fuse" or "Switch" or "LoadBreakSwitch" or "Disconnector"
        || thing.Type is "Sectionaliser" or "Jumper" or "DisconnectingCircuitBreaker"
        || thing.Flag("normalOpen") is not null;

    public Equipment Of(CimObject device)
    {
        var phases = CimPhases.In(model.Naming(device, "Switch").Select(each => each.Text("phaseSide1")));
        return (TypeWords.DeviceOf(device.Type) ?? Device.Switch).AddTo(new Equipment { Phases = phases });
    }

    /// <summary>Its normal state, which some files give only for each phase.</summary>
    public bool IsOpen(CimObject device) =>
        device.Flag("normalOpen")
        ?? model.Naming(device, "Switch").Min(phase => phase.Flag("normalOpen"))
        ?? device.Flag("open")
        ?? false;
}
