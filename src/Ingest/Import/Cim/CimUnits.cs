using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// CIM files do not state their units. Some are in volts, watts and metres, and others in kV and MW with either km or
/// metres.
/// </summary>
internal sealed class CimUnits
{
    /// <summary>No network has a level of fewer volts.</summary>
    private const double SurelyKv = 100;

    /// <summary>Hardly a load has so many MW, and no transformer three times as many MVA.</summary>
    private const double SurelyWatts = 1000;

    /// <summary>A line carries power about one km for each kV.</summary>
    private const double MaxKmPerKv = 10;

    private readonly bool isInVolts;
    private readonly bool hasLevelsInKv;
    private readonly bool isInWatts;
    private readonly bool isInMetres;

    public CimUnits(CimModel model)
    {
        List<double> All(string property, string other) =>
            [
                .. model
                    .Objects.Where(each => (each.Text(property) ?? each.Text(other)) is not null)
                    .Select(each => each.Number(property) ?? each.Number(other) ?? 0)
                    .Where(figure => figure > 0),
            ];

        var voltages = All("nominalVoltage", "ratedU");
        var highest = voltages.DefaultIfEmpty(double.PositiveInfinity).Max();
        var hasWatts =
            All("p", "pfixed").MedianBy(power => power) > SurelyWatts
            || All("ratedS", "ratedS").Exists(power => power > 3 * SurelyWatts);
        isInVolts = highest > VoltageKinds.SurelyVolts || (voltages.Min() >= SurelyKv && hasWatts);
        isInWatts = isInVolts || hasWatts;

        // Some exporters write the levels in kV, and all else in volts.
        var levels = All("nominalVoltage", "nominalVoltage");
        hasLevelsInKv = levels.Exists(level => level < SurelyKv) && levels.Max() <= VoltageKinds.SurelyVolts;
        isInMetres = isInVolts || All("length", "length").Exists(length => length > MaxKmPerKv * highest);
    }

    public string Description =>
        $"Figures look to be in {(isInVolts ? "volts" : "kV")}, {(isInWatts ? "watts" : "MW")} "
        + $"and {(isInMetres ? "metres" : "km")}{(isInVolts && hasLevelsInKv ? ", with nominal voltages in kV" : "")}.";

    /// <summary>Of a power, in kW, kvar or kVA.</summary>
    public double? Kilo(double? power) => isInWatts ? power / 1000 : power * 1000;

    public double? Km(double? length) => isInMetres ? length / 1000 : length;

    /// <summary>Null for none.</summary>
    public double? Kv(double? voltage) => voltage > 0 ? voltage / (isInVolts ? 1000 : 1) : null;

    /// <summary>Of equipment, a winding or a node: its own level, or that of what holds it.</summary>
    public double? KvOf(CimObject thing)
    {
        var container = thing["EquipmentContainer"] ?? thing["ConnectivityNodeContainer"];
        var level = thing["BaseVoltage"] ?? container?["BaseVoltage"] ?? container?["VoltageLevel"]?["BaseVoltage"];
        var nominal = level?.Number("nominalVoltage") ?? thing.Number("nominalVoltage");
        return hasLevelsInKv && nominal > 0 ? nominal : Kv(nominal ?? thing.Number("ratedU"));
    }
}
