using System.Globalization;
using System.Numerics;

namespace Recovery.Ingest;

/// <summary>A symmetric matrix over a line's conductors. A script gives it whole, or as its lower triangle.</summary>
internal sealed class DssMatrix
{
    private const int Phases = 3;
    private const int MaxConductors = 12;

    private readonly List<List<double?>> rows;

    private DssMatrix(List<List<double?>> rows) => this.rows = rows;

    /// <summary>Its positive-sequence value. Conductors after the third are neutrals, and are left out.</summary>
    public double? SelfLessMutual
    {
        get
        {
            var phases = rows.Take(Phases).Index().ToList();
            var self = phases.Average(row => row.Item.ElementAtOrDefault(row.Index));
            return self - (phases.SelectMany(row => row.Item.Take(row.Index)).Average() ?? 0);
        }
    }

    public int Size => rows.Count;

    private double this[int row, int column] =>
        rows.ElementAtOrDefault(Math.Max(row, column))?.ElementAtOrDefault(Math.Min(row, column)) ?? 0;

    public static DssMatrix? Of(string? text)
    {
        if (text is null)
        {
            return null;
        }

        var rows = text.Split('|', MaxConductors + 1).Take(MaxConductors).Select(DssLine.Numbers).ToList();
        if (rows is not [{ Count: > 1 } flat])
        {
            return new DssMatrix(rows.FindAll(row => row.Count > 0));
        }

        var side = (int)Math.Sqrt(flat.Count);
        var isWhole = side * side == flat.Count;
        var size = Math.Min(MaxConductors, isWhole ? side : (int)Math.Sqrt(2 * flat.Count));
        List<double?> RowAt(int row) => [.. flat.Skip(isWhole ? row * side : row * (row + 1) / 2).Take(row + 1)];

        return new DssMatrix([.. Enumerable.Range(0, size).Select(RowAt)]);
    }

    /// <summary>Kron's reduction: what the other conductors show while this one is grounded.</summary>
    /// <param name="grounded">From 0.</param>
    public static (string Resistance, string Reactance) Reduced(DssMatrix resistance, DssMatrix reactance, int grounded)
    {
        Complex Ohms(int row, int column) => new(resistance[row, column], reactance[row, column]);

        Complex Left(int row, int column) =>
            Ohms(row, column) - (Ohms(row, grounded) * Ohms(grounded, column) / Ohms(grounded, grounded));

        return (
            resistance.TextWithout(grounded, (row, column) => Left(row, column).Real),
            resistance.TextWithout(grounded, (row, column) => Left(row, column).Imaginary)
        );
    }

    /// <param name="conductor">From 0.</param>
    public string TextWithout(int conductor) => TextWithout(conductor, (row, column) => this[row, column]);

    private string TextWithout(int conductor, Func<int, int, double> cell)
    {
        var kept = Enumerable.Range(0, Size).Where(each => each != conductor).ToList();
        string RowAt(int row) =>
            string.Join(' ', kept.Select(column => cell(row, column).ToString(CultureInfo.InvariantCulture)));

        return string.Join('|', kept.Select(RowAt));
    }
}
