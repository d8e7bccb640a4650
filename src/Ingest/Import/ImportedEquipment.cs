using System.Globalization;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What every reader's switches and electrical data go through on their way into a case.</summary>
internal static class ImportedEquipment
{
    public static Equipment Of(ImportedComponent part, ImportOptions options, NetworkBuilder builder)
    {
        var given = part.Equipment;
        var isForAnyFeeder = part.IsSource && builder.IsLoadMissingAnywhere;
        var rounded = given with
        {
            Switch = options.RemoteSwitches && given.Switch is not null ? SwitchKind.Remote : given.Switch,
            Kw = Rounded(part.Kw),
            Kvar = Rounded(given.Kvar),
            Kv = Rounded(given.Kv),
            ROhm = Rounded(given.ROhm),
            XOhm = Rounded(given.XOhm),
            RatingKva = Rounded(given.RatingKva),
            VoltagePu = Rounded(given.VoltagePu),
            RegulatorRange = Rounded(given.RegulatorRange),
            TapRatio = Rounded(given.TapRatio) == 1 ? null : Rounded(given.TapRatio),
            ChargingKvar = Rounded(given.ChargingKvar == 0 ? null : given.ChargingKvar),
            LengthKm = Rounded(part.LengthKm ?? given.LengthKm),
            IsLoadMissing = given.IsLoadMissing || part.IsLoadMissing || isForAnyFeeder,
        };

        // Read back as a row, so that an import writes nothing that a case would not take.
        var cells = rounded
            .Cells()
            .Select(cell => (cell.Name, Convert.ToString(cell.Value, CultureInfo.InvariantCulture)));
        return rounded == Equipment.None
            ? Equipment.None
            : Equipment.Read(new NamedValues(part.Id, cells!, builder.Faults));
    }

    /// <summary>Says what will come of the switches, and of the load flow.</summary>
    public static void Explain(NetworkBuilder builder, Network network)
    {
        int Count(Func<Equipment, bool> test) => network.Components.Count(part => test(part.Equipment));

        var manual = Count(part => part.Switch == SwitchKind.Manual);
        var remote = Count(part => part.Switch == SwitchKind.Remote);
        var protective = Count(part => part.IsProtective);
        if (network.HasZones)
        {
            builder.Assumed.Add(
                $"Switches: {Words.Number(manual)} manual and {Words.Number(remote)} remote"
                    + (manual > 0 ? $" (see {builder.Wording.Flag("remote-switches")}, or the switch column). " : ". ")
                    + (
                        network.HasProtection
                            ? $"A fault darkens its zone, up to the {Words.Count(protective, "protective device")}."
                            : "There is no protective device, so every switch is taken to clear a fault."
                    )
            );
        }

        var marked = network.Components.Where(part => part.Equipment.IsLoadMissing).Select(part => part.Id.Value);
        if (marked.ToList() is [_, ..] ids)
        {
            builder.Assumed.Add(
                $"For what is not read, missing_load is set at {Words.Few(ids)}. "
                    + "Fill in its load or its impedance, and clear the column."
            );
            var what = builder.Unread.Count > 0 ? $": {Words.Few([.. builder.Unread])}" : "";
            builder.Warnings.Add(
                $"Something that may draw or change power is not read{what}. "
                    + "No switching step on its feeder counts as checked."
            );
        }
    }

    /// <summary>Seven digits are more than any impedance is known to, and keep the file readable.</summary>
    public static double? Rounded(double? value) =>
        value is { } number && double.IsFinite(number)
            ? double.Parse(number.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : null;
}
