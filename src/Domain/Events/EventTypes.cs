using System.Collections.Frozen;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Recovery.Domain;

/// <summary>
/// Every type of event, each declared once. Journals hold this form, and fingerprints are taken of it, so a new field
/// must be optional and left out when it is missing.
/// </summary>
public static class EventTypes
{
    /// <summary>Published for each crew whose orders a plan changes. It is derived, and so is in no journal.</summary>
    internal const string AssignmentChanged = "assignment.changed";

    private static readonly EventType[] All =
    [
        EventType.Of(
            "recovery.opened",
            "The opening of the recovery",
            row => new RecoveryOpened(CaseOf(row)),
            e => CaseNode(e.Case)
        ),
        EventType.Of(
            "recovery.closed",
            "The closing of the recovery",
            _ => new RecoveryClosed(),
            _ => new JsonObject()
        ),
        EventType.Of("recovery.amended", "The change to the case", RecoveryAmended.Read, e => e.ToJson()),
        EventType.Of(
            "recovery.reopened",
            "The reopening of the recovery",
            _ => new RecoveryReopened(),
            _ => new JsonObject()
        ),
        EventType.Of("clock.advanced", "The move of the clock", _ => new ClockAdvanced(), _ => new JsonObject()),
        EventType.Of(
            "damage.reported",
            "The damage report",
            DamageReported.Read,
            e => e.Fields.ToJson(e.Damage.Component)
        ),
        EventType.Of(
            "outage.reported",
            "The outage report",
            OutageReported.Read,
            e => e.Fields.ToJson(e.Ticket.Component)
        ),
        EventType.Of(
            "job.amended",
            "The amendment",
            row => new JobAmended(ComponentOf(row), JobFieldsReader.OfAmendment(row)),
            e => e.Fields.ToJson(e.Component)
        ),
        EventType.Of(
            "job.cancelled",
            "The cancellation",
            row => new JobCancelled(ComponentOf(row), row.Text("reason")),
            e => About(e.Component).With("reason", e.Reason)
        ),
        EventType.Of(
            "job.merged",
            "The merger",
            row => new JobMerged(ComponentOf(row), new ComponentId(row.Id("into"))),
            e => About(e.Component).With("into", e.Into.Value)
        ),
        EventType.Of(
            "job.reopened",
            "The reopening",
            row => new JobReopened(ComponentOf(row), row.Text("reason")),
            e => About(e.Component).With("reason", e.Reason)
        ),
        EventType.Of(
            "repair.started",
            "The on-site report",
            row => new RepairStarted(ComponentOf(row), OptionalCrewOf(row)),
            e => About(e.Component, e.Crew)
        ),
        EventType.Of(
            "repair.estimated",
            "The estimate of time left",
            row => new RepairEstimated(
                ComponentOf(row),
                row.Hours("remaining_hours") ?? row.Missing("remaining_hours", 0.0)
            ),
            e => About(e.Component).With("remaining_hours", e.RemainingHours)
        ),
        EventType.Of(
            "repair.completed",
            "The completion report",
            row => new RepairCompleted(ComponentOf(row), OptionalCrewOf(row)),
            e => About(e.Component, e.Crew)
        ),
        // A block is a matter of safety, so it is not refused for want of a reason.
        EventType.Of(
            "repair.blocked",
            "The block",
            row => new RepairBlocked(ComponentOf(row), row.Text("reason") ?? "no reason given")
            {
                Crew = row.Tolerating(OptionalCrewOf),
            },
            e => About(e.Component, e.Crew).With("reason", e.Reason)
        ),
        EventType.Of(
            "repair.unblocked",
            "The lifting of the block",
            row => new RepairUnblocked(ComponentOf(row)),
            e => About(e.Component)
        ),
        EventType.Of(
            "assignment.accepted",
            "The acceptance",
            row => new AssignmentAccepted(CrewOf(row), ComponentOf(row), row.Text("reason")),
            e => About(e.Component, e.Crew).With("reason", e.Reason)
        ),
        EventType.Of(
            "assignment.declined",
            "The refusal",
            row => new AssignmentDeclined(CrewOf(row), ComponentOf(row), row.Text("reason"))
            {
                Until = row.Tolerating(data => data.Time("until")),
            },
            e => About(e.Component, e.Crew).With("reason", e.Reason).With("until", e.Until?.ToString())
        ),
        EventType.Of(
            "assignment.pinned",
            "The pin",
            row => new AssignmentPinned(CrewOf(row), ComponentOf(row)),
            e => About(e.Component, e.Crew)
        ),
        EventType.Of(
            "assignment.unpinned",
            "The unpinning",
            row => new AssignmentUnpinned(CrewOf(row)),
            e => About(null, e.Crew)
        ),
        Availability("crew.available", "The on-duty report", isAvailable: true),
        Availability("crew.unavailable", "The off-duty report", isAvailable: false),
        EventType.Of(
            "switch.operated",
            "The switching report",
            row => new SwitchOperated(ComponentOf(row), row.Flag("open") ?? row.Missing("open", false))
            {
                Crew = row.Tolerating(OptionalCrewOf),
            },
            e => About(e.Component, e.Crew).Set("open", e.Open)
        ),
        EventType.Of(
            "switch.blocked",
            "The tag",
            row => new SwitchBlocked(
                ComponentOf(row),
                row.Text("reason") ?? "no reason given",
                row.Tolerating(OptionalCrewOf)
            ),
            e => About(e.Component, e.Crew).With("reason", e.Reason)
        ),
        EventType.Of(
            "switch.unblocked",
            "The lifting of the tag",
            row => new SwitchUnblocked(ComponentOf(row), row.Text("reason"), OptionalCrewOf(row), OnlyThisIn(row)),
            e => About(e.Component, e.Crew).With("reason", e.Reason).WithFlag("only_this", e.OnlyThis)
        ),
        EventType.Of(
            "device.tripped",
            "The trip report",
            row => new DeviceTripped(ComponentOf(row)),
            e => About(e.Component)
        ),
        EventType.Of(
            "patrol.completed",
            "The patrol report",
            row => new PatrolCompleted(ComponentOf(row), OptionalCrewOf(row)),
            e => About(e.Component, e.Crew)
        ),
        EventType.Of(
            "crew.clear",
            "The clear-of-line report",
            row => new CrewClear(CrewOf(row), OptionalComponentOf(row)),
            e => About(e.Component, e.Crew)
        ),
        RoadChange("road.closed", "The road closure", isClosed: true),
        RoadChange("road.opened", "The road opening", isClosed: false),
        EventType.Of(
            "alert.dismissed",
            "The dismissal of an alert",
            row => new AlertDismissed(
                row.Keyword<AlertKind>("kind") ?? row.Missing("kind", default(AlertKind)),
                OptionalComponentOf(row),
                OptionalCrewOf(row)
            ),
            e => About(e.Component, e.Crew).With("kind", Words.Keyword(e.Kind))
        ),
        EventType.Issued("plan.issued", (Plan plan) => new PlanIssued(plan), e => e.Plan),
        EventType.Issued("estimates.issued", (Estimates estimates) => new EstimatesIssued(estimates), e => e.Estimates),
    ];

    private static readonly FrozenDictionary<string, EventType> IncomingByName = All.Where(type => !type.IsIssued)
        .ToFrozenDictionary(type => type.Name, StringComparer.OrdinalIgnoreCase);

    private static readonly FrozenDictionary<string, EventType> IssuedByName = All.Where(type => type.IsIssued)
        .ToFrozenDictionary(type => type.Name);

    private static readonly FrozenDictionary<Type, EventType[]> ByRecord = All.GroupBy(type => type.Record)
        .ToFrozenDictionary(types => types.Key, types => types.ToArray());

    /// <summary>The types that the field may send.</summary>
    internal static IEnumerable<string> Incoming => IncomingByName.Keys;

    public static string NameOf(RecoveryEvent happened) => TypeOf(happened).Name;

    internal static string? NounOf(string name) => IncomingByName.GetValueOrDefault(name)?.Noun;

    internal static JsonNode DataOf(RecoveryEvent happened) => TypeOf(happened).Write(happened);

    /// <exception cref="InvalidInputException">The type is not one that the field may send.</exception>
    internal static RecoveryEvent Read(string name, Row data)
    {
        if (IncomingByName.TryGetValue(name, out var type))
        {
            return type.Read(data);
        }

        if (IssuedByName.ContainsKey(name) || name == AssignmentChanged)
        {
            throw new InvalidInputException(
                data.Where,
                $"type '{name}' is issued by Recovery and cannot be sent to it. "
                    + "To direct a crew, send assignment.pinned."
            );
        }

        var suggestion = Words.Suggest(name, [.. Incoming.Order(StringComparer.Ordinal)]);
        throw new InvalidInputException(data.Where, $"Unknown event type {Words.Quote(name)}. {suggestion}");
    }

    /// <summary>The names of the fields that events of this one's type have.</summary>
    internal static FrozenSet<string> FieldsOf(RecoveryEvent happened) => TypeOf(happened).Fields;

    /// <summary>An event of a journal or a log, which may also be one that Recovery issued.</summary>
    internal static RecoveryEvent ReadStored(string name, JsonRow data)
    {
        var happened = IssuedByName.TryGetValue(name, out var type) ? type.Read(data) : Read(name, data);
        return happened is RecoveryOpened opened ? new RecoveryOpened(opened.Case.AsStored(data)) : happened;
    }

    private static EventType TypeOf(RecoveryEvent happened)
    {
        foreach (var type in ByRecord.GetValueOrDefault(happened.GetType(), []))
        {
            if (type.Matches(happened))
            {
                return type;
            }
        }

        throw new ArgumentOutOfRangeException(nameof(happened), happened, "This event has no name.");
    }

    private static EventType Availability(string name, string noun, bool isAvailable) =>
        EventType.Of(
            name,
            noun,
            row => new CrewAvailabilityChanged(CrewOf(row), isAvailable, CrewProfile.ReadSkills(row), Place.Read(row))
            {
                Shift = row.Tolerating(Shift.Read),
                OvertimeHours = row.Tolerating(Shift.ReadOvertime),
                Name = row.Tolerating(CrewProfile.ReadName),
                IsRemoved = !isAvailable && row.Tolerating(data => data.Flag("removed")) == true,
            },
            e =>
                About(null, e.Crew)
                    .With("skills", e.Skills)
                    .With(e.Place)
                    .With(e.Shift)
                    .With("overtime_hours", e.OvertimeHours)
                    .With("name", e.Name)
                    .WithFlag("removed", e.IsRemoved),
            when: e => e.Available == isAvailable
        );

    private static EventType RoadChange(string name, string noun, bool isClosed) =>
        EventType.Of(
            name,
            noun,
            row => new RoadChanged(RoadStretch.Read(row), isClosed, row.Text("reason"), !isClosed && OnlyThisIn(row)),
            e => e.Stretch.ToJson().With("reason", e.Reason).WithFlag("only_this", e.OnlyThis),
            when: e => e.IsClosed == isClosed
        );

    private static Case CaseOf(Row row) =>
        row is JsonRow json
            ? CaseRows.Read(json)
            : throw new InvalidInputException("A case does not fit in a CSV row. Send recovery.opened as JSON.");

    /// <summary>One value that writes itself, since a large case as a tree of nodes would fill the memory.</summary>
    private static JsonValue CaseNode(Case opening) =>
        JsonValue.Create(opening, (JsonTypeInfo<Case>)Json.Options.GetTypeInfo(typeof(Case)))!;

    private static JsonObject About(ComponentId? component, CrewId? crew = null) =>
        new JsonObject().With("component", component?.Value).With("crew", crew?.Value);

    private static ComponentId ComponentOf(Row row) => new(row.Id("component"));

    private static ComponentId? OptionalComponentOf(Row row) =>
        row.OptionalId("component") is { } id ? new ComponentId(id) : null;

    private static bool OnlyThisIn(Row row) => row.Flag("only_this") ?? false;

    private static CrewId CrewOf(Row row) => new(row.Id("crew"));

    private static CrewId? OptionalCrewOf(Row row) => row.OptionalId("crew") is { } id ? new CrewId(id) : null;
}
