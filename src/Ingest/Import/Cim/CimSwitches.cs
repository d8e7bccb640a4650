using System.Numerics;
using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>The switches and protective devices of a CIM model.</summary>
internal sealed class CimSwitches(CimModel model)
{
    public static bool Is(CimObject thing) =>
        thing.Type is "Breaker" or "Recloser" or "Fuse" or "Switch" or "LoadBreakSwitch" or "Disconnector"
        || thing.Type is "Sectionaliser" or "Jumper" or "DisconnectingCircuitBreaker"
        || thing.Flag("normalOpen") is not null;

    /// <param name="limitKva">Of its operational limits, if it has three phases.</param>
    public Equipment Of(CimObject device, double? kv, double? limitKva)
    {
        var phases = CimPhases.In(model.Naming(device, "Switch").Select(each => each.Text("phaseSide1")));
        var share = BitOperations.PopCount((uint)(phases ?? Phases.All)) / 3.0;
        var kva = (limitKva ?? (Math.Sqrt(3) * kv * device.Number("ratedCurrent"))) * share;
        var electrical = new Equipment { Phases = phases, RatingKva = kva > 0 ? kva : null };
        return (TypeWords.DeviceOf(device.Type) ?? Device.Switch).AddTo(electrical);
    }

    /// <summary>Its normal state, which some files give only for each phase.</summary>
    public bool IsOpen(CimObject device) =>
        device.Flag("normalOpen")
        ?? model.Naming(device, "Switch").Min(phase => phase.Flag("normalOpen"))
        ?? device.Flag("open")
        ?? false;
}
