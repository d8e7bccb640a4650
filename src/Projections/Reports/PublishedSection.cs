using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>The times that the utility set, and whether they held.</summary>
internal static class PublishedSection
{
    /// <summary>Null if nothing was set or withheld.</summary>
    public static ReportSection? Of(IReadOnlyList<PublishedTime> published, ReportClock clock)
    {
        if (published.Count == 0)
        {
            return null;
        }

        string TimeOf(DateTimeOffset? time) => time is { } known ? clock.Time(known) : "";
        string[] RowOf(PublishedTime row) =>
            [
                clock.Time(row.Time),
                row.By ?? RecordText.Unknown,
                Words.Keyword(row.Action),
                new PromiseScope(row.Component, row.Area).ToString(),
                TimeOf(row.BackBy),
                TimeOf(row.ReplacedAt),
                TimeOf(row.RestoredAt),
                Verdict(row),
                $"{row.Told:N0}",
                $"{row.Late:N0}",
            ];

        var table = new ReportTable(
            $"Times are in {clock.Zone}. A time is judged by the loads and tickets that were told it.",
            ["Published", "By", "Action", "For", "Back by", "Replaced", "Restored", "Held", "Told", "Late"],
            [.. published.Select(RowOf)]
        )
        {
            TextColumns = 8,
        };
        var summary =
            $"Of {Words.Count(published.Count(row => row.Action == Publication.Set), "set time")}, "
            + $"{published.Count(row => row.Held == true):N0} held and "
            + $"{published.Count(row => row.Held == false):N0} did not.";
        return new("Published times", [summary], [table], []);
    }

    private static string Verdict(PublishedTime row) =>
        row switch
        {
            { Held: true } => "yes",
            { Held: false } => "no",
            { Told: 0 } => "told to nobody",
            { Told: > 0 } => "not yet due",
            _ => "",
        };
}
