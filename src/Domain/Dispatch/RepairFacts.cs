using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>
/// The latest of each kind of thing said about one component or ticket. The open job is derived from these,
/// so the same events give the same job in any order.
/// </summary>
internal sealed record RepairFacts
{
    public static RepairFacts None { get; } = new();

    public Stamped<Damage>? Damage { get; init; }

    public Stamped<Ticket>? Ticket { get; init; }

    /// <summary>The latest completion.</summary>
    public DateTimeOffset? CompletedAt { get; init; }

    /// <summary>
    /// The latest completion, or assessment that found no damage. What was said before it was about an earlier job.
    /// </summary>
    public DateTimeOffset? EndedAt { get; init; }

    public Stamped<CrewId?>? Start { get; init; }

    public Stamped<double>? RemainingHours { get; init; }

    /// <summary>The reason, or null once unblocked.</summary>
    public Stamped<string?>? Block { get; init; }

    /// <summary>The latest block, even if it has been lifted. It ends every earlier claim.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Stamp? LastBlock { get; init; }

    /// <summary>Each crew's latest pin, start and refusal here. Null if there is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ImmutableSortedDictionary<CrewId, JobClaims>? Claims { get; init; }

    /// <summary>Was this id ever reported out or damaged?</summary>
    [JsonIgnore]
    public bool IsReported => Damage is not null || Ticket is not null;

    public RepairFacts After(RecoveryEvent happened, Stamp stamp) =>
        happened switch
        {
            DamageReported { Damage.State: DamageState.None } e => this with
            {
                Damage = Damage.Merge(stamp, e.Damage),
                EndedAt = Later(EndedAt, stamp.Time),
            },
            DamageReported e => this with { Damage = Damage.Merge(stamp, e.Damage) },
            OutageReported e => this with { Ticket = Ticket.Merge(stamp, e.Ticket) },
            RepairCompleted => this with
            {
                CompletedAt = Later(CompletedAt, stamp.Time),
                EndedAt = Later(EndedAt, stamp.Time),
            },
            RepairStarted e => this with { Start = Start.Merge(stamp, e.Crew) },
            RepairEstimated e => this with { RemainingHours = RemainingHours.Merge(stamp, e.RemainingHours) },
            RepairBlocked e => this with { Block = Block.Merge(stamp, e.Reason) },
            RepairUnblocked => this with { Block = Block.Merge(stamp, null) },
            _ => this,
        };

    /// <summary>The open job, or null when there is nothing to repair.</summary>
    public Job? OpenJob(Case opening)
    {
        var job = ReportedJob(opening);
        return job is null
            ? null
            : job with
            {
                StartedAt = Current(Start)?.Stamp.Time,
                Estimate = Current(RemainingHours) is { } estimate
                    ? new Estimate(estimate.Stamp.Time, estimate.Value)
                    : null,
                BlockedBy = Current(Block)?.Value,
            };
    }

    private Job? ReportedJob(Case opening)
    {
        if (Ticket is not null && IsOpen(Ticket))
        {
            return JobFor(Ticket.Value, opening.Settings);
        }

        return Damage is { Value.State: not DamageState.None } && IsOpen(Damage) ? JobFor(Damage.Value, opening) : null;
    }

    // On a tie the completion wins.
    private bool IsOpen<T>(Stamped<T> report) => !(CompletedAt >= report.Stamp.Time);

    private Stamped<T>? Current<T>(Stamped<T>? fact) => EndedAt >= fact?.Stamp.Time ? null : fact;

    private static DateTimeOffset? Later(DateTimeOffset? known, DateTimeOffset time) => known > time ? known : time;

    private static Job JobFor(Ticket ticket, Settings settings) =>
        new(ticket.Component, ticket.RepairHours ?? settings.RepairHours.TicketHours)
        {
            Ticket = ticket,
            Skill = ticket.Skill ?? settings.Skills.GetValueOrDefault(Kinds.Ticket),
            Urgent = ticket.Urgent,
            Place = ticket.Place,
        };

    private static Job JobFor(Damage damage, Case opening)
    {
        var component = opening.Network.Components[opening.Network.IndexOf(damage.Component)];
        return new Job(
            damage.Component,
            damage.RepairHours ?? opening.Settings.RepairHours.Hours(component.Kind, damage.State)
        )
        {
            State = damage.State,
            Skill = damage.Skill ?? opening.Settings.Skills.GetValueOrDefault(component.Kind),
            Urgent = damage.Urgent,
            Place = component.Place,
        };
    }
}
