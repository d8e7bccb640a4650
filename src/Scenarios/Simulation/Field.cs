using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>
/// Simulated crews and an operator, on event time. They drive, work and switch as the plan says, and report a repair
/// when it ends and not before. The field keeps its own copy of the recovery, by the same decide and evolve as the
/// service.
/// </summary>
public sealed partial class Field
{
    private static readonly DateTime DefaultStart = new(2030, 1, 1);

    /// <summary>Shifts repeat daily, so work that has not got on for this long never will.</summary>
    private static readonly TimeSpan Standstill = TimeSpan.FromDays(30);

    private static readonly TimeSpan Instant = TimeSpan.FromMicroseconds(1);

    private readonly Truth truth;
    private readonly Action<Entry>? log;
    private readonly OutageHistory history;
    private readonly Dictionary<ComponentId, double> hoursLeft = [];
    private readonly Dictionary<CrewId, Trip> trips = [];
    private readonly Dictionary<ComponentId, Place?> likelyPlaces = [];
    private Queue<ScheduledEvent> scheduled = [];
    private DateTimeOffset lastProgressAt;

    /// <param name="opening">Put on event time, and given a start if it has none.</param>
    /// <param name="log">Hears every entry of the recovery.</param>
    public Field(RecoveryId id, Case opening, Truth truth, Action<Entry>? log = null)
    {
        var damage = opening.Damage;
        opening = truth.HiddenSeed is null ? opening : AsFirstKnown(opening);
        var settings = opening.Settings;
        var start = settings.Start
            ?? new DateTimeOffset(DefaultStart, (settings.TimeZone ?? TimeZoneInfo.Utc).GetUtcOffset(DefaultStart));
        this.truth = truth;
        this.log = log;
        lastProgressAt = start;
        Opening = Report.Opening(
            id,
            opening with
            {
                Settings = settings with { Clock = Clock.Event, Start = start, IsOfFirstFormat = false },
            }
        ) with
        {
            Time = WrittenTime.Of(start),
        };
        State = Record(null, Opening);
        history = new OutageHistory(State);
        if (truth.HiddenSeed is { } seed)
        {
            Hide(damage.Except(opening.Damage), start, seed);
        }
    }

    /// <summary>What a service must hear first, to follow this field.</summary>
    public Report Opening { get; }

    public RecoveryState State { get; private set; }

    /// <summary>Would anything more happen, if nobody stepped in?</summary>
    internal bool HasWork => NextChange(TeamsOnDuty()) is not null;

    public Measures Measure() => history.Measure(State, State.Now);

    public void Follow(Plan plan) => Hear(new PlanIssued(plan));

    /// <summary>Takes a plan or estimates into the recovery.</summary>
    internal void Hear(RecoveryEvent issued)
    {
        var entry = Decision.Issue(State, issued, State.Now);
        log?.Invoke(entry);
        State = Evolution.Evolve(State, entry);
    }

    /// <summary>
    /// Goes on from the recovery as a service has it, with what a dispatcher has done there. <see cref="Measure"/> does
    /// not count that.
    /// </summary>
    internal void Adopt(RecoveryState stored) => State = stored;

    /// <summary>
    /// Works on until repairs end, a switch is moved or a shift changes, and reports that. Reports nothing once no more
    /// can be done.
    /// </summary>
    public IReadOnlyList<Report> Advance() => Advance(null);

    /// <param name="latest">Stops here, if nothing happens sooner.</param>
    internal IReadOnlyList<Report> Advance(DateTimeOffset? latest)
    {
        var cleared = ClearLinesLeft();
        if (cleared.Count > 0 && State.NeedsPlan && State.Case.Network.HasZones)
        {
            return cleared;
        }

        return [.. cleared, .. Work(latest)];
    }

    private List<Report> Work(DateTimeOffset? latest)
    {
        var teams = TeamsOnDuty();

        // The recovery itself follows a crew on its way to a switch.
        foreach (var crew in State.Crews.Values.Where(crew => crew.DeviceTask is not null))
        {
            trips.Remove(crew.Id);
        }

        var ends = teams.ConvertAll(EndOf);
        var step = NextStep();
        var answer = NextAnswer();
        if (new[] { NextChange(teams), latest }.Min() is not { } then)
        {
            return [];
        }

        then = then < State.Now ? State.Now : then;
        var hours = (then - State.Now).TotalHours;
        foreach (var team in teams)
        {
            var worked = Math.Max(0, hours - team.HoursUntilWork);
            hoursLeft[team.Job.Id] -= worked;
            lastProgressAt = worked > 0 ? then : lastProgressAt;
            team.Trips.ForEach(trip => trips[trip.Crew] = trip.After(hours));
        }

        List<Report> reports =
        [
            .. teams.Where((_, index) => ends[index] <= then).SelectMany(team => Complete(team, then)),
        ];
        // A repair that ends at this very moment may change the plan, so the operator waits for the next.
        if (reports.Count == 0 && step is var (operated, due) && due <= then)
        {
            reports.Add(Operate(operated, then));
        }

        if (reports.Count == 0 && answer?.Time <= then)
        {
            reports.AddRange(answer.Send(then));
        }

        reports.AddRange(Deliver(then));
        reports.AddRange(TripsAndReports(then));
        return State.Now < then || reports.Count == 0 ? [.. reports, Send(new ClockAdvanced(), then)] : reports;
    }

    /// <param name="coming">In the order in which it becomes known.</param>
    internal void Schedule(IEnumerable<ScheduledEvent> coming) => scheduled = new(coming);

    /// <summary>Reports what is scheduled for now, before any plan.</summary>
    internal List<Report> DeliverDue() => Deliver(State.Now);

    /// <summary>Every repair begins as soon as it may, with no drive. No policy can restore anyone sooner.</summary>
    /// <param name="switches">With switching that takes no time and knows no limits.</param>
    internal Measures WithUnlimitedCrews(bool switches = true)
    {
        if (switches && State.Case.Network.HasSwitches)
        {
            return new Field(State.Id, UnlimitedSwitching.Of(State.Case), truth).WithUnlimitedCrews(switches: false);
        }
        var sequence = new JobSequence(State);
        var finishes = State.Jobs.Values.ToDictionary(job => job.Id, truth.HoursOf);
        sequence.InOrder.ForEach(id => finishes[id] += sequence.PrerequisitesOf(id).Max(first => finishes[first]));
        foreach (var (id, hours) in finishes.OrderBy(job => job.Value))
        {
            Send(new RepairCompleted(id), State.Start.AddHours(hours));
        }

        return Measure();
    }

    private List<Team> TeamsOnDuty() =>
        [
            .. State
                .Crews.Values.Where(crew => crew.Holding is not null && State.IsOnDuty(crew) && !StandsClear(crew))
                .Select(TripOf)
                .GroupBy(trip => trip.Job.Id, (_, members) => new Team([.. members])),
        ];

    private DateTimeOffset? NextChange(List<Team> teams) =>
        teams
            .Select(EndOf)
            .Append(NextStep()?.Time)
            .Append(NextAnswer()?.Time)
            .Append(MayGetOn(teams) ? State.NextChangeByTime() : null)
            .Append(scheduled.TryPeek(out var next) ? next.KnownAt : null)
            .Min();

    private bool MayGetOn(List<Team> teams)
    {
        if (teams.Exists(team => double.IsFinite(team.HoursUntilWork)))
        {
            return true;
        }

        // A refusal runs out, and then its crew can be sent.
        return State.Now - lastProgressAt < Standstill
            && State.Crews.Values.Any(crew => crew.IsAvailable)
            && (
                State.CrewsState.NextRefusalEnd is not null
                || State.Plan?.Switching?.Count > 0
                || (hidden is not null && PowerReportEvolution.NextReview(State) is not null)
                || (Unfound > 0 && Patrols.Of(State, []).Count > 0)
                || LoadLimits.NextChange(State) is not null
                || new Staffing(State).Workable(new JobSequence(State)).Count > 0
            );
    }

    /// <summary>One crew reports the job done. The others on its line then say that they are clear.</summary>
    private List<Report> Complete(Team team, DateTimeOffset time)
    {
        var reporter = team.Trips.MinBy(trip => trip.DriveHoursLeft)!.Crew;
        hoursLeft.Remove(team.Job.Id);
        return [Send(new RepairCompleted(team.Job.Id, reporter), time), .. ClearLinesLeft()];
    }

    private List<Report> Deliver(DateTimeOffset time)
    {
        var reports = new List<Report>();
        while (scheduled.TryPeek(out var item) && item.KnownAt <= time)
        {
            reports.AddRange(Deliver(scheduled.Dequeue()));
            lastProgressAt = time;
        }

        return reports;
    }

    private Report[] Deliver(ScheduledEvent item)
    {
        if (item.Event is not (DamageReported or OutageReported))
        {
            return [Send(item.Event, item.Time)];
        }

        var id = State.OriginalOf(item.Event.Job!.Value);
        var open = State.Jobs.GetValueOrDefault(id);
        if (!item.OpensJob)
        {
            return open is null ? [] : [Send(item.Event, item.Time)];
        }

        var report = Send(item.Event, item.Time);
        if (open is not null && id == item.Event.Job)
        {
            // The real crews had finished the first repair, and these have not. Both are to be done.
            var first = hoursLeft.GetValueOrDefault(id, truth.HoursOf(open));
            hoursLeft[id] = first + (item.WorkHours ?? truth.HoursOf(State.Jobs.GetValueOrDefault(id, open)));
        }
        else if (open is null)
        {
            hoursLeft.Remove(id);
            if (item.WorkHours is { } hours)
            {
                hoursLeft[id] = hours;
            }
        }

        return [report];
    }

    private Trip TripOf(Crew crew)
    {
        var reported = State.Jobs[crew.Holding!.Component];
        var job = new DoubtfulPlaces(State).IsDoubtful(reported)
            ? reported with
            {
                Place = LikelyPlaceOf(reported),
            }
            : reported;
        if (!hoursLeft.ContainsKey(job.Id))
        {
            hoursLeft[job.Id] = truth.HoursOf(job);
        }

        var last = trips.GetValueOrDefault(crew.Id);
        var isSameJob = last?.Job.Id == job.Id && last.Job.Place == job.Place;
        if (isSameJob && (last!.DriveHoursLeft == 0 || last.Closures == State.RoadClosures))
        {
            return last with { Job = job };
        }

        // Where roads have changed under a crew, the recovery says where it had to turn.
        var from =
            last?.Closures != State.RoadClosures && last?.DriveHoursLeft > 0
                ? State.PlaceOf(crew)
                : last?.PlaceOn(State.Travel);
        from = last is null ? crew.Place : from;
        return new Trip(crew.Id, job, from, State.Travel.Hours(from, job.Place), State.RoadClosures);
    }

    /// <summary>
    /// The true place of a job whose place is a slip is not known. It is settled when a crew first sets out.
    /// </summary>
    private Place? LikelyPlaceOf(Job job)
    {
        likelyPlaces.TryAdd(job.Id, new DoubtfulPlaces(State).PlaceOfMedianDrive());
        return likelyPlaces[job.Id];
    }

    private DateTimeOffset? EndOf(Team team) =>
        double.IsFinite(team.HoursUntilWork)
            ? State.Now.AddHours(team.HoursUntilWork + Math.Max(0, hoursLeft[team.Job.Id]))
            : null;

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
        var next = Evolution.Follow(state, entry);

        // Hidden damage is in the history from when it fell.
        if (state is not null && !(report.Event is DamageReported found && foundByPatrol.Remove(found.Damage)))
        {
            Array.ForEach(next.AsCounted(entry), history.Add);
        }

        return next;
    }

    /// <summary>The crews of one job that are on duty.</summary>
    private sealed record Team(List<Trip> Trips)
    {
        public Job Job => Trips[0].Job;

        /// <summary>Until enough of them are on site; infinite if they are too few.</summary>
        public double HoursUntilWork { get; } =
            Trips
                .Select(trip => trip.DriveHoursLeft)
                .Order()
                .Append(double.PositiveInfinity)
                .Take(Trips[0].Job.CrewsNeeded)
                .Last();
    }

    /// <summary>A crew on its way to a job, or at it.</summary>
    /// <param name="Closures">Those under which the drive was worked out.</param>
    private sealed record Trip(CrewId Crew, Job Job, Place? From, double DriveHours, RoadClosures Closures)
    {
        public double DriveHoursLeft { get; private init; } = DriveHours;

        public Trip After(double hours) => this with { DriveHoursLeft = Math.Max(0, DriveHoursLeft - hours) };

        public Place? PlaceOn(TravelTimes travel)
        {
            if (DriveHoursLeft == 0)
            {
                return Job.Place ?? From;
            }

            return travel.PlaceOnTheWay(From!, Job.Place!, 1 - (DriveHoursLeft / DriveHours));
        }
    }
}
