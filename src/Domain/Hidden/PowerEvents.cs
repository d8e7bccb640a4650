using System.Collections.Immutable;
using System.Text.Json.Nodes;
using static Recovery.Domain.EventFields;

namespace Recovery.Domain;

/// <summary>One customer has lost power, or has it. It names a load, a meter or both.</summary>
internal sealed record PowerReported(bool HasPower, ComponentId? Component, string? Meter, string? Note = null)
    : RecoveryEvent;

/// <param name="Id">Tells a customer with no meter from the others at the load.</param>
/// <param name="Time">Null for that of the batch.</param>
internal sealed record BatchedReport(PowerReported Report, string? Id, DateTimeOffset? Time);

/// <summary>Many customers' reports as one entry of the journal.</summary>
internal sealed record PowerBatch(ImmutableArray<BatchedReport> Reports) : RecoveryEvent;

/// <summary>The types of event by which customers and their meters report.</summary>
internal static class PowerEvents
{
    public static IEnumerable<EventType> Types =>
    [
        OfOneCustomer("power.lost", "The report of an outage", hasPower: false),
        OfOneCustomer("power.confirmed", "The report of power", hasPower: true),
        new EventType<PowerBatch>("power.batch", "The batch of customers' reports")
        {
            Read = ReadBatch,
            Write = e => new JsonObject().Set("reports", new JsonArray([.. e.Reports.Select(Write)])),
            Subject = _ => default,
            Replan = _ => Replan.OnSurprise,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = null,
            Texts = null,
        },
    ];

    /// <summary>The customers' reports that an entry holds, each with its time.</summary>
    public static IEnumerable<BatchedReport> ReportsIn(Entry entry) =>
        entry.Event switch
        {
            PowerReported one => [new BatchedReport(one, IdOf(entry.Key), entry.Time)],
            PowerBatch batch => batch.Reports.Select((each, index) =>
                each with
                {
                    Id = each.Report.Meter is null ? each.Id ?? $"{IdOf(entry.Key)} {index}" : null,
                    Time = each.Time ?? entry.Time,
                }
            ),
            _ => [],
        };

    /// <summary>A call with a note keeps an entry of its own, in which a dispatcher sees it.</summary>
    public static bool MayBeBatched(Report report) =>
        report is { Event: PowerReported { Note: null }, Condition: null };

    /// <summary>One entry in place of those of single reports, which were all decided in the same state.</summary>
    public static Entry BatchOf(List<Entry> entries, Clock clock)
    {
        // Reports that came with no time keep their order.
        var reports = entries.Select((entry, index) =>
        {
            var report = (PowerReported)entry.Event;
            var time = entry.Time == entry.Recorded ? entry.Time.AddTicks(index) : entry.Time;
            return new BatchedReport(report, report.Meter is null ? IdOf(entry.Key) : null, time);
        });
        var batch = new PowerBatch([.. reports]);
        return Entry.InPlaceOf(entries, batch, batch.Reports.Max(each => each.Time)!.Value, clock);
    }

    public static string IdOf(EventKey key) => $"{key.Source} {key.Id}";

    private static EventType<PowerReported> OfOneCustomer(string name, string noun, bool hasPower) =>
        new(name, noun)
        {
            Read = row => Read(row, hasPower),
            Write = Write,
            Subject = _ => default,
            Replan = _ => Replan.OnSurprise,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = (e, _) => e,
            Texts = null,
            Matches = e => e.HasPower == hasPower,
        };

    private static PowerReported Read(Row row, bool hasPower)
    {
        var component = OptionalComponentOf(row);
        var meter = row.OptionalId("meter");
        if (row.Text("component") is null && row.Text("meter") is null)
        {
            row.Fault("'component' and 'meter' are both missing. Name the customer's load, their meter, or both.");
        }

        return new PowerReported(hasPower, component, meter, row.Text("note", TextLimits.Note));
    }

    private static PowerBatch ReadBatch(Row row)
    {
        static BatchedReport ReadOne(Row each) =>
            new(
                Read(each, each.Flag("power") ?? each.Missing("power", false)),
                each.Text("id", (2 * TextLimits.Id) + 1),
                each.Time("time")?.In(null)
            );

        var rows = row is JsonRow json ? json.Rows("reports") : null;
        return new PowerBatch([.. (rows ?? row.Missing<IReadOnlyList<Row>>("reports", [])).Select(ReadOne)]);
    }

    private static JsonObject Write(PowerReported report) =>
        Naming(report.Component).With("meter", report.Meter).With("note", report.Note);

    private static JsonObject Write(BatchedReport each) =>
        Write(each.Report)
            .Set("power", each.Report.HasPower)
            .With("id", each.Id)
            .With("time", each.Time is { } time ? Words.Time(time) : null);
}
