using Recovery.Domain;
using Recovery.History;

namespace Recovery.Projections;

/// <summary>A replay's jobs, and the largest outages among them.</summary>
internal sealed class JobSections(ReplayView view)
{
    private const int Largest = 10;

    private RecoveryState State => view.Audit.State;

    private IReadOnlyList<Repair> Repairs => view.Audit.Faults.Repairs;

    private bool AreAreas => view.Records?.Layout == RecordLayout.SnapshotsByArea;

    public ReportSection LargestOutages()
    {
        var rows = Outages()
            .Where(outage => outage.CustomerHours > 0)
            .OrderByDescending(outage => outage.CustomerHours)
            .Take(Largest)
            .Select(outage =>
                (string[])
                    [
                        .. Identity(outage.Repair),
                        $"{outage.Customers:N0}",
                        $"{outage.CustomerHours:N0}",
                        $"{100 * outage.CustomerHours / view.Audit.Measures.CustomerHours:N1}",
                    ]
            );
        var caption = State.Case.Network.Components.IsEmpty
            ? "By customer-hours."
            : "By customer-hours. A fault in the network is given the customers whose interruption it began.";
        string[] headings = [.. IdentityHeadings, "Customers", "Customer-hours", "Share of all, %"];
        return new("The largest outages", [], [new(caption, headings, [.. rows]) { TextColumns = 4 }], []);
    }

    public ReportSection AllJobs()
    {
        string[] record = ["Cause", "Equipment", "Materials", "Attributes"];
        string[] headings = [.. IdentityHeadings, "Crew", "Customers", "Hours open", "Hours of work", .. record];
        var caption =
            "In the order of their reports. A blank is what the log does not show."
            + (State.Case.Network.Components.IsEmpty ? "" : " A fault has the customers whom it alone would cut off.");
        var table = new ReportTable(caption, headings, [.. Repairs.Select(RowOf)])
        {
            TextColumns = 5,
            LastTextColumns = record.Length,
        };
        return new(AreAreas ? "Outages by area" : "Jobs", [], [table], []);
    }

    private string[] RowOf(Repair repair)
    {
        var record = repair.Details.Record;
        var customers = repair.Job.Ticket is null ? view.Audit.Faults.CustomersOf(repair) : repair.MostCustomers;
        return
        [
            .. Identity(repair),
            repair.Crew?.Value ?? "",
            $"{customers:N0}",
            $"{(EndOf(repair) - repair.ReportedAt).TotalHours:N1}",
            $"{repair.WorkHours:N1}",
            record.Cause ?? RecordText.Unknown,
            record.Equipment ?? RecordText.Unknown,
            RecordText.Of(record.Materials?.Items ?? []),
            RecordText.Of(record.Attributes?.Items ?? []),
        ];
    }

    private string[] IdentityHeadings =>
        [AreAreas ? "Area" : "Job", "Where", $"Reported, {view.Clock.Zone}", $"Ended, {view.Clock.Zone}"];

    private string[] Identity(Repair repair) =>
        [
            repair.Job.Id.Value,
            repair.Job.Details.Address ?? "",
            view.Clock.Time(repair.ReportedAt),
            repair.EndedAt is { } end ? view.Clock.Time(end) : "still open",
        ];

    private DateTimeOffset EndOf(Repair repair) => repair.EndedAt ?? view.End;

    /// <summary>A fault has the interruptions that it began, so that no customer-hour counts twice.</summary>
    private IEnumerable<(Repair Repair, double Customers, double CustomerHours)> Outages()
    {
        var spans = State.Case.Network.Components.IsEmpty ? [] : view.Audit.Outages;
        var ofRepair = spans.ToLookup(span => span.Repair);
        return Repairs.Select(repair =>
            repair.Job.Ticket is null
                ? (
                    repair,
                    ofRepair[repair].Sum(span => span.Interrupted),
                    ofRepair[repair].Sum(span => span.CustomerMinutes) / 60
                )
                : (repair, repair.MostCustomers, repair.CustomerHoursUntil(EndOf(repair)))
        );
    }
}
