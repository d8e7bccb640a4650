using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>What is known of one recovery: the fold of its journal by <see cref="Evolution.Evolve"/>.</summary>
public sealed record RecoveryState(RecoveryId Id, Case Case)
{
    internal static readonly TimeSpan LongestStandBy = TimeSpan.FromMinutes(30);

    /// <summary>The sequence of the last entry.</summary>
    public long Position { get; init; }

    /// <summary>How many inputs have changed the state since the opening.</summary>
    public long Epoch { get; init; }

    public DateTimeOffset Now { get; init; }

    /// <summary>The case's start; without one, the opening or the earliest event.</summary>
    public DateTimeOffset Start { get; init; }

    public bool IsClosed { get; init; }

    /// <summary>
    /// The outage as it was known at each moment. Kept only for the benefit objective, the one whose best plan depends
    /// on the past; <see cref="OutageHistory"/> has the true figure.
    /// </summary>
    public double CustomerHoursSoFar { get; init; }

    public ImmutableSortedDictionary<ComponentId, Job> Jobs
    {
        get => JobsState.Open;
        init => JobsState = JobsState with { Open = value };
    }

    public ImmutableSortedDictionary<CrewId, Crew> Crews
    {
        get => CrewsState.All;
        init => CrewsState = CrewsState with { All = value };
    }

    /// <summary>The latest plan, which may be of an earlier epoch.</summary>
    public Plan? Plan { get; init; }

    /// <summary>The latest estimates, which may be of an earlier epoch.</summary>
    public Estimates? Estimates { get; init; }

    [JsonIgnore]
    public Settings Settings => Case.Settings;

    [JsonIgnore]
    public bool NeedsPlan => Plan?.Epoch != Epoch;

    /// <summary>
    /// May the next plan take crews off their jobs? Not without news, or chance alone would move them.
    /// </summary>
    [JsonIgnore]
    public bool MayPreempt => Settings.Preemption && !(Plan?.Epoch >= UnexpectedChangeEpoch);

    /// <summary>Network customers and tickets together, or the stated base where there is no network.</summary>
    [JsonIgnore]
    public double CustomersTotal
    {
        get
        {
            if (Case.Network.Components.IsEmpty && Settings.CustomersTotal is { } stated)
            {
                return Math.Max(stated, CountCustomersOut());
            }

            var known = Case.Network.Customers + (double)JobsState.TicketCustomers;
            return JobsState.Nested.IsEmpty
                ? known
                : Math.Max(known + TicketNesting.Of(this).CustomersBehindUnknownIds, CountCustomersOut());
        }
    }

    /// <summary>Ids that the field has reported work on, but that are neither a component nor a ticket yet.</summary>
    [JsonIgnore]
    public IEnumerable<ComponentId> Unmatched =>
        JobsState
            .Facts.Where(entry => !entry.Value.IsReported && Case.Network.Find(entry.Key) is null)
            .Select(entry => entry.Key)
            .Order();

    [JsonInclude]
    internal JobsState JobsState { get; init; } = JobsState.None;

    [JsonInclude]
    internal CrewsState CrewsState { get; init; } = CrewsState.None;

    [JsonInclude]
    internal SwitchesState SwitchesState { get; init; } = SwitchesState.None;

    [JsonInclude]
    internal RoadClosures RoadClosures { get; init; } = RoadClosures.None;

    internal PowerReportsState PowerReports { get; init; } = PowerReportsState.None;

    internal Promises Promises { get; init; } = Promises.None;

    internal Backups Backups { get; init; } = Backups.None;

    /// <summary>Before all time while <see cref="Now"/> is a stand-in, by which no wait and no stay may end.</summary>
    internal DateTimeOffset KnownTime => IsClockSet ? Now : DateTimeOffset.MinValue;

    /// <summary>Null unless the case, or a customer's report, tells of damage that nobody has seen.</summary>
    internal HiddenDamageSettings? HiddenDamage =>
        Case.Network.Components.IsEmpty
            ? null
            : Settings.HiddenDamage ?? (PowerReports.FirstLostAt is null ? null : HiddenDamageSettings.Default);

    /// <summary>
    /// False on event time until a start or an event with a time of its own is known; <see cref="Now"/> is a stand-in
    /// till then.
    /// </summary>
    [JsonInclude]
    internal bool IsClockSet { get; init; }

    /// <summary>
    /// That of the last entry. Its rules hold for plans too, so that a stored plan can be made again.
    /// </summary>
    [JsonInclude]
    internal EntryFormat Format { get; init; }

    /// <summary>As the case models it. <see cref="HoursToDrive"/> adds what has been learned.</summary>
    internal TravelTimes Travel => TravelTimes.Of(Case, RoadClosures);

    internal IEnumerable<Crew> ListedCrews => Crews.Values.Where(IsListed);

    internal FieldTimings Timings { get; init; } = FieldTimings.None;

    internal double DriveFactor => Settings.IsLearning ? Timings.DriveFactor : 1;

    /// <summary>Null but in a state from <see cref="LearnedWork.WithLearnedWork"/>.</summary>
    internal SortedDictionary<WorkGroup, LearnedGroup>? Learned { get; init; }

    /// <summary>
    /// When the plan is made again if it holds a crew back, since the others may be slower than it thought.
    /// </summary>
    internal DateTimeOffset? StandByEnd =>
        Plan is { Routes: [_, ..] } plan && plan.StandingBy.Any(PlanReasons.IsHeldBack)
            ? plan.Basis.Time + LongestStandBy
            : null;

    /// <inheritdoc cref="CustomerTime.NextReview"/>
    internal DateTimeOffset? EstimatesDueAt =>
        Estimates is null || IsClosed ? null : CustomerTime.NextReview(Estimates);

    internal ShiftClock ShiftClock => new(Settings.TimeZone ?? TimeZoneInfo.Utc, Format.EndsShiftsByClock);

    /// <summary>Can time alone change who is on duty?</summary>
    internal bool HasShifts => CrewsState.HasShifts || CrewsState.HasStays || Settings.Rest is not null;

    [JsonInclude]
    internal AlertLog AlertLog { get; init; } = AlertLog.Empty;

    /// <summary>Null until the first <c>recovery.amended</c>.</summary>
    [JsonInclude]
    internal AmendmentLog? Amendments { get; init; }

    /// <summary>The latest epoch that brought anything unexpected.</summary>
    [JsonInclude]
    internal long UnexpectedChangeEpoch { get; init; }

    /// <summary>The unknown jobs that each token's holder has reported on. See <see cref="UnmatchedQuota"/>.</summary>
    [JsonInclude]
    internal ImmutableDictionary<string, ImmutableArray<ComponentId>> UnmatchedByHolder { get; init; } = [];

    /// <summary>Every input so far, by source and then id.</summary>
    [JsonInclude]
    internal ImmutableDictionary<string, ImmutableDictionary<string, Receipt>> Receipts { get; init; } = [];

    /// <summary>Has this id ever been reported out or damaged?</summary>
    public bool WasReported(ComponentId id) => JobsState.FactsOf(id).IsReported;

    /// <summary>
    /// The report behind an open job, dated just after itself: it overrules that report, and loses to any completion.
    /// Null for no job. Each has an id of its own, and a later one's is greater, so the later of two with the same date
    /// wins.
    /// </summary>
    public Report? AmendmentOf(ComponentId id)
    {
        if (!Jobs.ContainsKey(id))
        {
            return null;
        }

        var order = JobsState.OrderOf(id);
        RecoveryEvent happened = order.IsTicket
            ? new OutageReported(order.Fields.ToTicket(id))
            : new DamageReported(order.Fields.ToDamage(id));
        return new Report(
            Id,
            new EventKey(EventKey.Field, $"{Id}/amendment/{Guid.CreateVersion7():N}"),
            WrittenTime.Of(NotBeforeOpening(order.ChangedAt!.Value).AddTicks(1)),
            happened
        );
    }

    /// <summary>
    /// Tells of a component or a ticket whether it has power now; one in a probable outage has none. Making the
    /// test takes a walk over the network.
    /// </summary>
    public Func<ComponentId, bool> PowerTest()
    {
        var energized = LikelyEnergized();
        return load =>
            Case.Network.Find(load) is null
                ? TicketNesting.HasPower(this, load, energized)
                : energized[Case.Network.IndexOf(load)];
    }

    public bool IsOpenSwitch(Component component) =>
        LogOf(component.Id).LastMove?.Open ?? component.IsOpen;

    /// <summary>Available, and within its shift or staying past it to finish its job.</summary>
    public bool IsOnDuty(Crew crew) => IsOnShift(crew) || (crew.IsAvailable && crew.Overtime?.To > Now);

    public CrewStatus StatusOf(Crew crew)
    {
        if (!IsOnDuty(crew))
        {
            return CrewStatus.OffDuty;
        }

        if (crew.Holding is null)
        {
            return crew.DeviceTask is null ? CrewStatus.StandingBy : CrewStatus.Assigned;
        }

        return crew.Holding.IsStarted ? CrewStatus.Working : CrewStatus.Assigned;
    }

    /// <summary>The skills that open jobs need, and that at most half of the available crews have.</summary>
    public HashSet<string> ScarceSkills() => JobPrecedence.ScarceSkillsIn(this);

    /// <summary>When time alone will next change who is on duty.</summary>
    public DateTimeOffset? NextShiftChange() =>
        Crews
            .Values.Where(crew => crew.IsAvailable)
            .Select(crew => crew.Hours)
            .Distinct()
            .Select(shift => shift?.NextChange(Now, ShiftClock))
            .Concat(Crews.Values.SelectMany(crew => crew.OtherChangesOfDuty).Where(time => time > Now))
            .Min();

    /// <summary>Customers without power, tickets included and not weighted. Takes a walk over the network.</summary>
    public double CountCustomersOut()
    {
        var energized = this.InService();
        var overlap = JobsState.Nested.IsEmpty ? 0 : TicketNesting.Of(this).Overlap(energized);
        return CustomersWithout(energized) + (double)JobsState.TicketCustomersOut - overlap;
    }

    /// <summary>Customers whom an open switch would keep in the dark even with all repaired.</summary>
    public double CountCustomersSwitchedOff() =>
        CustomersWithout(LifelineSupply.Of(Case.Network, PowerSupply.OpenSwitches(this)));

    /// <summary>Which components have power, by their index in the network.</summary>
    public bool[] Energized() => PowerSupply.Energized(this);

    /// <summary>Who has service, less the probable outages. It is for people to read, and not for safety.</summary>
    internal bool[] LikelyEnergized()
    {
        var energized = this.InService();
        foreach (var index in DamageBelief.Of(this)?.ComponentsOut ?? [])
        {
            energized[index] = false;
        }

        return energized;
    }

    internal RecoveryState With(JobsState jobs) => this with { JobsState = jobs };

    internal RecoveryState With(CrewsState crews) => this with { CrewsState = crews };

    internal SwitchLog LogOf(ComponentId id) => SwitchesState.LogOf(id);

    /// <summary>When any switch was last reported to have moved; null if none has been.</summary>
    internal DateTimeOffset? LastMoveAt() => SwitchesState.Logs.Values.Max(log => log.LastMove?.Stamp.Time);

    internal IEnumerable<Crew> CrewsOn(ComponentId job) => Crews.Values.Where(crew => crew.Holding?.Component == job);

    internal double CustomersWithout(bool[] power) =>
        power.Select((has, index) => has ? 0 : Case.Network.CustomersAt(index)).Sum();

    internal double HoursToDrive(Place? from, Place? to) => Travel.Hours(from, to) * DriveFactor;

    /// <summary>Why the switch must not be moved; null if it may.</summary>
    internal string? BlockOn(ComponentId id) => SwitchesState.Logs.GetValueOrDefault(id)?.Tags.LastOrDefault()?.Reason;

    /// <summary>Does it take a crew to move it? That holds of a fuse too.</summary>
    internal bool IsManualSwitch(ComponentId id) =>
        Case.Network.Find(id) is { IsDevice: true, Equipment.Switch: not SwitchKind.Remote };

    /// <summary>A crew that has been removed stays in the lists for as long as it may be on a line.</summary>
    internal bool IsListed(Crew crew) => !crew.IsRemoved || CrewsOnLine.JobsOf(this, crew.Id).Count > 0;

    /// <summary>Available and within its shift, and so able to take new work.</summary>
    internal bool IsOnShift(Crew crew) =>
        crew.IsAvailable && crew.Stay?.From is null && (crew.Hours?.Covers(Now, ShiftClock) ?? true);

    /// <summary>When time alone will next call for another plan.</summary>
    internal DateTimeOffset? NextChangeByTime() =>
        new[]
        {
            HasShifts ? NextShiftChange() : null,
            CrewsState.NextRefusalEnd,
            JobsState.NextWaitEnd,
            Backups.NextEnd,
            StandByEnd > Now ? StandByEnd : null,
            SafetyChanges.NextByTime(this),
            LoadLimits.NextChange(this),
            PowerReportEvolution.NextReview(this),
        }.Min();

    /// <summary>
    /// The entry as it counts for who had power. Damage that reports pointed to is also reported as of the first.
    /// </summary>
    internal Entry[] AsCounted(Entry entry) =>
        entry.Event is DamageReported && PowerReports.FirstSigns.TryGetValue(PowerEvents.IdOf(entry.Key), out var time)
            ? [entry with { Key = entry.Key with { Source = "first-sign" }, Time = time, Recorded = null }, entry]
            : [SwitchesState.AsDated(entry)];

    /// <summary>For a reason or an alert: on the case's own clock, to the minute.</summary>
    internal string InWords(DateTimeOffset time) =>
        TimeZoneInfo.ConvertTime(time, ShiftClock.Zone).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture)
        + (Settings.TimeZone is null ? " UTC" : "");

    /// <summary>What the case says is dated before all time. For a reader it is as old as the recovery.</summary>
    internal DateTimeOffset NotBeforeOpening(DateTimeOffset time) => time == Stamp.Opening.Time ? Start : time;
}

/// <summary>Enough of an input to tell a resend of it from another event with the same id.</summary>
internal readonly record struct Receipt(ulong Fingerprint, DateTimeOffset Time, EntryFormat Format);
