using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What a kind of device can do, where a file gives no more than its kind.</summary>
internal sealed record Device(SwitchKind? Operation, bool IsProtective)
{
    /// <summary>Or a recloser. It has a control, and so is worked from afar.</summary>
    public static Device Breaker { get; } = new(SwitchKind.Remote, IsProtective: true);

    public static Device Fuse { get; } = new(null, IsProtective: true);

    public static Device Switch { get; } = new(SwitchKind.Manual, IsProtective: false);

    /// <summary>For tables and layers. What their columns say of a component goes first.</summary>
    public static void GiveByType(NetworkBuilder builder, ImportOptions options)
    {
        var typed = builder.Parts.FindAll(part =>
            part is { NamedDevice: not null, Equipment: { Switch: null, IsProtective: false } }
            && part.Kind != Kinds.Substation
        );
        if (options.DevicesByType && typed.Count == 0)
        {
            builder.Warnings.Add(
                $"{builder.Wording.Name("devices-by-type")} changes nothing: no further type or layer names a device."
            );
        }
        else if (options.DevicesByType)
        {
            typed.ForEach(part => part.Equipment = part.NamedDevice!.AddTo(part.Equipment));
        }
        else if (typed.Count > 0)
        {
            builder.Assumed.Add(
                "A type alone makes no switch or protective device. "
                    + $"To plan switching, set {builder.Wording.Flag("devices-by-type")}, "
                    + "or add the columns switch and protection."
            );
        }
    }

    public Equipment AddTo(Equipment equipment) => equipment with { Switch = Operation, IsProtective = IsProtective };
}
