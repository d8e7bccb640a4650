using Recovery.Domain;
using Recovery.History;

namespace Recovery.Ingest;

/// <summary>One order for a log's events, whatever the order of its rows.</summary>
internal static class LogOrder
{
    /// <summary>
    /// Each row gets its time in full. Rows that nothing else tells apart get the id that the service would give them.
    /// </summary>
    public static void Sort(Span<LogRow> rows, DateTimeOffset[] times)
    {
        for (var index = 0; index < rows.Length; index++)
        {
            if (rows[index].Time!.Value.Offset is null)
            {
                rows[index] = rows[index].At(WrittenTime.Of(times[index]));
            }
        }

        var ticks = Array.ConvertAll(times, time => time.UtcTicks);
        if (Enumerable.Range(1, ticks.Length - 1).Any(index => ticks[index] < ticks[index - 1]))
        {
            ticks.AsSpan().Sort(rows);
        }

        var from = 0;
        for (var to = 1; to <= rows.Length; to++)
        {
            if (to == rows.Length || ticks[to] != ticks[from])
            {
                SortInstant(rows[from..to]);
                from = to;
            }
        }
    }

    private static void SortInstant(Span<LogRow> instant)
    {
        instant.Sort(ByRankAndJob);
        var hasTies = false;
        for (var index = 1; index < instant.Length; index++)
        {
            if (ByRankAndJob(instant[index - 1], instant[index]) == 0)
            {
                instant[index - 1] = WithContentId(instant[index - 1]);
                instant[index] = WithContentId(instant[index]);
                hasTies = true;
            }
        }

        if (hasTies)
        {
            instant.Sort((one, other) => ByRankAndJob(one, other) is not 0 and var order ? order : ByKey(one, other));
        }
    }

    private static int ByRankAndJob(LogRow one, LogRow other) =>
        RankOf(one).CompareTo(RankOf(other)) is not 0 and var order
            ? order
            : string.CompareOrdinal(JobOf(one), JobOf(other));

    private static int ByKey(LogRow one, LogRow other) =>
        (
            string.CompareOrdinal(one.Key.Source, other.Key.Source),
            string.CompareOrdinal(one.Key.Id, other.Key.Id)
        ) switch
        {
            (0, 0) => one.Line.CompareTo(other.Line),
            (0, var byId) => byId,
            (var bySource, _) => bySource,
        };

    private static string? JobOf(LogRow row) =>
        (row.OtherReport is { } report ? report.Event.Job : row.Plain.Ticket)?.Value;

    private static LogRow WithContentId(LogRow row)
    {
        if (row.Key.Id.Length > 0)
        {
            return row;
        }

        var report = row.Report!;
        var id = ReportReader.ContentId(report.Event, report.Time!.Value);
        return new LogRow(row.Line, null, report with { Key = report.Key with { Id = id } });
    }

    /// <summary>Within one instant, things come into being before anything is said of them.</summary>
    private static int RankOf(LogRow row) =>
        row.OtherReport?.Event switch
        {
            null => row.Plain.Kind - PlainKind.Reported,
            RecoveryAmended => -1,
            DamageReported or OutageReported or CrewAvailabilityChanged => 0,
            RepairCompleted or JobCancelled => 2,
            JobReopened or RecoveryClosed => 3,
            RecoveryReopened => 4,
            _ => 1,
        };
}
