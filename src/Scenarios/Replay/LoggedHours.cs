using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>A time in which a crew did no work that the log shows.</summary>
internal sealed record Rest(CrewId Crew, DateTimeOffset From, DateTimeOffset To);

/// <summary>
/// Each crew's real hours, inferred from the gaps between its jobs. Logs seldom show sleep, meals or waiting for a
/// permit, and simulated crews that had none of those would make any policy look good.
/// </summary>
internal sealed class LoggedHours
{
    /// <summary>A shorter gap goes with the job that follows it, as a meal or the fetching of a part would.</summary>
    public const double ShortestRestHours = 2;

    private readonly RecoveryState past;
    private readonly TravelTimes travel;
    private readonly ILookup<CrewId, DateTimeOffset> cameOnDuty;
    private readonly ILookup<ComponentId, DateTimeOffset> waitEnds;

    /// <param name="crews">Each with the place at which it began.</param>
    /// <param name="cameOnDuty">When the log says that each crew joined or came back.</param>
    /// <param name="waitEnds">When each job's blocks and appointments were over.</param>
    public LoggedHours(
        RecoveryState past,
        RepairLog work,
        IEnumerable<CrewProfile> crews,
        ILookup<CrewId, DateTimeOffset> cameOnDuty,
        ILookup<ComponentId, DateTimeOffset> waitEnds
    )
    {
        this.past = past;
        this.cameOnDuty = cameOnDuty;
        this.waitEnds = waitEnds;
        travel = TravelTimes.Of(past.Case, RoadClosures.None);
        var visits = work.Visits.OrderBy(visit => visit.From).ToLookup(visit => visit.Crew);
        var lastBegun = work.Visits.Select(visit => visit.From).DefaultIfEmpty(past.Start).Max();

        // A guard has no repairs between which there could be gaps.
        foreach (var crew in crews.Where(crew => past.Crews.GetValueOrDefault(crew.Id) is not { IsGuard: true }))
        {
            var known = past.Crews.GetValueOrDefault(crew.Id);
            var arrival = known?.Details.AvailableFrom?.Value?.TryIn(past.Settings.TimeZone);
            var cameEarly = visits[crew.Id].Any(visit => visit.From < arrival);
            var free = (Time: cameOnDuty[crew.Id].DefaultIfEmpty(past.Start).Min(), crew.Place);
            free.Time = past.Case.Crews.Any(listed => listed.Id == crew.Id) ? past.Start : free.Time;
            free.Time = cameEarly ? free.Time : Progress.Later(free.Time, arrival);
            foreach (var visit in visits[crew.Id])
            {
                AddGapBefore(visit, crew, free.Time, free.Place);
                free = (Progress.Later(visit.To, free.Time), visit.Repair.Job.Place ?? free.Place);
            }

            // Where the log has plans, a crew with no job was on duty, and the plans chose not to send it.
            // A rest that outlasted the crew's stay would bring it back.
            var end = known?.Stay?.Until < lastBegun ? known.Stay.Until.Value : lastBegun;
            if (past.Plan is null && past.DutyHours(crew.Shift, free.Time, end) >= ShortestRestHours)
            {
                Rests.Add(new Rest(crew.Id, free.Time, end));
            }
        }
    }

    public List<Rest> Rests { get; } = [];

    /// <summary>
    /// The hours before each repair that were neither a drive nor a rest. Negative where the crew drove faster than the
    /// model does.
    /// </summary>
    public Dictionary<Repair, double> Delays { get; } = [];

    private void AddGapBefore(Visit visit, CrewProfile crew, DateTimeOffset free, Place? from)
    {
        if (!visit.IsStartReported)
        {
            return;
        }

        var drive = travel.Hours(from, visit.Repair.Job.Place);
        double IdleSince(DateTimeOffset time) => past.DutyHours(crew.Shift, time, visit.From) - drive;

        var ready = past.Plan is not null && visit.SentAt < visit.From ? visit.SentAt : free;
        if (IdleSince(ready) >= ShortestRestHours)
        {
            Rests.Add(new Rest(crew.Id, ready, visit.From.AddHours(-drive)));
        }
        else
        {
            var since = cameOnDuty[crew.Id]
                .Concat(waitEnds[visit.Repair.Job.Id])
                .Append(visit.Repair.ReportedAt)
                .Where(time => time <= visit.From)
                .Append(ready)
                .Max();
            AddDelay(visit.Repair, IdleSince(since));
        }
    }

    /// <summary>Of crews that work side by side, a team waits for its last, and any other job for its first.</summary>
    private void AddDelay(Repair repair, double hours) =>
        Delays[repair] = Delays.TryGetValue(repair, out var known) switch
        {
            false => hours,
            true when !repair.IsShared => known + hours,
            true => repair.Job.CrewsNeeded > 1 ? Math.Max(known, hours) : Math.Min(known, hours),
        };
}
