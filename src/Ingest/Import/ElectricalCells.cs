using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// Reads the electrical data in another tool's tables. An odd value is a warning and counts as missing, since the
/// network can be planned without it.
/// </summary>
internal static class ElectricalCells
{
    public static double? Figure(Row row, string column) => row.Tolerating(cells => cells.Number(column, -Row.Largest));

    public static bool IsSet(Row row, string column) => row.Tolerating(cells => cells.Flag(column)) == true;
}
