using Recovery.Domain;
using Recovery.History;

namespace Recovery.Ingest;

/// <summary>
/// A short cut for the rows of a table that hold a <see cref="PlainEvent"/>. The general reader asks each row for some
/// forty fields that it does not have. A test holds the two to the same result.
/// </summary>
internal sealed class PlainRowReader(Table table, RecoveryId recovery, UnusedLogFields unused)
{
    private static readonly string[] Plain = ["time", "type", "id", "component", "customers", "lat", "lon"];

    private static readonly string[] OfReportAlone = ["customers", "lat", "lon"];

    private readonly int[] others = [.. table.Headings.Keys.Except(Plain).Select(table.PlaceOf)];

    /// <returns>Null for a row that says more, or that has any fault.</returns>
    public LogRow? Read(CsvRecord record)
    {
        foreach (var place in others)
        {
            if (place < record.Cells.Length && record.Cells[place].Length > 0)
            {
                return null;
            }
        }

        var faults = new Faults();
        var row = table.RowOf(record, faults);
        var ticket = new ComponentId(row.Id("component"));
        var plain = row.Text("type") switch
        {
            "outage.reported" => ReportOf(row, ticket),
            "repair.started" => new PlainEvent(PlainKind.Started, ticket),
            "repair.completed" => new PlainEvent(PlainKind.Completed, ticket),
            _ => default,
        };
        var id = row.OptionalId("id") ?? "";
        if (plain.Kind == PlainKind.None || row.Time("time") is not { } time || faults.Count > 0)
        {
            return null;
        }

        foreach (var name in plain.Kind == PlainKind.Reported ? [] : OfReportAlone)
        {
            if (row.HasValue(name))
            {
                unused.Note(record.Line, UnusedFields.NoSuchField(row.Text("type")!, name));
            }
        }

        return new LogRow(record.Line, recovery, id, time, plain);
    }

    private static PlainEvent ReportOf(Row row, ComponentId ticket) =>
        (row.Number("customers"), row.Number("lat", -90, 90), row.Number("lon", -180, 180)) switch
        {
            ({ } customers, null, null) => new(PlainKind.Reported, ticket, customers),
            ({ } customers, { } lat, { } lon) => new(PlainKind.Reported, ticket, customers, lat, lon),
            _ => default,
        };
}
