using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>
/// A repair that is still to be finished: a damaged component or an open ticket. It holds no true duration.
/// </summary>
public sealed record Job(ComponentId Id, double ExpectedHours)
{
    /// <summary>A job that should have ended by now is taken to need this much of its expected work again.</summary>
    private const double OverdueShare = 0.1;

    /// <summary>Null for a component of the network.</summary>
    public Ticket? Ticket { get; init; }

    /// <summary>Null for a ticket.</summary>
    public DamageState? State { get; init; }

    public string? Skill { get; init; }

    public bool Urgent { get; init; }

    public Place? Place { get; init; }

    public DateTimeOffset? StartedAt { get; init; }

    /// <summary>The field's latest word on the work that is left.</summary>
    public Estimate? Estimate { get; init; }

    /// <summary>Why nobody can work here; null when the job is not blocked.</summary>
    public string? BlockedBy { get; init; }

    /// <summary>The work to plan with.</summary>
    public double WorkHours => Estimate?.RemainingHours ?? ExpectedHours;

    [JsonInclude]
    internal JobDetails Details { get; init; } = JobDetails.None;

    /// <summary>When the block ends by itself; null if it does not.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal DateTimeOffset? BlockedUntil { get; init; }

    /// <summary>Null once that time has come.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal DateTimeOffset? NotBefore { get; init; }

    /// <summary>Must somebody lift its block? No plan or estimate counts on that.</summary>
    internal bool IsBlockedWithoutEnd => BlockedBy is not null && BlockedUntil is null;

    /// <summary>When its waits with an end are all over; null if it has none.</summary>
    internal DateTimeOffset? WaitsUntil => NotBefore is null || BlockedUntil > NotBefore ? BlockedUntil : NotBefore;

    /// <summary>May no crew be sent to it now, for a block or a time?</summary>
    internal bool IsOnHold => BlockedBy is not null || NotBefore is not null;

    /// <summary>While a plan is made: does a guard keep people from its wire down?</summary>
    internal bool IsGuarded { get; init; }

    /// <summary>The spread of its work, where that has been learned. Otherwise the case's holds.</summary>
    internal double? Sigma { get; init; }

    /// <summary>For damage that has not been found: the group whose work it is taken to need.</summary>
    internal WorkGroup? Group { get; init; }

    internal int CrewsNeeded => Details.CrewsNeeded ?? 1;

    /// <summary>The work that dispatch expects to be left after so many hours.</summary>
    internal static double HoursLeft(RepairTimes model, double expected, double worked)
    {
        if (model == RepairTimes.Exponential)
        {
            return expected;
        }

        return worked < expected ? expected - worked : OverdueShare * expected;
    }
}

/// <summary>The field's word on the hours of work that were left at a time.</summary>
public sealed record Estimate(DateTimeOffset At, double RemainingHours);
