using System.Collections.Frozen;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>The ids that an event names.</summary>
/// <param name="Job">The job of which the event is a fact, and among whose events it is kept.</param>
/// <param name="Assignment">The job of the assignment that it is about.</param>
/// <param name="Site">A job that it names only to say where the crew is.</param>
internal readonly record struct EventSubject(
    ComponentId? Job = null,
    ComponentId? Assignment = null,
    ComponentId? Switch = null,
    CrewId? Crew = null,
    ComponentId? Site = null
)
{
    public ComponentId? JobNamed => Job ?? Assignment;
}

/// <summary>When an event calls for a new plan. <see cref="Replanning"/> has the rules.</summary>
internal enum Replan
{
    /// <summary>It confirms the plan, and so only if it has changed something that plans are made from.</summary>
    OnSurprise,

    /// <summary>If it has changed anything that a dispatcher would see.</summary>
    OnChange,

    Always,
}

/// <summary>How an event's texts are held to <see cref="TextLimits"/>.</summary>
/// <param name="Cut">Shortens those that can lose their end.</param>
/// <param name="Skills">These cannot, so one that is too long gets the event refused.</param>
internal sealed record EventTexts<T>(Func<T, T>? Cut = null, Func<T, IReadOnlyList<string?>>? Skills = null);

/// <summary>One type of event, as <see cref="EventType{T}"/> declares it.</summary>
/// <param name="Noun">What a dispatcher calls it, as the start of a sentence.</param>
/// <param name="Record">The class that stands for it.</param>
internal abstract record EventType(string Name, string Noun, Type Record)
{
    /// <summary>Can it change who has power?</summary>
    public required bool ChangesSupply { get; init; }

    /// <summary>Is it news from outside, which would have come whatever the plans were?</summary>
    public required bool IsKeptInWhatIf { get; init; }

    /// <summary>Only Recovery itself issues it. It is no input, and the field may not send it.</summary>
    public bool IsIssued { get; init; }

    /// <summary>The fields that its reader asks for. Not for a type whose data is a whole document.</summary>
    public FrozenSet<string> Fields => field ??= FieldNameCollector.FieldsAskedBy(ReadFrom);

    public abstract bool IsOf(RecoveryEvent happened);

    public abstract RecoveryEvent ReadFrom(Row data);

    public abstract JsonNode DataOf(RecoveryEvent happened);

    public abstract EventSubject SubjectOf(RecoveryEvent happened);

    public abstract Replan ReplanAfter(RecoveryEvent happened);

    /// <summary>The event as it is stored when this crew sends it; null if the crew may not.</summary>
    public abstract RecoveryEvent? AsSentBy(CrewId crew, RecoveryEvent happened);

    public abstract RecoveryEvent WithTextsCut(RecoveryEvent happened);

    public abstract IEnumerable<string> SkillsIn(RecoveryEvent happened);
}

/// <summary>
/// The declaration of a type of event. Journals hold what it writes, and fingerprints are taken of that, so a new field
/// must be optional and left out when it is missing.
/// </summary>
internal sealed record EventType<T>(string Name, string Noun) : EventType(Name, Noun, typeof(T))
    where T : RecoveryEvent
{
    public required Func<Row, T> Read { private get; init; }

    public required Func<T, JsonNode> Write { private get; init; }

    public required Func<T, EventSubject> Subject { private get; init; }

    public required Func<T, Replan> Replan { private get; init; }

    /// <summary>
    /// Null if only the office may send it. Otherwise what is stored when the crew sends it, or null to refuse that.
    /// What names another crew is refused in any case.
    /// </summary>
    public required Func<T, CrewId, T?>? FromCrew { private get; init; }

    /// <summary>Null if it has no text but those that its reader holds to their limits.</summary>
    public required EventTexts<T>? Texts { private get; init; }

    /// <summary>Tells apart two types that share a class.</summary>
    public Func<T, bool>? Matches { private get; init; }

    public override bool IsOf(RecoveryEvent happened) => Matches?.Invoke((T)happened) ?? true;

    public override RecoveryEvent ReadFrom(Row data) => Read(data);

    public override JsonNode DataOf(RecoveryEvent happened) => Write((T)happened);

    public override EventSubject SubjectOf(RecoveryEvent happened) => Subject((T)happened);

    public override Replan ReplanAfter(RecoveryEvent happened) => Replan((T)happened);

    public override RecoveryEvent? AsSentBy(CrewId crew, RecoveryEvent happened) =>
        FromCrew?.Invoke((T)happened, crew) is { } own && (own.CrewNamed ?? crew) == crew ? own : null;

    public override RecoveryEvent WithTextsCut(RecoveryEvent happened) => Texts?.Cut?.Invoke((T)happened) ?? happened;

    public override IEnumerable<string> SkillsIn(RecoveryEvent happened) =>
        Texts?.Skills?.Invoke((T)happened).OfType<string>() ?? [];
}
