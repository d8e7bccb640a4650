using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>What is known of one recovery: the fold of its journal by <see cref="Evolution.Evolve"/>.</summary>
public sealed record RecoveryState(RecoveryId Id, Case Case)
{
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

    public ImmutableSortedDictionary<ComponentId, Job> Jobs { get; init; } =
        ImmutableSortedDictionary<ComponentId, Job>.Empty;

    public ImmutableSortedDictionary<CrewId, Crew> Crews { get; init; } = ImmutableSortedDictionary<CrewId, Crew>.Empty;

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
    public double CustomersTotal =>
        Case.Network.Components.IsEmpty && Settings.CustomersTotal is { } stated
            ? Math.Max(stated, (double)TicketCustomersOut)
            : Case.Network.Customers + (double)TicketCustomers;

    /// <summary>Ids that the field has reported work on, but that are neither a component nor a ticket yet.</summary>
    [JsonIgnore]
    public IEnumerable<ComponentId> Unmatched =>
        Facts
            .Where(entry => !entry.Value.IsReported && Case.Network.Find(entry.Key) is null)
            .Select(entry => entry.Key)
            .Order();

    /// <summary>
    /// False on event time until a start or an event with a time of its own is known; <see cref="Now"/> is a stand-in
    /// till then.
    /// </summary>
    [JsonInclude]
    internal bool IsClockSet { get; init; }

    internal TimeZoneInfo Zone => Settings.TimeZone ?? TimeZoneInfo.Utc;

    /// <summary>The latest epoch that brought anything unexpected.</summary>
    [JsonInclude]
    [JsonPropertyName("news_epoch")]
    internal long UnexpectedChangeEpoch { get; init; }

    /// <summary>Work on open jobs by crews that have since left them.</summary>
    [JsonInclude]
    [JsonPropertyName("spells")]
    internal ImmutableDictionary<ComponentId, ImmutableList<WorkPeriod>> WorkPeriods { get; init; } = [];

    [JsonInclude]
    internal ImmutableDictionary<ComponentId, RepairFacts> Facts { get; init; } = [];

    [JsonInclude]
    internal ImmutableDictionary<ComponentId, Stamped<bool>> Switches { get; init; } = [];

    /// <summary>Also for crews that have not joined yet, since a start may overtake its crew's first report.</summary>
    [JsonInclude]
    internal ImmutableDictionary<CrewId, CrewClaims> CrewClaims { get; init; } = [];

    /// <summary>The unknown jobs that each token's holder has reported on. See <see cref="UnmatchedQuota"/>.</summary>
    [JsonInclude]
    internal ImmutableDictionary<string, ImmutableArray<ComponentId>> UnmatchedByHolder { get; init; } = [];

    /// <summary>Every input so far, by source and then id.</summary>
    [JsonInclude]
    internal ImmutableDictionary<string, ImmutableDictionary<string, Receipt>> Receipts { get; init; } = [];

    // Running sums are decimal, so that they return to exactly zero whatever the order.
    [JsonInclude]
    internal decimal TicketCustomers { get; init; }

    [JsonInclude]
    internal decimal TicketCustomersOut { get; init; }

    /// <summary>Has this id ever been reported out or damaged?</summary>
    public bool WasReported(ComponentId id) => Facts.TryGetValue(id, out var facts) && facts.IsReported;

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

        var (stamp, happened) = Facts[id].Ticket is { } ticket
            ? (ticket.Stamp, new OutageReported(ticket.Value))
            : (Facts[id].Damage!.Stamp, (RecoveryEvent)new DamageReported(Facts[id].Damage!.Value));
        return new Report(
            Id,
            new EventKey(EventKey.Field, $"{Id}/amendment/{Guid.CreateVersion7():N}"),
            WrittenTime.Of((stamp == Stamp.Opening ? Start : stamp.Time).AddTicks(1)),
            happened
        );
    }

    /// <summary>
    /// Tells of a component or a ticket whether it has power now. Making the test takes a walk over the network.
    /// </summary>
    public Func<ComponentId, bool> PowerTest()
    {
        var energized = Energized();
        return load =>
            Case.Network.Find(load) is null ? !Jobs.ContainsKey(load) : energized[Case.Network.IndexOf(load)];
    }

    public bool IsOpenSwitch(Component component) =>
        Switches.TryGetValue(component.Id, out var open) ? open.Value : component.IsOpen;

    /// <summary>Available, and within its shift.</summary>
    public bool IsOnDuty(Crew crew) => crew.IsAvailable && (crew.Shift?.Covers(Now, Zone) ?? true);

    public CrewStatus StatusOf(Crew crew)
    {
        if (!IsOnDuty(crew))
        {
            return CrewStatus.OffDuty;
        }

        if (crew.Holding is null)
        {
            return CrewStatus.StandingBy;
        }

        return crew.Holding.IsStarted ? CrewStatus.Working : CrewStatus.Assigned;
    }

    /// <summary>The skills that open jobs need, and that at most half of the available crews have.</summary>
    public HashSet<string> ScarceSkills() => JobPrecedence.ScarceSkillsIn(this);

    /// <summary>When time alone will next change who is on duty.</summary>
    public DateTimeOffset? NextShiftChange() =>
        Crews
            .Values.Where(crew => crew.IsAvailable)
            .Select(crew => crew.Shift)
            .Distinct()
            .Min(shift => shift?.NextChange(Now, Zone));

    /// <summary>Customers without power, tickets included and not weighted. Takes a walk over the network.</summary>
    public double CountCustomersOut() =>
        (Case.Network.Components.IsEmpty ? 0 : CustomersWithout(Energized())) + (double)TicketCustomersOut;

    /// <summary>Customers whom an open switch would keep in the dark even with all repaired.</summary>
    public double CountCustomersSwitchedOff() => CustomersWithout(PowerSupply.EnergizedOnceRepaired(this));

    /// <summary>Which components have power, by their index in the network.</summary>
    public bool[] Energized() => PowerSupply.Energized(this);

    private double CustomersWithout(bool[] power) =>
        power.Select((has, index) => has ? 0 : Case.Network.CustomersAt(index)).Sum();
}

/// <summary>Enough of an input to tell a resend of it from another event with the same id.</summary>
internal readonly record struct Receipt(ulong Fingerprint, DateTimeOffset Time);
