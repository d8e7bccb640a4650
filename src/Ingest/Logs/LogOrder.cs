using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>One order for a log's events, whatever the order of its rows.</summary>
internal static class LogOrder
{
    /// <summary>
    /// Each row has its time in full. Rows that nothing else tells apart have the id that the service would give them.
    /// </summary>
    public static IEnumerable<LogRow> Of(List<LogRow> rows, DateTimeOffset[] times)
    {
        var ticks = Array.ConvertAll(times, time => time.UtcTicks);
        var order = Enumerable.Range(0, rows.Count).ToArray();
        Array.Sort(ticks, order);
        var to = 0;
        while (to < order.Length)
        {
            var from = to;
            while (to < order.Length && ticks[to] == ticks[from])
            {
                to++;
            }

            if (to == from + 1)
            {
                yield return WithFullTime(rows[order[from]], times[order[from]]);
                continue;
            }

            var time = times[order[from]];
            var instant = order[from..to]
                .Select(index => WithFullTime(rows[index], time))
                .GroupBy(row => (Rank: RankOf(row.Report!.Event), row.Report.Event.Job?.Value));
            foreach (
                var row in instant
                    .OrderBy(alike => alike.Key.Rank)
                    .ThenBy(alike => alike.Key.Value, StringComparer.Ordinal)
                    .SelectMany(BreakTies)
            )
            {
                yield return row;
            }
        }
    }

    private static LogRow WithFullTime(LogRow row, DateTimeOffset time) =>
        row.Report!.Time!.Value.Offset is null
            ? row with
            {
                Report = row.Report with { Time = WrittenTime.Of(time) },
            }
            : row;

    private static IEnumerable<LogRow> BreakTies(IEnumerable<LogRow> alike) =>
        alike.Count() == 1
            ? alike
            : alike
                .Select(row => row with { Report = WithContentId(row.Report!) })
                .OrderBy(row => row.Report!.Key.Source, StringComparer.Ordinal)
                .ThenBy(row => row.Report!.Key.Id, StringComparer.Ordinal);

    private static Report WithContentId(Report report) =>
        report.Key.Id.Length > 0
            ? report
            : report with
            {
                Key = report.Key with { Id = ReportReader.ContentId(report.Event, report.Time!.Value) },
            };

    /// <summary>Within one instant, things come into being before anything is said of them.</summary>
    private static int RankOf(RecoveryEvent happened) =>
        happened switch
        {
            RecoveryAmended => -1,
            DamageReported or OutageReported or CrewAvailabilityChanged => 0,
            RepairCompleted or JobCancelled => 2,
            JobReopened or RecoveryClosed => 3,
            RecoveryReopened => 4,
            _ => 1,
        };
}
