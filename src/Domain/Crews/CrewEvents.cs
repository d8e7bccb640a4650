using System.Collections.Immutable;
using static Recovery.Domain.EventFields;

namespace Recovery.Domain;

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

    internal CrewDetails Details { get; init; } = CrewDetails.None;

    /// <summary>The crew leaves the lists too, as one that has gone home or was entered by mistake.</summary>
    internal bool IsRemoved { get; init; }
}

/// <summary>The crew is off the line, with its grounds removed.</summary>
/// <param name="Component">The job that it is clear of. Null for all.</param>
internal sealed record CrewClear(CrewId Crew, ComponentId? Component = null) : RecoveryEvent;

/// <summary>The types of event about crews and their assignments.</summary>
internal static class CrewEvents
{
    public static IEnumerable<EventType> Types =>
    [
        new EventType<AssignmentAccepted>("assignment.accepted", "The acceptance")
        {
            Read = row => new(CrewOf(row), ComponentOf(row), row.Text("reason")),
            Write = e => Naming(e.Component, e.Crew).With("reason", e.Reason),
            Subject = e => new(Assignment: e.Component, Crew: e.Crew),
            Replan = _ => Replan.OnSurprise,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = (e, _) => e,
            Texts = new(Cut: e => e with { Reason = TextLimits.Shortened(e.Reason) }),
        },
        new EventType<AssignmentDeclined>("assignment.declined", "The refusal")
        {
            Read = row => new(CrewOf(row), ComponentOf(row), row.Text("reason"))
            {
                Until = row.Tolerating(data => data.Time("until")),
            },
            Write = e => Naming(e.Component, e.Crew).With("reason", e.Reason).With("until", e.Until?.ToString()),
            Subject = e => new(Assignment: e.Component, Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = (e, _) => e,
            Texts = new(Cut: e => e with { Reason = TextLimits.Shortened(e.Reason) }),
        },
        new EventType<AssignmentPinned>("assignment.pinned", "The pin")
        {
            Read = row => new(CrewOf(row), ComponentOf(row)),
            Write = e => Naming(e.Component, e.Crew),
            Subject = e => new(Assignment: e.Component, Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = null,
            Texts = null,
        },
        new EventType<AssignmentUnpinned>("assignment.unpinned", "The unpinning")
        {
            Read = row => new(CrewOf(row)),
            Write = e => Naming(null, e.Crew),
            Subject = e => new(Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = null,
            Texts = null,
        },
        new EventType<CrewClear>("crew.clear", "The clear-of-line report")
        {
            Read = row => new(CrewOf(row), OptionalComponentOf(row)),
            Write = e => Naming(e.Component, e.Crew),
            Subject = e => new(Crew: e.Crew, Site: e.Component),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = (e, _) => e,
            Texts = null,
        },
        new EventType<CrewsLocated>("crew.located", "The position")
        {
            Read = CrewsLocated.Read,
            Write = e => e.ToJson(),
            Subject = e => new(Crew: e.Only?.Crew),
            Replan = _ => Replan.OnSurprise,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = (e, _) => e.Only is null ? null : e,
            Texts = null,
        },
        Availability("crew.available", "The on-duty report", isAvailable: true),
        Availability("crew.unavailable", "The off-duty report", isAvailable: false),
    ];

    private static EventType<CrewAvailabilityChanged> Availability(string name, string noun, bool isAvailable) =>
        new(name, noun)
        {
            Matches = e => e.Available == isAvailable,
            Read = row => new(CrewOf(row), isAvailable, CrewProfile.ReadSkills(row), Place.Read(row))
            {
                Shift = row.Tolerating(Shift.Read),
                OvertimeHours = row.Tolerating(Shift.ReadOvertime),
                Name = row.Tolerating(CrewProfile.ReadName),
                Details = CrewDetails.Read(row),
                IsRemoved = !isAvailable && row.Tolerating(data => data.Flag("removed")) == true,
            },
            Write = e => e
                .Details.AddTo(Naming(null, e.Crew))
                .With("skills", e.Skills)
                .With(e.Place)
                .With(e.Shift)
                .With("overtime_hours", e.OvertimeHours)
                .With("name", e.Name)
                .WithFlag("removed", e.IsRemoved),
            Subject = e => new(Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = true,

            // What a crew costs, and who bills for it, is for the office to say.
            FromCrew = (e, _) => e.Details is { Company: null, HourlyCost: null } ? e : null,
            Texts = new(Skills: e => [.. e.Skills ?? []]),
        };
}
