using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// Lays out the jobs that crews are likely to get, for all crews together, since a job may wait for another crew's. A
/// job is left out if the end of one that it waits for is not foreseen. Hours count from the state's time.
/// </summary>
internal sealed class LikelyWork(RecoveryState state, CrewOutlook outlook, double hoursAhead)
{
    private readonly JobSequence sequence = new(state);
    private readonly List<CrewAhead> crews = [];
    private readonly Dictionary<ComponentId, double> ends = [];

    /// <summary>For each job, the crews that have it still to come.</summary>
    private readonly Dictionary<ComponentId, int> crewsToCome = [];

    /// <summary>When a crew will be done with a job; infinity if it will leave the job unfinished.</summary>
    public void AddEnd(ComponentId job, double hours) => ends[job] = Math.Max(hours, ends.GetValueOrDefault(job));

    public void Add(CrewAhead crew)
    {
        crews.Add(crew);
        crew.ToCome.ForEach(job => crewsToCome[job.Id] = crewsToCome.GetValueOrDefault(job.Id) + 1);
    }

    /// <summary>Crews keep to the order of their routes for as long as any of them can.</summary>
    public void LayOut()
    {
        var hasGrown = true;
        while (hasGrown)
        {
            hasGrown = GiveEachAJob(amongFirst: 1) || GiveEachAJob(amongFirst: int.MaxValue);
        }
    }

    private bool GiveEachAJob(int amongFirst)
    {
        var hasGiven = false;
        foreach (var crew in crews.Where(crew => crew.FreeAt < hoursAhead))
        {
            if (crew.ToCome.Take(amongFirst).FirstOrDefault(each => ReadyAt(each) < hoursAhead) is not { } job)
            {
                continue;
            }

            crew.WaitUntil(ReadyAt(job));
            crew.Take(job, state.HoursToDrive(crew.Place, job.Place), outlook.HoursLeft(job));
            crewsToCome[job.Id]--;
            AddEnd(job.Id, crew.FreeAt);
            hasGiven = true;
        }

        return hasGiven;
    }

    private double ReadyAt(Job job) => sequence.PrerequisitesOf(job.Id).Select(EndOf).DefaultIfEmpty(0).Max();

    private double EndOf(ComponentId job) =>
        crewsToCome.GetValueOrDefault(job) == 0 && ends.TryGetValue(job, out var end) ? end : double.PositiveInfinity;
}

/// <summary>One crew's bars from its present job on, as they are laid end to end.</summary>
/// <param name="busy">The hours of duty that its present work still takes.</param>
internal sealed class CrewAhead(DutyWindow duty, double busy, Place? place)
{
    /// <summary>The time from which its busy hours count.</summary>
    private double since;

    public required List<TimelineBar> Bars { get; init; }

    public required List<Job> ToCome { get; init; }

    public Place? Place { get; private set; } = place;

    public double FreeAt => duty.Finish(since, busy);

    public void WaitUntil(double hours)
    {
        if (hours <= FreeAt)
        {
            return;
        }

        since = hours;
        busy = 0;
        while (duty.End < hours)
        {
            duty = duty.NextShift();
        }
    }

    public void Take(Job job, double driveHours, double workHours)
    {
        var start = FreeAt;
        busy += driveHours;
        var arrival = FreeAt;
        busy += workHours;
        Bars.Add(new(Activity.Drive, start, arrival, job.Id, IsOrdered: false));
        Bars.Add(new(Activity.Work, arrival, FreeAt, job.Id, IsOrdered: false));
        Place = job.Place ?? Place;
        ToCome.Remove(job);
    }
}
