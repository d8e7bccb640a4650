using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>
/// Simulated crews on event time. They drive and work as the plan says, and report a repair when it ends and not
/// before. The field keeps its own copy of the recovery, by the same decide and evolve as the service.
/// </summary>
public sealed class Field
{
    private static readonly DateTime DefaultStart = new(2030, 1, 1);

    private readonly Truth truth;
    private readonly Action<Entry>? log;
    private readonly OutageHistory history;
    private readonly Dictionary<ComponentId, double> hoursLeft = [];
    private readonly Dictionary<CrewId, Trip> trips = [];
    private Queue<ScheduledEvent> scheduled = [];

    /// <param name="opening">Put on event time, and given a start if it has none.</param>
    /// <param name="log">Hears every entry of the recovery.</param>
    public Field(RecoveryId id, Case opening, Truth truth, Action<Entry>? log = null)
    {
        var settings = opening.Settings;
        var start = settings.Start
            ?? new DateTimeOffset(DefaultStart, (settings.TimeZone ?? TimeZoneInfo.Utc).GetUtcOffset(DefaultStart));
        this.truth = truth;
        this.log = log;
        Opening = Report.Opening(
            id,
            opening with
            {
                Settings = settings with { Clock = Clock.Event, Start = start },
            }
        ) with
        {
            Time = WrittenTime.Of(start),
        };
        State = Record(null, Opening);
        history = new OutageHistory(State);
    }

    /// <summary>What a service must hear first, to follow this field.</summary>
    public Report Opening { get; }

    public RecoveryState State { get; private set; }

    public Measures Measure() => history.Measure(State, State.Now);

    public void Follow(Plan plan)
    {
        var entry = Decision.Issue(State, new PlanIssued(plan), State.Now);
        log?.Invoke(entry);
        State = Evolution.Evolve(State, entry);
    }

    /// <summary>
    /// Works on until repairs end or a shift changes, and reports that. Reports nothing once no more can be done.
    /// </summary>
    public IReadOnlyList<Report> Advance() => Advance(null);

    /// <param name="latest">Stops here, if nothing happens sooner.</param>
    internal IReadOnlyList<Report> Advance(DateTimeOffset? latest)
    {
        var busy = State
            .Crews.Values.Where(crew => crew.Holding is not null && State.IsOnDuty(crew))
            .Select(TripOf)
            .ToList();
        var anyWork =
            busy.Count > 0
            || State.Jobs.Values.Any(job => State.Crews.Values.Any(crew => crew.IsAvailable && crew.MayTake(job)));
        var shiftChange = anyWork ? State.NextShiftChange() : null;
        if (
            busy.Select(trip => (DateTimeOffset?)EndOf(trip))
                .Append(shiftChange)
                .Append(latest)
                .Append(scheduled.TryPeek(out var next) ? next.KnownAt : null)
                .Min()
            is not { } then
        )
        {
            return [];
        }

        then = then < State.Now ? State.Now : then;
        var done = busy.Where(trip => EndOf(trip) <= then).ToList();
        var hours = (then - State.Now).TotalHours;
        foreach (var trip in busy)
        {
            hoursLeft[trip.Job.Id] -= Math.Max(0, hours - trip.DriveHoursLeft);
            trips[trip.Crew] = trip.After(hours, State.Settings.Travel);
        }

        List<Report> reports = [.. done.Select(trip => Send(new RepairCompleted(trip.Job.Id, trip.Crew), then))];
        done.ForEach(trip => hoursLeft.Remove(trip.Job.Id));
        while (scheduled.TryPeek(out var item) && item.KnownAt <= then)
        {
            reports.AddRange(Deliver(scheduled.Dequeue()));
        }

        return State.Now < then || reports.Count == 0 ? [.. reports, Send(new ClockAdvanced(), then)] : reports;
    }

    /// <param name="coming">In the order in which it becomes known.</param>
    internal void Schedule(IEnumerable<ScheduledEvent> coming) => scheduled = new(coming);

    /// <summary>Every repair begins at once, with no drive. No policy can restore anyone sooner.</summary>
    internal Measures WithUnlimitedCrews()
    {
        foreach (var job in State.Jobs.Values.OrderBy(truth.HoursOf))
        {
            Send(new RepairCompleted(job.Id), State.Start.AddHours(truth.HoursOf(job)));
        }

        return Measure();
    }

    private Report[] Deliver(ScheduledEvent item)
    {
        if (item.Event is DamageReported or OutageReported && item.Event.Job is { } job && !State.Jobs.ContainsKey(job))
        {
            if (!item.OpensJob)
            {
                return [];
            }

            hoursLeft.Remove(job);
            if (item.WorkHours is { } hours)
            {
                hoursLeft[job] = hours;
            }
        }

        return [Send(item.Event, item.Time)];
    }

    private Trip TripOf(Crew crew)
    {
        var job = State.Jobs[crew.Holding!.Component];
        if (!hoursLeft.ContainsKey(job.Id))
        {
            hoursLeft[job.Id] = truth.HoursOf(job);
        }

        if (trips.TryGetValue(crew.Id, out var last) && last.Job.Id == job.Id)
        {
            return last;
        }

        var from = last is null ? crew.Place : last.Place;
        return new Trip(crew.Id, job, from, State.Settings.Travel.Hours(from, job.Place));
    }

    private DateTimeOffset EndOf(Trip trip) =>
        State.Now.AddHours(trip.DriveHoursLeft + Math.Max(0, hoursLeft[trip.Job.Id]));

    private Report Send(RecoveryEvent happened, DateTimeOffset time)
    {
        var report = new Report(
            State.Id,
            new EventKey("simulated-field", $"{State.Id}/{State.Position + 1}"),
            WrittenTime.Of(time),
            happened
        );
        State = Record(State, report);
        return report;
    }

    private RecoveryState Record(RecoveryState? state, Report report)
    {
        var verdict = Decision.Decide(state, report, default);
        var entry = (verdict as Accepted)?.Entry
            ?? throw new InvalidOperationException($"The field's own report was not taken: {verdict}");
        log?.Invoke(entry);
        if (state is not null)
        {
            history.Add(entry);
        }

        return Evolution.Follow(state, entry);
    }

    /// <summary>A crew on its way to a job, or at it.</summary>
    private sealed record Trip(CrewId Crew, Job Job, Place? Place, double DriveHoursLeft)
    {
        public Trip After(double hours, TravelTimes travel)
        {
            if (hours >= DriveHoursLeft)
            {
                return this with { Place = Job.Place ?? Place, DriveHoursLeft = 0 };
            }

            var place = Place is null ? null : travel.PlaceOnTheWay(Place, Job.Place ?? Place, hours / DriveHoursLeft);
            return this with { Place = place, DriveHoursLeft = DriveHoursLeft - hours };
        }
    }
}
