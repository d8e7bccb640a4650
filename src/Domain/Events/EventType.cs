using System.Collections.Frozen;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>
/// One type of event: its name, and how its data is read and written. <see cref="EventTypes"/> lists them.
/// </summary>
/// <param name="Noun">What a dispatcher calls it, as the start of a sentence.</param>
/// <param name="Record">The class that stands for it.</param>
/// <param name="Matches">Tells apart two types that share a class.</param>
internal sealed record EventType(
    string Name,
    string Noun,
    Type Record,
    Func<Row, RecoveryEvent> Read,
    Func<RecoveryEvent, JsonNode> Write,
    Func<RecoveryEvent, bool> Matches
)
{
    /// <summary>Only Recovery itself issues it, and the field may not send it.</summary>
    public bool IsIssued { get; private init; }

    /// <summary>The fields that <see cref="Read"/> asks for. Not for a type whose data is a whole document.</summary>
    public FrozenSet<string> Fields => field ??= FieldRecorder.FieldsAskedBy(Read);

    /// <summary>An event that the field may send.</summary>
    public static EventType Of<T>(
        string name,
        string noun,
        Func<Row, T> read,
        Func<T, JsonNode> write,
        Func<T, bool>? when = null
    )
        where T : RecoveryEvent =>
        new(name, noun, typeof(T), read, e => write((T)e), e => when is null || when((T)e));

    /// <summary>An event of Recovery's own, whose data is one document.</summary>
    public static EventType Issued<T, TData>(string name, Func<TData, T> wrap, Func<T, TData> unwrap)
        where T : RecoveryEvent
    {
        T Read(Row data) => wrap(((JsonRow)data).Element.Deserialize<TData>(Json.Options)!);
        JsonNode Write(T issued) => JsonSerializer.SerializeToNode(unwrap(issued), Json.Options)!;
        return Of(name, name, Read, Write) with { IsIssued = true };
    }
}
