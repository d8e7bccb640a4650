using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The switches and protective devices of a CIM model.</summary>
internal sealed class CimSwitches(CimModel model)
{
    public static bool Is(CimObject thing) =>
        thing.Type is "Breaker" or "Recloser" or "Fuse" or "Switch" or "LoadBreakSwitch" or "Disconnector"
        || thing.Type is "Sectionaliser" or "Jumper" or "DisconnectingCircuitBreaker"
        || thing.Flag("normalOpen") is not null;

    /// <summary>As in OpenDSS, a fuse cannot be switched, and what has a control is worked from afar.</summary>
    public Equipment Of(CimObject device)
    {
        var hasControl = device.Type is "Breaker" or "Recloser" or "DisconnectingCircuitBreaker";
        SwitchKind? byHand = device.Type == "Fuse" ? null : SwitchKind.Manual;
        return new Equipment
        {
            Switch = hasControl ? SwitchKind.Remote : byHand,
            IsProtective = hasControl || device.Type == "Fuse",
            Phases = CimPhases.In(model.Naming(device, "Switch").Select(each => each.Text("phaseSide1"))),
        };
    }

    /// <summary>Its normal state, which some files give only for each phase.</summary>
    public bool IsOpen(CimObject device) =>
        device.Flag("normalOpen")
        ?? model.Naming(device, "Switch").Min(phase => phase.Flag("normalOpen"))
        ?? device.Flag("open")
        ?? false;
}
