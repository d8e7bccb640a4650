using System.Globalization;
using ProjNet.CoordinateSystems;

namespace Recovery.Ingest;

/// <summary>How a datum lies to WGS 84. That differs from place to place, so a datum may have several shifts.</summary>
internal sealed class DatumShifts
{
    /// <summary>A utility's lines may run a little beyond the area for which a shift is published.</summary>
    private const double MarginDegrees = 0.5;

    private readonly List<Dictionary<string, string>> shifts;

    /// <param name="datum">As EPSG or Esri names it.</param>
    public DatumShifts(string datum)
    {
        bool IsNamed(Dictionary<string, string> row) =>
            row["names"].Split('|').Any(name => Columns.LettersOf(name) == Columns.LettersOf(datum));

        var known = EpsgTable.Datums.Rows.Where(IsNamed).ToList();
        shifts = known is [var only] ? [.. EpsgTable.Shifts.RowsOf(only["code"])] : [];
    }

    /// <summary>The most accurate one for a place in degrees. Null if none is published for it.</summary>
    public Wgs84ConversionInfo? At(FilePoint place)
    {
        var best = shifts.Find(shift => Covers(shift, place, margin: 0))
            ?? shifts.Find(shift => Covers(shift, place, MarginDegrees));
        if (best is null)
        {
            return null;
        }

        double Of(string column) => Figure(best, column);

        return new(Of("dx"), Of("dy"), Of("dz"), Of("rx"), Of("ry"), Of("rz"), Of("ppm"));
    }

    private static bool Covers(Dictionary<string, string> shift, FilePoint place, double margin)
    {
        var west = Figure(shift, "west") - margin;
        var east = Figure(shift, "east") + margin;
        var crossesDateLine = Figure(shift, "west") > Figure(shift, "east");
        var isWithin = crossesDateLine ? place.X >= west || place.X <= east : place.X >= west && place.X <= east;
        return isWithin && place.Y >= Figure(shift, "south") - margin && place.Y <= Figure(shift, "north") + margin;
    }

    private static double Figure(Dictionary<string, string> shift, string column) =>
        double.Parse(shift.GetValueOrDefault(column, "0"), CultureInfo.InvariantCulture);
}
