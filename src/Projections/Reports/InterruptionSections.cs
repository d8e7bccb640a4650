using Recovery.Domain;
using Recovery.History;

namespace Recovery.Projections;

/// <summary>The interruptions by feeder, area, cause and equipment. Each table adds up to the audit's totals.</summary>
internal sealed class InterruptionSections(ReplayView view)
{
    private RecoveryState State => view.Audit.State;

    private Network Network => State.Case.Network;

    public ReportSection[] All() =>
        [
            By("Feeder", span => FeederOf(span.Id)),
            By("Area", AreaOf),
            By("Cause", span => span.Repair?.Details.Record.Cause),
            By("Equipment", span => span.Repair?.Details.Record.Equipment),
        ];

    private static string[] RowOf(IGrouping<string, OutageSpan> spans)
    {
        // What no job explains is told apart by its time.
        var interruptions = spans.DistinctBy(span => (span.Repair, span.Repair is null ? span.From : default)).Count();
        return
        [
            spans.Key,
            $"{interruptions:N0}",
            $"{spans.Sum(span => span.Interrupted):#,0.##}",
            $"{spans.Sum(span => span.CustomerMinutes):#,0.##}",
        ];
    }

    private static bool IsSupply(Component part) =>
        part.IsSource || part.Kind is Kinds.Substation or Kinds.Transmission;

    private ReportSection By(string subject, Func<OutageSpan, string?> nameOf)
    {
        var rows = view
            .Audit.Outages.GroupBy(span => nameOf(span) ?? RecordText.Unknown, StringComparer.OrdinalIgnoreCase)
            .OrderByDescending(spans => spans.Sum(span => span.CustomerMinutes))
            .ThenBy(spans => spans.Key, StringComparer.Ordinal)
            .Select(RowOf);
        var table = new ReportTable(
            "Momentary interruptions are included.",
            [subject, "Interruptions", "Customers interrupted", "Customer minutes interrupted"],
            [.. rows]
        );
        return new($"Interruptions by {subject.ToLowerInvariant()}", [], [table], []);
    }

    private string? AreaOf(OutageSpan span)
    {
        if (view.Records?.Layout == RecordLayout.SnapshotsByArea)
        {
            return span.Id.Value;
        }

        // The state has only the latest outage of a ticket's id.
        var own = span.Repair is { Job.Ticket: not null } ticket && ticket.Job.Id == span.Id ? ticket.Details : null;
        return own?.Area ?? State.AreaOf(span.Id);
    }

    /// <summary>The first component behind the source or the substation that is none of its buses.</summary>
    private string? FeederOf(ComponentId id)
    {
        var path = Network.Components.IsEmpty
            ? []
            : State.WithAllBefore(id).Select(Network.Find).OfType<Component>().ToList();
        var line = path.TakeWhile(part => !IsSupply(part)).ToList();
        var head = line.FindLast(part => part.Kind != Kinds.Bus) ?? line.LastOrDefault() ?? path.FirstOrDefault();
        return head?.Id.Value;
    }
}
