namespace Recovery.Domain;

/// <summary>When crews are expected to be free, and to finish a job. Times are hours from now.</summary>
internal sealed class CrewOutlook(RecoveryState state)
{
    private readonly Dictionary<CrewId, DutyWindow> duties = [];
    private readonly Dictionary<CrewId, double> busyHours = [];

    private Dictionary<ComponentId, double> Worked => field ??= state.WorkedHours();

    public double HoursLeft(Job job) => state.HoursLeft(job, Worked);

    public DutyWindow DutyOf(Crew crew)
    {
        if (!duties.TryGetValue(crew.Id, out var duty))
        {
            duty = state.DutyOf(crew);
            duties[crew.Id] = duty;
        }

        return duty;
    }

    /// <summary>The driving and the work that are left of the crew's present job.</summary>
    public double BusyHours(Crew crew)
    {
        if (crew.Holding is null)
        {
            return 0;
        }

        if (!busyHours.TryGetValue(crew.Id, out var hours))
        {
            hours = HoursFor(crew, state.Jobs[crew.Holding.Component]);
            busyHours[crew.Id] = hours;
        }

        return hours;
    }

    /// <summary>The drive and the work, if the crew sets out now.</summary>
    public double HoursFor(Crew crew, Job job) => state.DriveHours(crew, job) + HoursLeft(job);

    public double FinishIfSentNow(Crew crew, Job job) => DutyOf(crew).Finish(0, HoursFor(crew, job));

    public double FinishAfterPresentJob(Crew crew, Job job)
    {
        var from = (crew.Holding is null ? null : state.Jobs[crew.Holding.Component].Place) ?? crew.Place;
        return DutyOf(crew).Finish(0, BusyHours(crew) + state.HoursToDrive(from, job.Place) + HoursLeft(job));
    }
}
