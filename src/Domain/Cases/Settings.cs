using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>What a plan seeks.</summary>
public enum Objective
{
    /// <summary>The fewest priority-weighted customer-hours without power.</summary>
    Outage,

    /// <summary>The shortest time until the threshold share of customers has power.</summary>
    Threshold,

    /// <summary>The most customers with power, averaged over the whole recovery.</summary>
    Benefit,
}

/// <summary>How the work of a repair varies around its expected hours.</summary>
public enum RepairTimes
{
    Exponential,
    Lognormal,
    Fixed,
}

/// <summary>What a recovery takes for the present.</summary>
public enum Clock
{
    /// <summary>Now is the time of day.</summary>
    Wall,

    /// <summary>Now is the latest event's time.</summary>
    Event,
}

/// <summary>What case.json says.</summary>
public sealed record Settings
{
    /// <summary>Crews move freely and at once, and work is memoryless.</summary>
    public static Settings PaperModel { get; } =
        new()
        {
            Preemption = true,
            RepairTimes = RepairTimes.Exponential,
            TravelKmh = 0,
            Learning = false,
        };

    public Objective Objective { get; init; } = Objective.Outage;

    /// <summary>A share of customers, from 0 to 1.</summary>
    public double Threshold { get; init; } = 0.8;

    /// <summary>May a crew be taken off unfinished work?</summary>
    public bool Preemption { get; init; }

    public RepairTimes RepairTimes { get; init; } = RepairTimes.Lognormal;

    /// <summary>The standard deviation of the logarithm of lognormal work.</summary>
    public double Sigma { get; init; } = 1;

    /// <summary>Zero means that travel takes no time.</summary>
    public double TravelKmh { get; init; } = 40;

    /// <summary>Road distance over straight-line distance.</summary>
    public double Detour { get; init; } = 1.3;

    /// <summary>The customer base, where there is no network.</summary>
    public double? CustomersTotal { get; init; }

    public Clock Clock { get; init; } = Clock.Wall;

    public DateTimeOffset? Start { get; init; }

    /// <summary>The zone of shifts, and of times written without one. Shifts are in UTC when there is none.</summary>
    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>A case may name its zone as Windows does, and browsers know only the IANA names.</summary>
    internal string? IanaTimeZone =>
        TimeZone is { HasIanaId: false } zone && TimeZoneInfo.TryConvertWindowsIdToIanaId(zone.Id, out var id)
            ? id
            : TimeZone?.Id;

    /// <summary>Does a crew hand its job back at the end of its shift, if another would finish it sooner?</summary>
    internal bool Handover { get; init; } = true;

    /// <summary>
    /// How long a crew stays past its shift to finish a job, unless the crew has a figure of its own.
    /// </summary>
    internal double OvertimeHours { get; init; }

    /// <summary>Null where crews with no shift work round the clock.</summary>
    internal RestRule? Rest { get; init; }

    /// <summary>Null in a recovery that was stored without this setting, which does not learn.</summary>
    internal bool? Learning { get; init; } = true;

    /// <summary>Fixed work leaves nothing to learn, and the paper's model takes its table as known.</summary>
    internal bool CanLearn =>
        RepairTimes switch
        {
            RepairTimes.Lognormal => Sigma > 0,
            RepairTimes.Exponential => !(Preemption && TravelKmh == 0),
            _ => false,
        };

    /// <summary>Do plans and estimates follow how long work and drives have really taken?</summary>
    internal bool IsLearning => Learning == true && CanLearn;

    /// <summary>Null for the usual speeds.</summary>
    internal RoadSpeeds? RoadKmh { get; init; }

    internal SwitchingSettings Switching { get; init; } = SwitchingSettings.Default;

    /// <summary>Null unless the case expects damage that nobody has seen.</summary>
    internal HiddenDamageSettings? HiddenDamage { get; init; }

    /// <summary>Such settings are written as they were stored, without the keys that came later.</summary>
    internal bool IsOfFirstFormat { get; init; }

    internal RepairTable RepairHours { get; init; } = RepairTable.Default;

    /// <summary>The skill that each kind of component needs.</summary>
    internal ImmutableSortedDictionary<string, string> Skills { get; init; } =
        ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal);

    /// <summary>By the straight line. A recovery's own knows its roads.</summary>
    internal TravelTimes Travel => TravelTimes.Of(this);

    public double TravelHours(Place? from, Place? to) => Travel.Hours(from, to);
}
