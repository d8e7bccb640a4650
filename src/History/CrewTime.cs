using Recovery.Domain;

namespace Recovery.History;

internal enum CrewTask
{
    Driving,
    Repair,
    Switching,
    Patrol,
    Guarding,
}

/// <summary>A time that a crew spent on one task, with any rest in it.</summary>
/// <param name="Crew">Null where the log does not name it.</param>
/// <param name="Job">Or the device of a switching or a patrol.</param>
/// <param name="From">Null where the log shows only that it was done.</param>
/// <param name="AsItWas">With its hours and its terms at the time; null where the log does not show those.</param>
internal sealed record CrewTime(
    CrewId? Crew,
    ComponentId Job,
    CrewTask Task,
    DateTimeOffset? From,
    DateTimeOffset To,
    Crew? AsItWas = null
)
{
    /// <summary>Jobs that were cancelled have taken their crews' time too.</summary>
    public static IEnumerable<CrewTime> AtJobs(RepairLog work, RecoveryState state, DateTimeOffset end)
    {
        var visits = work.Visits.Concat(work.VisitsUnderWay(state, end)).ToList();
        var ofRepair = visits.ToLookup(visit => visit.Repair, visit => visit.Crew);
        var ofVisits = visits.SelectMany(visit =>
            new CrewTime(visit.Crew, visit.Repair.Job.Id, CrewTask.Repair, visit.From, visit.To, visit.Holder)
                .WithDriveFrom(visit.SentAt)
        );
        var others =
            from repair in work.Repairs
            where repair.EndedAt is not null && !ofRepair[repair].Any(crew => crew == (repair.Crew ?? crew))
            let start = repair.WorkHours is null ? null : repair.Job.StartedAt
            select new CrewTime(repair.Crew, repair.Job.Id, CrewTask.Repair, start, repair.EndedAt!.Value);
        return ofVisits.Concat(others);
    }

    /// <summary>The drive, and then the task, unless the crew was called off on its way.</summary>
    public CrewTime[] WithDriveFrom(DateTimeOffset sentAt) =>
        [this with { Task = CrewTask.Driving, From = sentAt, To = From < To ? From.Value : To }, this];
}
