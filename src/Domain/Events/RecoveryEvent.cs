using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// Something that happened in a recovery. <see cref="EventTypes"/> gives each its name and JSON form.
/// </summary>
public abstract record RecoveryEvent
{
    /// <summary>
    /// The job that this is a fact about; null for what is said of a crew, a switch or the whole recovery.
    /// </summary>
    public ComponentId? Job =>
        this switch
        {
            DamageReported e => e.Damage.Component,
            OutageReported e => e.Ticket.Component,
            RepairStarted e => e.Component,
            RepairEstimated e => e.Component,
            RepairCompleted e => e.Component,
            RepairBlocked e => e.Component,
            RepairUnblocked e => e.Component,
            JobChange e => e.Component,
            _ => null,
        };

    /// <summary>The crew that the event names, if it names one.</summary>
    public CrewId? CrewNamed =>
        this switch
        {
            RepairStarted e => e.Crew,
            RepairCompleted e => e.Crew,
            RepairBlocked e => e.Crew,
            AssignmentAccepted e => e.Crew,
            AssignmentDeclined e => e.Crew,
            AssignmentPinned e => e.Crew,
            AssignmentUnpinned e => e.Crew,
            CrewAvailabilityChanged e => e.Crew,
            AlertDismissed e => e.Crew,
            SwitchOperated e => e.Crew,
            SwitchBlocked e => e.Crew,
            SwitchUnblocked e => e.Crew,
            PatrolCompleted e => e.Crew,
            CrewClear e => e.Crew,
            _ => null,
        };

    /// <summary>The job that the event names, also where it is about a crew's assignment.</summary>
    internal ComponentId? JobNamed =>
        this switch
        {
            AssignmentAccepted e => e.Component,
            AssignmentDeclined e => e.Component,
            AssignmentPinned e => e.Component,
            _ => Job,
        };

    /// <summary>The switch or device that the event is about; null for other events.</summary>
    internal ComponentId? SwitchNamed =>
        this switch
        {
            SwitchOperated e => e.Component,
            SwitchBlocked e => e.Component,
            SwitchUnblocked e => e.Component,
            DeviceTripped e => e.Component,
            PatrolCompleted e => e.Component,
            _ => null,
        };

    /// <summary>Whatever the event has as its <c>component</c>.</summary>
    internal ComponentId? ComponentNamed => SwitchNamed ?? JobNamed ?? (this as CrewClear)?.Component;

    /// <summary>Can it change who has power?</summary>
    internal bool MayChangeSupply =>
        this is DamageReported or OutageReported or RepairCompleted or JobChange or SwitchOperated or DeviceTripped;

    /// <summary>What a report or an amendment says of its job; null for other events.</summary>
    internal JobFields? FieldsGiven =>
        this switch
        {
            DamageReported e => e.Fields,
            OutageReported e => e.Fields,
            JobAmended e => e.Fields,
            _ => null,
        };
}

public sealed record RecoveryOpened(Case Case) : RecoveryEvent;

public sealed record RecoveryClosed : RecoveryEvent;

/// <summary>A first assessment, a reassessment or an aftershock.</summary>
public sealed record DamageReported(Damage Damage) : RecoveryEvent
{
    /// <inheritdoc cref="JobFields.Cleared"/>
    internal JobField Cleared { get; init; }

    internal JobFields Fields => JobFields.Of(Damage, Cleared);

    internal static DamageReported Read(Row row)
    {
        var id = new ComponentId(row.Id("component"));
        var fields = JobFieldsReader.OfDamage(row);
        return new DamageReported(fields.ToDamage(id)) { Cleared = fields.Cleared };
    }
}

public sealed record OutageReported(Ticket Ticket) : RecoveryEvent
{
    /// <inheritdoc cref="JobFields.Cleared"/>
    internal JobField Cleared { get; init; }

    internal JobFields Fields => JobFields.Of(Ticket, Cleared);

    internal static OutageReported Read(Row row)
    {
        var id = new ComponentId(row.Id("component"));
        var fields = JobFieldsReader.OfTicket(row);
        return new OutageReported(fields.ToTicket(id)) { Cleared = fields.Cleared };
    }
}

public sealed record RepairStarted(ComponentId Component, CrewId? Crew = null) : RecoveryEvent;

public sealed record RepairEstimated(ComponentId Component, double RemainingHours) : RecoveryEvent;

public sealed record RepairCompleted(ComponentId Component, CrewId? Crew = null) : RecoveryEvent;

public sealed record RepairBlocked(ComponentId Component, string Reason) : RecoveryEvent
{
    internal CrewId? Crew { get; init; }
}

public sealed record RepairUnblocked(ComponentId Component) : RecoveryEvent;

public sealed record AssignmentAccepted(CrewId Crew, ComponentId Component, string? Reason = null) : RecoveryEvent;

public sealed record AssignmentDeclined(CrewId Crew, ComponentId Component, string? Reason = null) : RecoveryEvent
{
    /// <summary>When the crew may be sent there again; null for the usual time.</summary>
    internal WrittenTime? Until { get; init; }
}

public sealed record AssignmentPinned(CrewId Crew, ComponentId Component) : RecoveryEvent;

public sealed record AssignmentUnpinned(CrewId Crew) : RecoveryEvent;

/// <summary>
/// <c>crew.available</c> or <c>crew.unavailable</c>. What is not given stays as it was.
/// </summary>
public sealed record CrewAvailabilityChanged(
    CrewId Crew,
    bool Available,
    ImmutableArray<string>? Skills = null,
    Place? Place = null
) : RecoveryEvent
{
    internal Shift? Shift { get; init; }

    internal double? OvertimeHours { get; init; }

    internal string? Name { get; init; }

    /// <summary>The crew leaves the lists too, as one that has gone home or was entered by mistake.</summary>
    internal bool IsRemoved { get; init; }
}

public sealed record SwitchOperated(ComponentId Component, bool Open) : RecoveryEvent
{
    internal CrewId? Crew { get; init; }
}

/// <summary>A tag: the switch must not or cannot be moved. Each crew holds its own, and so does the office.</summary>
internal sealed record SwitchBlocked(ComponentId Component, string Reason, CrewId? Crew = null) : RecoveryEvent;

/// <param name="Crew">The one whose tag is lifted; null for the office.</param>
/// <param name="OnlyThis">Without it, the office lifts every tag.</param>
internal sealed record SwitchUnblocked(
    ComponentId Component,
    string? Reason = null,
    CrewId? Crew = null,
    bool OnlyThis = false
) : RecoveryEvent
{
    public bool LiftsAll => Crew is null && !OnlyThis;
}

/// <summary>A protective device has opened and locked out.</summary>
internal sealed record DeviceTripped(ComponentId Component) : RecoveryEvent;

/// <summary>The device's zone has been looked over, and all damage in it has been reported.</summary>
internal sealed record PatrolCompleted(ComponentId Component, CrewId? Crew = null) : RecoveryEvent;

/// <summary>The crew is off the line, with its grounds removed.</summary>
/// <param name="Component">The job that it is clear of. Null for all.</param>
internal sealed record CrewClear(CrewId Crew, ComponentId? Component = null) : RecoveryEvent;

/// <summary>Time alone changed something, such as who is on shift.</summary>
public sealed record ClockAdvanced : RecoveryEvent;

public sealed record PlanIssued(Plan Plan) : RecoveryEvent;

public sealed record EstimatesIssued(Estimates Estimates) : RecoveryEvent;
