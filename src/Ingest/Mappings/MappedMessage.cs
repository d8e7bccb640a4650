using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>One file or message of another system, read by its mapping.</summary>
internal sealed class MappedMessage
{
    private readonly Mapping mapping;
    private readonly MappedTable table;
    private readonly Origin origin;

    /// <exception cref="InvalidInputException">It cannot be read, or lacks the mapping's columns.</exception>
    public MappedMessage(Mapping mapping, SourceFile source, Origin origin)
    {
        this.mapping = mapping;
        this.origin = origin;
        table = new MappedTable(mapping, source);
        Records = new MappedRows(mapping, table, origin).Read();
        ListTime = mapping.ListTime is { } value ? TimeOf(table.RowAround(new() { ["list_time"] = value })) : null;
    }

    public List<MappedRecord> Records { get; }

    /// <summary>When a whole list was made; null if it does not say.</summary>
    public WrittenTime? ListTime { get; }

    public RecordFile File => table.File;

    /// <inheritdoc cref="MappedMessage(Mapping, SourceFile, Origin)" path="/exception"/>
    public static MappedMessage Of(Mapping mapping, string name, byte[] body, Origin origin) =>
        MemoryGuard.ReadInService(name, () =>
            new MappedMessage(mapping, new SourceFile(name, name, body.Length, () => body), origin)
        );

    /// <param name="known">Needed only for a whole list.</param>
    /// <param name="isConfirmed">Does the sender vouch that an empty list means that nobody is out?</param>
    public ReadEvents Events(KnownTickets? known, bool isConfirmed = false)
    {
        if (!mapping.IsWholeList)
        {
            return new([.. Records.SelectMany(record => record.Arrivals)], table.Warnings);
        }

        var list = new ListDifference(mapping, known!, ListTime ?? known!.SentAt, origin);
        var events = list.Of(Records, WhyNotWhole(isConfirmed));
        return events with { Warnings = [.. table.Warnings, .. events.Warnings] };
    }

    private static WrittenTime TimeOf(Row around)
    {
        var time = around.Time("list_time") ?? around.Missing<WrittenTime>("list_time", default);
        around.Faults.ThrowIfAny();
        return time;
    }

    /// <summary>Null if an outage that the list lacks can be taken to be over.</summary>
    private string? WhyNotWhole(bool isConfirmed)
    {
        var stated = mapping.ListCount is { } value
            ? table.RowAround(new() { ["list_count"] = value }).Number("list_count") ?? -1
            : (double?)null;

        // This is how ArcGIS says that it has sent only the first page.
        var isFirstPage = File.Json?.Wrapper.GetValueOrDefault("exceededTransferLimit").ValueKind == JsonValueKind.True;
        if (table.IsCutShort() || isFirstPage)
        {
            return "the list is cut short";
        }

        if (Records.Find(record => record.Job is null) is { } row)
        {
            return $"the id at {row.Where} cannot be read";
        }

        return stated switch
        {
            < 0 => "its list_count cannot be read",
            { } count when count != Records.Count =>
                $"the list should have {Words.Count(count, "row")}, and has {Words.Number(Records.Count)}",
            null when Records.Count == 0 && !isConfirmed => "the list is empty, as it may be if its system has failed",
            _ => null,
        };
    }
}
