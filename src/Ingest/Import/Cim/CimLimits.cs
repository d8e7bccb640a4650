namespace Recovery.Ingest;

/// <summary>The operational limits of CIM equipment, which may be stated for it or for its terminals.</summary>
internal sealed class CimLimits(CimModel model, CimUnits units)
{
    /// <summary>The lowest of its limits of current and of power.</summary>
    public double? Kva(CimObject equipment, IEnumerable<CimObject> terminals, double? kv)
    {
        var sets = model.Naming(equipment, "Equipment").Concat(equipment.All("OperationalLimitSet"));
        return LowestKva(terminals.SelectMany(SetsAt).Concat(sets), kv);
    }

    /// <summary>For a transformer, whose currents differ from end to end.</summary>
    public double? KvaAt(CimObject? terminal, double? kv) => LowestKva(SetsAt(terminal), kv);

    private IEnumerable<CimObject> SetsAt(CimObject? terminal) => model.Naming(terminal, "Terminal");

    private double? LowestKva(IEnumerable<CimObject> sets, double? kv)
    {
        double? KvaOf(CimObject limit) =>
            limit.Type switch
            {
                "CurrentLimit" => Math.Sqrt(3) * kv * ValueOf(limit),
                "ApparentPowerLimit" or "ActivePowerLimit" => units.Kilo(ValueOf(limit)),
                _ => null,
            };

        var limits = sets.SelectMany(set => model.Naming(set, "OperationalLimitSet"));
        return limits.Select(KvaOf).Where(kva => kva > 0).Min();
    }

    private static double? ValueOf(CimObject limit) => limit.Number("value") ?? limit.Number("normalValue");
}
