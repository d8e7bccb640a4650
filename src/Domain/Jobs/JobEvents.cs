using static Recovery.Domain.EventFields;

namespace Recovery.Domain;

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

public sealed record RepairCompleted(ComponentId Component, CrewId? Crew = null) : RecoveryEvent
{
    internal JobRecord Record { get; init; } = JobRecord.None;
}

public sealed record RepairBlocked(ComponentId Component, string Reason) : RecoveryEvent
{
    internal CrewId? Crew { get; init; }

    /// <summary>When the block lifts itself; null if somebody must lift it.</summary>
    internal WrittenTime? Until { get; init; }
}

public sealed record RepairUnblocked(ComponentId Component) : RecoveryEvent;

/// <summary>A dispatcher's correction to a job.</summary>
internal abstract record JobChange(ComponentId Component) : RecoveryEvent;

/// <summary>It changes fields, and never opens a job.</summary>
internal sealed record JobAmended(ComponentId Component, JobFields Fields) : JobChange(Component);

/// <summary>A false alarm: the job's customers were never out.</summary>
internal sealed record JobCancelled(ComponentId Component, string? Reason = null) : JobChange(Component);

/// <summary>The job is a duplicate of <paramref name="Into"/>.</summary>
internal sealed record JobMerged(ComponentId Component, ComponentId Into) : JobChange(Component);

/// <summary>Takes back the job's latest completion, cancellation or merger.</summary>
internal sealed record JobReopened(ComponentId Component, string? Reason = null) : JobChange(Component);

/// <summary>The types of event about jobs.</summary>
internal static class JobEvents
{
    public static IEnumerable<EventType> Types =>
    [
        new EventType<DamageReported>("damage.reported", "The damage report")
        {
            Read = DamageReported.Read,
            Write = e => e.Fields.ToJson(e.Damage.Component),
            Subject = e => new(Job: e.Damage.Component),
            Replan = _ => Replan.OnChange,
            ChangesSupply = true,
            IsKeptInWhatIf = true,
            FromCrew = (e, _) => FoundDamage.IsFinding(e) ? e : null,
            Texts = new(Skills: e => [e.Damage.Skill]),
        },
        new EventType<OutageReported>("outage.reported", "The outage report")
        {
            Read = OutageReported.Read,
            Write = e => e.Fields.ToJson(e.Ticket.Component),
            Subject = e => new(Job: e.Ticket.Component),
            Replan = _ => Replan.OnChange,
            ChangesSupply = true,
            IsKeptInWhatIf = true,
            FromCrew = (e, crew) => FoundDamage.IsOwn(crew, e) ? e : null,
            Texts = new(Skills: e => [e.Ticket.Skill]),
        },
        new EventType<JobAmended>("job.amended", "The amendment")
        {
            Read = row => new(ComponentOf(row), JobFieldsReader.OfAmendment(row)),
            Write = e => e.Fields.ToJson(e.Component),
            Subject = e => new(Job: e.Component),
            Replan = e => e.Fields.Details.IsNested ? Replan.Always : Replan.OnChange,
            ChangesSupply = true,
            IsKeptInWhatIf = true,
            FromCrew = null,
            Texts = new(Skills: e => [e.Fields.Skill]),
        },
        new EventType<JobCancelled>("job.cancelled", "The cancellation")
        {
            Read = row => new(ComponentOf(row), row.Text("reason")),
            Write = e => Naming(e.Component).With("reason", e.Reason),
            Subject = e => new(Job: e.Component),
            Replan = _ => Replan.OnChange,
            ChangesSupply = true,
            IsKeptInWhatIf = true,
            FromCrew = null,
            Texts = new(Cut: e => e with { Reason = TextLimits.Shortened(e.Reason) }),
        },
        new EventType<JobMerged>("job.merged", "The merger")
        {
            Read = row => new(ComponentOf(row), new ComponentId(row.Id("into"))),
            Write = e => Naming(e.Component).With("into", e.Into.Value),
            Subject = e => new(Job: e.Component),
            Replan = _ => Replan.Always,
            ChangesSupply = true,
            IsKeptInWhatIf = true,
            FromCrew = null,
            Texts = null,
        },
        new EventType<JobReopened>("job.reopened", "The reopening")
        {
            Read = row => new(ComponentOf(row), row.Text("reason")),
            Write = e => Naming(e.Component).With("reason", e.Reason),
            Subject = e => new(Job: e.Component),
            Replan = _ => Replan.Always,
            ChangesSupply = true,
            IsKeptInWhatIf = true,
            FromCrew = null,
            Texts = new(Cut: e => e with { Reason = TextLimits.Shortened(e.Reason) }),
        },
        new EventType<RepairStarted>("repair.started", "The on-site report")
        {
            Read = row => new(ComponentOf(row), OptionalCrewOf(row)),
            Write = e => Naming(e.Component, e.Crew),
            Subject = e => new(Job: e.Component, Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = (e, crew) => e with { Crew = e.Crew ?? crew },
            Texts = null,
        },
        new EventType<RepairEstimated>("repair.estimated", "The estimate of time left")
        {
            Read = row => new(ComponentOf(row), row.Hours("remaining_hours") ?? row.Missing("remaining_hours", 0.0)),
            Write = e => Naming(e.Component).With("remaining_hours", e.RemainingHours),
            Subject = e => new(Job: e.Component),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = (e, _) => e,
            Texts = null,
        },
        new EventType<RepairCompleted>("repair.completed", "The completion report")
        {
            Read = row => new(ComponentOf(row), OptionalCrewOf(row)) { Record = JobFieldsReader.OfCompletion(row) },
            Write = e => e.Record.AddTo(Naming(e.Component, e.Crew)),
            Subject = e => new(Job: e.Component, Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = true,
            IsKeptInWhatIf = false,
            FromCrew = (e, crew) => e with { Crew = e.Crew ?? crew },
            Texts = null,
        },

        // A block is a matter of safety, so it is refused neither for want of a reason nor for the crew that it names.
        new EventType<RepairBlocked>("repair.blocked", "The block")
        {
            Read = row => new(ComponentOf(row), ReasonOfBlock(row))
            {
                Crew = row.Tolerating(OptionalCrewOf),
                Until = row.Tolerating(data => data.Time("until")),
            },
            Write = e => Naming(e.Component, e.Crew).With("reason", e.Reason).With("until", e.Until?.ToString()),
            Subject = e => new(Job: e.Component, Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = true,
            FromCrew = (e, crew) => e with { Crew = crew },
            Texts = new(Cut: e => e with { Reason = TextLimits.Shortened(e.Reason) }),
        },
        new EventType<RepairUnblocked>("repair.unblocked", "The lifting of the block")
        {
            Read = row => new(ComponentOf(row)),
            Write = e => Naming(e.Component),
            Subject = e => new(Job: e.Component),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = true,
            FromCrew = null,
            Texts = null,
        },
    ];
}
