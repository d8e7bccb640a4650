using Recovery.Domain;
using Recovery.History;

namespace Recovery.Projections;

/// <summary>A replay's jobs, and the largest outages among them.</summary>
internal sealed class JobSections(ReplayView view)
{
    private const int Largest = 10;

    private RecoveryState State => view.Audit.State;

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
            : "By customer-hours. A repair in the network is given the customers whom it restored, from its report on.";
        string[] headings = [.. IdentityHeadings, "Customers", "Customer-hours", "Share of all, %"];
        return new("The largest outages", [], [new(caption, headings, [.. rows]) { TextColumns = 4 }], []);
    }

    public ReportSection AllJobs()
    {
        var rows = Outages()
            .Select(outage =>
                (string[])
                    [
                        .. Identity(outage.Repair),
                        outage.Repair.Crew?.Value ?? "",
                        $"{outage.Customers:N0}",
                        $"{(EndOf(outage.Repair) - outage.Repair.ReportedAt).TotalHours:N1}",
                        $"{outage.Repair.WorkHours:N1}",
                    ]
            );
        string[] headings = [.. IdentityHeadings, "Crew", "Customers", "Hours open", "Hours of work"];
        var caption = "In the order of their reports. A blank is what the log does not show.";
        return new(
            AreAreas ? "Outages by area" : "Jobs",
            [],
            [new(caption, headings, [.. rows]) { TextColumns = 5 }],
            []
        );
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

    private IEnumerable<(Repair Repair, double Customers, double CustomerHours)> Outages()
    {
        var curve = view.Audit.Measures.Curve;
        var restoredAt = curve
            .Zip(curve.Skip(1))
            .ToDictionary(
                step => step.Second.Hours,
                step => Math.Max(0, step.First.CustomersOut - step.Second.CustomersOut)
            );
        foreach (var repair in view.Audit.Work.Repairs)
        {
            if (repair.Job.Ticket is not null)
            {
                yield return (repair, repair.MostCustomers, repair.CustomerHoursUntil(EndOf(repair)));
                continue;
            }

            // Of repairs that end together, the first is given the customers.
            var restored = 0.0;
            if (repair.EndedAt is { } end)
            {
                restoredAt.Remove((end - State.Start).TotalHours, out restored);
            }

            yield return (repair, restored, restored * (EndOf(repair) - repair.ReportedAt).TotalHours);
        }
    }
}
