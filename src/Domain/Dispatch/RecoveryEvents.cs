using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using static Recovery.Domain.EventFields;

namespace Recovery.Domain;

public sealed record RecoveryOpened(Case Case) : RecoveryEvent;

public sealed record RecoveryClosed : RecoveryEvent;

/// <summary>Takes back <c>recovery.closed</c>.</summary>
internal sealed record RecoveryReopened : RecoveryEvent;

/// <summary>Ends the alerts of one kind, or only those about the job and the crew that it names.</summary>
internal sealed record AlertDismissed(AlertKind Kind, ComponentId? Component, CrewId? Crew) : RecoveryEvent;

/// <summary>Time alone changed something, such as who is on shift.</summary>
public sealed record ClockAdvanced : RecoveryEvent;

public sealed record PlanIssued(Plan Plan) : RecoveryEvent;

public sealed record EstimatesIssued(Estimates Estimates) : RecoveryEvent;

/// <summary>The types of event about the recovery as a whole.</summary>
internal static class RecoveryEvents
{
    public static IEnumerable<EventType> Types =>
    [
        Plain("recovery.opened", "The opening of the recovery", row => new RecoveryOpened(CaseOf(row)), CaseNode),
        Plain("recovery.closed", "The closing of the recovery", _ => new RecoveryClosed(), NoData),
        Plain("recovery.reopened", "The reopening of the recovery", _ => new RecoveryReopened(), NoData),
        Plain("clock.advanced", "The move of the clock", _ => new ClockAdvanced(), NoData),
        Plain("recovery.amended", "The change to the case", RecoveryAmended.Read, e => e.ToJson(), Replan.Always),
        new EventType<AlertDismissed>("alert.dismissed", "The dismissal of an alert")
        {
            Read = row => new(
                row.Keyword<AlertKind>("kind") ?? row.Missing("kind", default(AlertKind)),
                OptionalComponentOf(row),
                OptionalCrewOf(row)
            ),
            Write = e => Naming(e.Component, e.Crew).With("kind", Words.Keyword(e.Kind)),
            Subject = e => new(Crew: e.Crew),
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = (e, crew) => e.Kind == AlertKind.CrewNotClear ? e with { Crew = e.Crew ?? crew } : null,
            Texts = null,
        },
        Issued("plan.issued", "The plan", (Plan plan) => new PlanIssued(plan), e => e.Plan),
        Issued("estimates.issued", "The estimates", (Estimates all) => new EstimatesIssued(all), e => e.Estimates),
    ];

    /// <summary>A type that names no job, crew or switch, and that no crew may send.</summary>
    private static EventType<T> Plain<T>(
        string name,
        string noun,
        Func<Row, T> read,
        Func<T, JsonNode> write,
        Replan replan = Replan.OnChange
    )
        where T : RecoveryEvent =>
        new(name, noun)
        {
            Read = read,
            Write = write,
            Subject = _ => default,
            Replan = _ => replan,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = null,
            Texts = null,
        };

    /// <summary>An event of Recovery's own, whose data is one document.</summary>
    private static EventType Issued<T, TData>(string name, string noun, Func<TData, T> wrap, Func<T, TData> unwrap)
        where T : RecoveryEvent
    {
        T Read(Row data) => wrap(((JsonRow)data).Element.Deserialize<TData>(Json.Options)!);
        JsonNode Write(T issued) => JsonSerializer.SerializeToNode(unwrap(issued), Json.Options)!;
        return Plain(name, noun, Read, Write) with { IsIssued = true };
    }

    private static JsonObject NoData(RecoveryEvent happened) => [];

    private static Case CaseOf(Row row) =>
        row is JsonRow json
            ? CaseRows.Read(json)
            : throw new InvalidInputException("A case does not fit in a CSV row. Send recovery.opened as JSON.");

    /// <summary>One value that writes itself, since a large case as a tree of nodes would fill the memory.</summary>
    private static JsonValue CaseNode(RecoveryOpened opened) =>
        JsonValue.Create(opened.Case, (JsonTypeInfo<Case>)Json.Options.GetTypeInfo(typeof(Case)))!;
}
