using static Recovery.Domain.EventFields;

namespace Recovery.Domain;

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

/// <summary>The types of event about switches and protective devices.</summary>
internal static class SwitchEvents
{
    public static IEnumerable<EventType> Types =>
    [
        new EventType<SwitchOperated>("switch.operated", "The switching report")
        {
            Read = row => new(ComponentOf(row), row.Flag("open") ?? row.Missing("open", false))
            {
                Crew = row.Tolerating(OptionalCrewOf),
            },
            Write = e => Naming(e.Component, e.Crew).Set("open", e.Open),
            Subject = e => new(Switch: e.Component, Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = true,
            IsKeptInWhatIf = true,
            FromCrew = (e, _) => e.Crew is null ? null : e,
            Texts = null,
        },
        new EventType<SwitchBlocked>("switch.blocked", "The tag")
        {
            Read = row => new(ComponentOf(row), ReasonOfBlock(row), row.Tolerating(OptionalCrewOf)),
            Write = e => Naming(e.Component, e.Crew).With("reason", e.Reason),
            Subject = e => new(Switch: e.Component, Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = true,
            FromCrew = (e, _) => e.Crew is null ? null : e,
            Texts = new(Cut: e => e with { Reason = TextLimits.Shortened(e.Reason) }),
        },
        new EventType<SwitchUnblocked>("switch.unblocked", "The lifting of the tag")
        {
            Read = row => new(ComponentOf(row), row.Text("reason"), OptionalCrewOf(row), OnlyThisIn(row)),
            Write = e => Naming(e.Component, e.Crew).With("reason", e.Reason).WithFlag("only_this", e.OnlyThis),
            Subject = e => new(Switch: e.Component, Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = true,
            FromCrew = (e, _) => e.Crew is null ? null : e,
            Texts = new(Cut: e => e with { Reason = TextLimits.Shortened(e.Reason) }),
        },
        new EventType<DeviceTripped>("device.tripped", "The trip report")
        {
            Read = row => new(ComponentOf(row)),
            Write = e => Naming(e.Component),
            Subject = e => new(Switch: e.Component),
            Replan = _ => Replan.OnChange,
            ChangesSupply = true,
            IsKeptInWhatIf = true,
            FromCrew = (e, _) => e,
            Texts = null,
        },
        new EventType<PatrolCompleted>("patrol.completed", "The patrol report")
        {
            Read = row => new(ComponentOf(row), OptionalCrewOf(row)),
            Write = e => Naming(e.Component, e.Crew),
            Subject = e => new(Switch: e.Component, Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = true,
            FromCrew = (e, crew) => e with { Crew = e.Crew ?? crew },
            Texts = null,
        },
    ];
}
