using System.Collections.Frozen;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Recovery.Domain;

/// <summary>
/// Each event's name and data. Journals hold this form, and fingerprints are taken of it:
/// a new field must be optional and left out when it is missing.
/// </summary>
public static class EventTypes
{
    internal const string PlanIssued = "plan.issued";
    internal const string EstimatesIssued = "estimates.issued";
    internal const string AssignmentChanged = "assignment.changed";

    private static readonly FrozenDictionary<string, Func<Row, RecoveryEvent>> Readers = new Dictionary<
        string,
        Func<Row, RecoveryEvent>
    >
    {
        ["recovery.opened"] = row => new RecoveryOpened(
            CaseRows.Read(
                row as JsonRow
                    ?? throw new InvalidInputException(
                        "A case does not fit in a CSV row. Send recovery.opened as JSON."
                    )
            )
        ),
        ["recovery.closed"] = _ => new RecoveryClosed(),
        ["damage.reported"] = row => new DamageReported(Damage.Read(row)),
        ["outage.reported"] = row => new OutageReported(Ticket.Read(row)),
        ["repair.started"] = row => new RepairStarted(ComponentOf(row), OptionalCrewOf(row)),
        ["repair.estimated"] = row => new RepairEstimated(
            ComponentOf(row),
            row.Hours("remaining_hours") ?? row.Missing("remaining_hours", 0.0)
        ),
        ["repair.completed"] = row => new RepairCompleted(ComponentOf(row), OptionalCrewOf(row)),
        // A block is a matter of safety, so it is not refused for want of a reason.
        ["repair.blocked"] = row => new RepairBlocked(ComponentOf(row), row.Text("reason") ?? "no reason given"),
        ["repair.unblocked"] = row => new RepairUnblocked(ComponentOf(row)),
        ["assignment.accepted"] = row => new AssignmentAccepted(CrewOf(row), ComponentOf(row), row.Text("reason")),
        ["assignment.declined"] = row => new AssignmentDeclined(CrewOf(row), ComponentOf(row), row.Text("reason")),
        ["assignment.pinned"] = row => new AssignmentPinned(CrewOf(row), ComponentOf(row)),
        ["assignment.unpinned"] = row => new AssignmentUnpinned(CrewOf(row)),
        ["crew.available"] = row => new CrewAvailabilityChanged(
            CrewOf(row),
            true,
            CrewProfile.ReadSkills(row),
            Place.Read(row)
        ),
        ["crew.unavailable"] = row => new CrewAvailabilityChanged(
            CrewOf(row),
            false,
            CrewProfile.ReadSkills(row),
            Place.Read(row)
        ),
        ["switch.operated"] = row => new SwitchOperated(
            ComponentOf(row),
            row.Flag("open") ?? row.Missing("open", false)
        ),
        ["clock.advanced"] = _ => new ClockAdvanced(),
    }.ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>The types that the field may send.</summary>
    internal static IEnumerable<string> Incoming => Readers.Keys;

    public static string NameOf(RecoveryEvent happened) =>
        happened switch
        {
            RecoveryOpened => "recovery.opened",
            RecoveryClosed => "recovery.closed",
            DamageReported => "damage.reported",
            OutageReported => "outage.reported",
            RepairStarted => "repair.started",
            RepairEstimated => "repair.estimated",
            RepairCompleted => "repair.completed",
            RepairBlocked => "repair.blocked",
            RepairUnblocked => "repair.unblocked",
            AssignmentAccepted => "assignment.accepted",
            AssignmentDeclined => "assignment.declined",
            AssignmentPinned => "assignment.pinned",
            AssignmentUnpinned => "assignment.unpinned",
            CrewAvailabilityChanged e => e.Available ? "crew.available" : "crew.unavailable",
            SwitchOperated => "switch.operated",
            ClockAdvanced => "clock.advanced",
            Domain.PlanIssued => PlanIssued,
            Domain.EstimatesIssued => EstimatesIssued,
            _ => throw new ArgumentOutOfRangeException(nameof(happened), happened, "This event has no name."),
        };

    /// <exception cref="InvalidInputException">The type is not one that the field may send.</exception>
    internal static RecoveryEvent Read(string type, Row data) =>
        Readers.TryGetValue(type, out var read)
            ? read(data)
            : throw new InvalidInputException(
                data.Where,
                type is PlanIssued or EstimatesIssued or AssignmentChanged
                    ? $"type '{type}' is issued by Recovery and cannot be sent to it. To direct a crew, send assignment.pinned."
                    : $"Unknown event type {Words.Quote(type)}. {Words.Suggest(type, [.. Readers.Keys.Order(StringComparer.Ordinal)])}"
            );

    internal static JsonNode DataOf(RecoveryEvent happened) =>
        happened switch
        {
            RecoveryOpened e => JsonValue.Create(e.Case, (JsonTypeInfo<Case>)Json.Options.GetTypeInfo(typeof(Case)))!,
            DamageReported e => e.Damage.ToJson(),
            OutageReported e => e.Ticket.ToJson(),
            RepairStarted e => About(e.Component, e.Crew),
            RepairEstimated e => About(e.Component).With("remaining_hours", e.RemainingHours),
            RepairCompleted e => About(e.Component, e.Crew),
            RepairBlocked e => About(e.Component).With("reason", e.Reason),
            RepairUnblocked e => About(e.Component),
            AssignmentAccepted e => About(e.Component, e.Crew).With("reason", e.Reason),
            AssignmentDeclined e => About(e.Component, e.Crew).With("reason", e.Reason),
            AssignmentPinned e => About(e.Component, e.Crew),
            AssignmentUnpinned e => About(null, e.Crew),
            CrewAvailabilityChanged e => About(null, e.Crew).With("skills", e.Skills).With(e.Place),
            SwitchOperated e => About(e.Component).Set("open", e.Open),
            Domain.PlanIssued e => JsonSerializer.SerializeToNode(e.Plan, Json.Options)!,
            Domain.EstimatesIssued e => JsonSerializer.SerializeToNode(e.Estimates, Json.Options)!,
            _ => new JsonObject(),
        };

    private static JsonObject About(ComponentId? component, CrewId? crew = null) =>
        new JsonObject().With("component", component?.Value).With("crew", crew?.Value);

    private static ComponentId ComponentOf(Row row) => new(row.Id("component"));

    private static CrewId CrewOf(Row row) => new(row.Id("crew"));

    private static CrewId? OptionalCrewOf(Row row) => row.OptionalId("crew") is { } id ? new CrewId(id) : null;
}
