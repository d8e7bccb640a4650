using Recovery.Domain;
using Recovery.History;

namespace Recovery.Projections;

/// <summary>What one crew spent on one job in one day: its hours on one task, or the materials.</summary>
/// <param name="Task">Null for materials.</param>
/// <param name="Hours">Null where the log does not show them.</param>
internal sealed record SheetLine(
    DateOnly Day,
    string Company,
    string Crew,
    string Job,
    CrewTask? Task,
    double? Hours,
    double? HourlyCost
)
{
    public IReadOnlyList<Material> Materials { get; init; } = [];

    /// <summary>Of the hours alone; null if they or their rate are unknown.</summary>
    public double? Cost => Hours * HourlyCost;

    public static List<SheetLine> AllOf(Audit audit, ReportClock clock) =>
        [.. audit.CrewTimes.SelectMany(time => ByDay(time, audit.State, clock)), .. OfMaterials(audit, clock)];

    /// <summary>They go to the crew that finished the job, on the day that it did.</summary>
    private static IEnumerable<SheetLine> OfMaterials(Audit audit, ReportClock clock)
    {
        var holders = audit.Work.Visits.ToLookup(visit => (visit.Repair, (CrewId?)visit.Crew), visit => visit.Holder);
        foreach (var repair in audit.Faults.Repairs)
        {
            if (repair is { EndedAt: { } end, Details.Record.Materials: { } materials })
            {
                var holder = holders[(repair, repair.Crew)].LastOrDefault();
                var done = new CrewTime(repair.Crew, repair.Job.Id, CrewTask.Repair, null, end, holder);
                yield return Untimed(done, audit.State, clock) with { Task = null, Materials = materials.Items };
            }
        }
    }

    private static IEnumerable<SheetLine> ByDay(CrewTime time, RecoveryState state, ReportClock clock)
    {
        var line = Untimed(time, state, clock);
        if (time.From is not { } from)
        {
            yield return line;
            yield break;
        }

        for (var day = clock.DayOf(from); from < time.To; day = day.AddDays(1))
        {
            var midnight = clock.StartOf(day.AddDays(1));
            var to = midnight < time.To ? midnight : time.To;
            var hours = time.AsItWas is { } crew ? state.DutyHours(crew, from, to) : (to - from).TotalHours;
            if (hours > 0)
            {
                yield return line with { Day = day, Hours = hours };
            }

            from = to;
        }
    }

    /// <summary>The office may enter a crew's terms only after its work.</summary>
    private static SheetLine Untimed(CrewTime time, RecoveryState state, ReportClock clock)
    {
        var latest = time.Crew is { } id ? state.Crews.GetValueOrDefault(id) : null;
        return new(
            clock.DayOf(time.To),
            time.AsItWas?.Company ?? latest?.Company ?? RecordText.Unknown,
            time.Crew?.Value ?? RecordText.Unknown,
            time.Job.Value,
            time.Task,
            Hours: null,
            time.AsItWas?.HourlyCost ?? latest?.HourlyCost
        );
    }
}
