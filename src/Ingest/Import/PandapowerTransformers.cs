using System.Numerics;
using Recovery.Domain;
using static Recovery.Ingest.ElectricalCells;

namespace Recovery.Ingest;

/// <summary>The windings and taps of pandapower's <c>trafo</c> and <c>trafo3w</c>.</summary>
/// <param name="needsChangerType">From pandapower 3, a tap has no effect unless its changer has a type.</param>
internal sealed class PandapowerTransformers(NetworkBuilder builder, bool needsChangerType)
{
    private static readonly string[] ThreeSides = ["hv", "mv", "lv"];

    /// <param name="part">It links its buses, from the high side down.</param>
    /// <returns>The components of its windings, if it has three.</returns>
    public List<ImportedComponent> Describe(ImportedComponent part, Row row)
    {
        builder.AssumeOnce("Transformers keep the tap that the file has, and their iron losses are left out.");
        if (Array.Exists(["tap_dependency_table", "tap_dependent_impedance"], column => IsSet(row, column)))
        {
            builder.MarkUnread("a transformer's table of taps", part);
        }

        Winding At(ImportedComponent bus, string side, double? kva) =>
            new(bus, Figure(row, $"vn_{side}_kv"), Tap(part, row, "tap", side) * Tap(part, row, "tap2", side), kva);

        if (part.Links is [var high, var low])
        {
            var kva = 1000 * Figure(row, "sn_mva") * (Figure(row, "parallel") ?? 1);
            var rating = kva * (Figure(row, "df") ?? 1);
            TransformerModel.Join(builder, part, At(high, "hv", rating), At(low, "lv", rating), PerUnit(row, ""), kva);
            return [];
        }

        // Each test is on the smaller rating of its two windings, and is named for one of them.
        var windings = part.Links.Zip(ThreeSides, (bus, side) => At(bus, side, 1000 * Figure(row, $"sn_{side}_mva")));
        var all = windings.ToList();
        Complex? Between(int one, int other, string name) =>
            PerUnit(row, name) * all[0].RatingKva / new[] { all[one].RatingKva, all[other].RatingKva }.Min();

        Complex?[] pairs = [Between(0, 1, "_hv"), Between(0, 2, "_lv"), Between(1, 2, "_mv")];
        return TransformerModel.JoinThree(builder, part, all, pairs, all[0].RatingKva);
    }

    private static Complex? PerUnit(Row row, string test) =>
        TransformerModel.Impedance(Figure(row, $"vk{test}_percent"), Figure(row, $"vkr{test}_percent")) / 100;

    private double Tap(ImportedComponent part, Row row, string changer, string side)
    {
        var steps = (Figure(row, $"{changer}_pos") - (Figure(row, $"{changer}_neutral") ?? 0)) ?? 0;
        var type = row.Text($"{changer}_changer_type");
        var hasNoType = needsChangerType && type is null && row.Text($"{changer}_phase_shifter") is null;
        if (steps == 0 || hasNoType || (row.Text($"{changer}_side") ?? "hv") != side)
        {
            return 1;
        }

        var degrees = Figure(row, $"{changer}_step_degree") ?? 0;
        var isIdealShifter = type == "Ideal" || IsSet(row, $"{changer}_phase_shifter");
        if (isIdealShifter || degrees % 180 != 0)
        {
            builder.MarkUnread("a phase shifter", part);
        }

        var boost = steps * (Figure(row, $"{changer}_step_percent") ?? 0) / 100;
        var added = Complex.FromPolarCoordinates(boost, double.DegreesToRadians(degrees));
        return isIdealShifter ? 1 : (1 + added).Magnitude;
    }
}
