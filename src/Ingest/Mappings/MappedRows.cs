using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What one row says.</summary>
/// <param name="Job">The job that it names, even if the rest cannot be read.</param>
/// <param name="Arrivals">None for a status that is passed over.</param>
internal sealed record MappedRecord(int Line, string Where, ComponentId? Job, List<Arrival> Arrivals);

/// <summary>The events that each row of a table becomes.</summary>
internal sealed class MappedRows(Mapping mapping, MappedTable table, Origin origin)
{
    private readonly Dictionary<string, MappedValue> ownFields = OwnFieldsOf(mapping);
    private readonly RecoveryId recovery = RecoveryId.From(origin.Recovery!);

    public List<MappedRecord> Read() => table.Rows.ConvertAll(Read);

    private static Dictionary<string, MappedValue> OwnFieldsOf(Mapping mapping)
    {
        var component = mapping.Fields.FirstOrDefault(each => each.Key == "component").Value;
        (string Name, MappedValue? Value)[] fields =
        [
            ("id", mapping.Id),
            ("status", mapping.Status),
            ("job", component),
        ];
        return fields.Where(each => each.Value is not null).ToDictionary(each => each.Name, each => each.Value!);
    }

    private static Arrival Malformed(string where, IEnumerable<Fault> faults) =>
        new(null, new Refused(Refusal.Malformed, $"{where}: {string.Join(' ', faults.Select(each => each.Message))}"));

    private MappedRecord Read(CsvRecord record)
    {
        var row = table.RowOf(record, ownFields);
        var job = row.Faults.Count == 0 && row.Text("job") is { } id ? new ComponentId(id) : (ComponentId?)null;
        var status = row.Text("status") ?? "";
        var events = mapping.Events.GetValueOrDefault(status) ?? mapping.Events.GetValueOrDefault(MappedValue.Others);
        if (events is null)
        {
            row.Fault($"The mapping does not say what the status {Words.Quote(status)} means. Add it to 'events'.");
        }

        try
        {
            row.Faults.ThrowIfAny();
            var arrivals = events!.Select((each, index) => Read(record, each, index, row.Text("id")));
            return new MappedRecord(record.Line, row.Where, job, [.. arrivals]);
        }
        catch (InvalidInputException error)
        {
            return new MappedRecord(record.Line, row.Where, job, [Malformed(row.Where, error.Faults)]);
        }
    }

    private Arrival Read(CsvRecord record, MappedEvent mapped, int index, string? id)
    {
        var row = table.RowOf(record, mapped.Fields);
        try
        {
            var time = row.Time("time");
            var happened = FeedLimits.WithoutAllClear(mapped.Type.ReadFrom(row));
            row.Faults.ThrowIfAny();

            // A system gives an outage one id for all its changes, so the content is part of the event's.
            var key = id is null && time is null
                ? $"{origin.Id}-{record.Line}-{index}"
                : $"{Words.Cut(Words.Plain(id ?? "row"), TextLimits.Id / 2)}-{Fingerprint.Of(happened, $"{time}"):x16}";
            var report = new Report(recovery, new EventKey(mapping.Source, key), time, happened)
            {
                Warning = row.Faults.Warnings is [_, ..] warnings ? string.Join(' ', warnings.Distinct()) : null,
            };
            return new Arrival(report, null);
        }
        catch (InvalidInputException error)
        {
            return Malformed(row.Where, error.Faults);
        }
    }
}
