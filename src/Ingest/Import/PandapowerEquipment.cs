using System.Text.Json;
using Recovery.Domain;
using static Recovery.Ingest.ElectricalCells;

namespace Recovery.Ingest;

/// <summary>The electrical data in pandapower's tables.</summary>
internal sealed class PandapowerEquipment(JsonElement net)
{
    private double Hertz =>
        net.TryGetProperty("f_hz", out var hertz) && hertz.ValueKind == JsonValueKind.Number ? hertz.GetDouble() : 50;

    /// <summary>Between two buses it may have an impedance, of which pandapower makes R twice X.</summary>
    public static Equipment OfSwitch(Row row, double kv)
    {
        var ohms = row.Text("et") == "b" ? Figure(row, "z_ohm") : null;
        var reactance = ohms > 0 ? ohms / Math.Sqrt(5) : null;
        return new Equipment
        {
            Switch = SwitchKind.Manual,
            IsProtective = row.Text("type")?.ToUpperInvariant() is "CB" or "FUSE",
            Kv = kv,
            ROhm = 2 * reactance,
            XOhm = reactance,
            RatingKva = KvaOf(Figure(row, "in_ka"), kv),
        };
    }

    public static Equipment OfSource(Row row) => new() { VoltagePu = Figure(row, "vm_pu") };

    /// <summary>pandapower counts what a shunt draws, at the shunt's own rated voltage.</summary>
    public static double KvarOfShunt(Row row, double kv)
    {
        var perUnit = Figure(row, "vn_kv") is { } rated and > 0 ? kv / rated : 1;
        return -1000 * (Figure(row, "q_mvar") ?? 0) * (Figure(row, "step") ?? 1) * perUnit * perUnit;
    }

    /// <summary>For what is passed over, which of a shunt is its active power.</summary>
    public static bool MayDrawPower(string table, Row row) =>
        table switch
        {
            "gen" or "sgen" => Figure(row, "p_mw") < 0,
            "asymmetric_sgen" => Array.Exists(["p_a_mw", "p_b_mw", "p_c_mw"], column => Figure(row, column) < 0),
            "shunt" => Figure(row, "p_mw") > 0 || IsSet(row, "step_dependency_table"),

            // It lies behind converters, which are marked.
            "line_dc" => false,
            _ => true,
        };

    /// <summary>Null for a kind of branch whose figures are not read.</summary>
    public Equipment? OfBranch(string table, Row row, double kv) =>
        table switch
        {
            "line" => OfLine(row, kv),
            "impedance" => OfImpedance(row, kv),
            _ => null,
        };

    private static Equipment OfImpedance(Row row, double kv)
    {
        var mva = Figure(row, "sn_mva");
        return new Equipment
        {
            Kv = kv,
            ROhm = Figure(row, "rft_pu") * kv * kv / mva,
            XOhm = Figure(row, "xft_pu") * kv * kv / mva,
            ChargingKvar = 1000 * mva * (Figure(row, "bf_pu") + Figure(row, "bt_pu")),
        };
    }

    private Equipment OfLine(Row row, double kv)
    {
        var km = Figure(row, "length_km");
        var parallel = Figure(row, "parallel") ?? 1;
        var siemens = 2 * Math.PI * Hertz * 1e-9 * Figure(row, "c_nf_per_km") * km * parallel;
        return new Equipment
        {
            Kv = kv,
            ROhm = Figure(row, "r_ohm_per_km") * km / parallel,
            XOhm = Figure(row, "x_ohm_per_km") * km / parallel,
            ChargingKvar = 1000 * siemens * kv * kv,
            RatingKva = KvaOf(Figure(row, "max_i_ka") * parallel * (Figure(row, "df") ?? 1), kv),
        };
    }

    private static double? KvaOf(double? kiloamperes, double kv) => 1000 * Math.Sqrt(3) * kv * kiloamperes;
}
