using Recovery.Domain;
using static Recovery.Ingest.ElectricalCells;

namespace Recovery.Ingest;

/// <summary>What the rows of pandapower's tables draw at nominal voltage.</summary>
internal static class PandapowerLoads
{
    /// <summary>Balanced or not. The first version of pandapower had kW.</summary>
    public static ImportedComponent OfLoad(Row row)
    {
        string[] phases = ["", "_a", "_b", "_c"];
        var kw = row.Number("p_kw", -1e9) ?? (1000 * phases.Sum(phase => row.Number($"p{phase}_mw", -1e9)));
        var kvar = Figure(row, "q_kvar") ?? (1000 * phases.Sum(phase => Figure(row, $"q{phase}_mvar")));
        return Load(row, kw, kvar);
    }

    /// <summary>From pandapower 3.1 the shares of kW and of kvar have columns of their own.</summary>
    public static bool FollowsVoltage(Row load) =>
        Array.Exists(["z", "i", "z_p", "i_p", "z_q", "i_q"], kind => Figure(load, $"const_{kind}_percent") > 0);

    /// <summary>Its rating is the power at its shaft. Null if its power factor is not known.</summary>
    public static ImportedComponent? OfMotor(Row row)
    {
        var share = (Figure(row, "loading_percent") ?? 100) / (Figure(row, "efficiency_percent") ?? 100);
        var kw = 1000 * row.Number("pn_mech_mw", -1e9) * share;
        return Figure(row, "cos_phi") is { } factor and > 0 and <= 1 && kw < double.PositiveInfinity
            ? Load(row, kw, kw * Math.Tan(Math.Acos(factor)))
            : null;
    }

    /// <summary>An equivalent of a network: a constant power and an impedance. Null if it states neither.</summary>
    public static ImportedComponent? OfWard(Row row)
    {
        double? Sum(string power, string impedance) =>
            1000 * ((Figure(row, power) ?? 0) + (Figure(row, impedance) ?? 0));

        return (Figure(row, "ps_mw") ?? Figure(row, "pz_mw")) is null
            ? null
            : Load(row, Sum("ps_mw", "pz_mw"), Sum("qs_mvar", "qz_mvar"));
    }

    private static ImportedComponent Load(Row row, double? kw, double? kvar)
    {
        var scaling = row.Number("scaling") ?? 1;
        return new ImportedComponent("", "loads", Kinds.Load)
        {
            IsLoad = true,
            Customers = row.Number("customers") ?? row.Number("n_customers"),
            Kw = kw * scaling,
            Equipment = new Equipment { Kvar = kvar * scaling },
        };
    }
}
