using System.Numerics;
using Recovery.Domain;
using static Recovery.Ingest.ElectricalCells;

namespace Recovery.Ingest;

/// <summary>The electrical data of PyPSA's lines and transformers. A type, if it is in the files, goes first.</summary>
internal sealed class PypsaBranches(List<Row> lineTypes, List<Row> transformerTypes, NetworkBuilder builder)
{
    public static readonly string[] Numbers = (
        "b tap_ratio tap_side tap_position phase_shift f_nom r_per_length x_per_length c_per_length i_nom "
        + "vsc vscr tap_neutral tap_step"
    ).Split(' ');

    private readonly ILookup<string?, Row> lineTypeNamed = lineTypes.ToLookup(row => row.Text("name"));
    private readonly ILookup<string?, Row> transformerTypeNamed = transformerTypes.ToLookup(row => row.Text("name"));

    public static double? KvaOf(Row row) =>
        row.Text("s_nom") is not "inf" && row.Number("s_nom") is > 0 and var mva ? 1000 * mva : null;

    public void DescribeLine(ImportedComponent line, Row row)
    {
        var kv = line.Links[0].Equipment.Kv;
        var ohms = Stated(row);
        var siemens = Figure(row, "b");
        var kva = KvaOf(row);
        if (lineTypeNamed[row.Text("type")].FirstOrDefault() is { } type)
        {
            var km = row.Number("length");
            ohms = Pair(Figure(type, "r_per_length"), Figure(type, "x_per_length")) * km / Circuits(row);
            var farads = 1e-9 * Figure(type, "c_per_length") * km * Circuits(row);
            siemens = 2 * Math.PI * (Figure(type, "f_nom") ?? 50) * farads;
            kva ??= 1000 * Math.Sqrt(3) * kv * Figure(type, "i_nom") * Circuits(row);
        }

        line.Equipment = new Equipment
        {
            Kv = kv,
            ROhm = ohms?.Real,
            XOhm = ohms?.Imaginary,
            ChargingKvar = 1000 * siemens * kv * kv,
            RatingKva = kva,
        };
        builder.MarkIfNoImpedance(line);
        TellOfMissingType(line, row);
    }

    /// <summary>Its impedance is per unit of its own rating.</summary>
    public void DescribeTransformer(ImportedComponent transformer, Row row)
    {
        var type = transformerTypeNamed[row.Text("type")].FirstOrDefault();
        var kva = type is null ? KvaOf(row) : KvaOf(type) * Circuits(row);
        var perUnit = type is null
            ? Stated(row)
            : TransformerModel.Impedance(Figure(type, "vsc"), Figure(type, "vscr")) / 100;
        var tap = type is null ? Figure(row, "tap_ratio") : TapOf(row, type);
        var tappedSide = Figure(type ?? row, "tap_side") ?? 0;
        Winding At(int side) => new(transformer.Links[side], null, side == tappedSide && tap > 0 ? tap.Value : 1, kva);

        TransformerModel.Join(builder, transformer, At(0), At(1), perUnit, kva);
        TellOfMissingType(transformer, row);

        // A multiple of 30 degrees is the vector group, which moves no power.
        if (Figure(row, "phase_shift") % 30 is not (null or 0))
        {
            builder.MarkUnread("a phase shifter", transformer);
        }
    }

    private void TellOfMissingType(ImportedComponent branch, Row row)
    {
        if (row.Text("type") is not null && branch.Equipment.XOhm is null)
        {
            builder.AssumeOnce(
                "Some branches have only a type, which is not in the files. Export with export_standard_types=True."
            );
        }
    }

    private static double? TapOf(Row transformer, Row type)
    {
        var steps = (Figure(transformer, "tap_position") ?? 0) - (Figure(type, "tap_neutral") ?? 0);
        return 1 + (steps * Figure(type, "tap_step") / 100);
    }

    /// <summary>One with none is open, and has one circuit if it is closed.</summary>
    private static double Circuits(Row row) => row.Number("num_parallel") is > 0 and var circuits ? circuits : 1;

    private static Complex? Stated(Row row) => Pair(row.Number("r", -1e9), row.Number("x", -1e9));

    /// <summary>PyPSA writes 0 for a figure that was never set.</summary>
    private static Complex? Pair(double? resistance, double? reactance) =>
        new Complex(resistance ?? 0, reactance ?? 0) is var ohms && ohms != 0 ? ohms : null;
}
