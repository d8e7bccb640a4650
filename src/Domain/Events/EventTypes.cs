using System.Collections.Frozen;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>Every type of event. Each is declared once, beside the state that it changes.</summary>
public static class EventTypes
{
    /// <summary>Published for each crew whose orders a plan changes. It is derived, and so is in no journal.</summary>
    internal const string AssignmentChanged = "assignment.changed";

    private static readonly EventType[] All =
    [
        .. RecoveryEvents.Types,
        .. JobEvents.Types,
        .. CrewEvents.Types,
        .. SwitchEvents.Types,
        .. RoadEvents.Types,
        .. PowerEvents.Types,
        .. PromiseEvents.Types,
        .. GeneratorEvents.Types,
    ];

    private static readonly FrozenDictionary<string, EventType> IncomingByName = All.Where(type => !type.IsIssued)
        .ToFrozenDictionary(type => type.Name, StringComparer.OrdinalIgnoreCase);

    private static readonly FrozenDictionary<string, EventType> IssuedByName = All.Where(type => type.IsIssued)
        .ToFrozenDictionary(type => type.Name);

    private static readonly FrozenDictionary<Type, EventType[]> ByRecord = All.GroupBy(type => type.Record)
        .ToFrozenDictionary(types => types.Key, types => types.ToArray());

    /// <summary>The types that the field may send.</summary>
    internal static IEnumerable<string> Incoming => IncomingByName.Keys;

    public static string NameOf(RecoveryEvent happened) => happened.Type.Name;

    /// <summary>Null unless the field may send it.</summary>
    internal static EventType? Named(string name) => IncomingByName.GetValueOrDefault(name);

    internal static string? NounOf(string name) => Named(name)?.Noun;

    internal static JsonNode DataOf(RecoveryEvent happened) => happened.Type.DataOf(happened);

    /// <exception cref="InvalidInputException">The type is not one that the field may send.</exception>
    internal static RecoveryEvent Read(string name, Row data)
    {
        if (IncomingByName.TryGetValue(name, out var type))
        {
            return type.ReadFrom(data);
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

    /// <summary>An event of a journal or a log, which may also be one that Recovery issued.</summary>
    internal static RecoveryEvent ReadStored(string name, JsonRow data)
    {
        var happened = IssuedByName.TryGetValue(name, out var type) ? type.ReadFrom(data) : Read(name, data);
        return happened is RecoveryOpened opened ? new RecoveryOpened(opened.Case.AsStored(data)) : happened;
    }

    /// <summary>Null for a record that is declared nowhere.</summary>
    internal static EventType? Find(RecoveryEvent happened)
    {
        foreach (var type in ByRecord.TryGetValue(happened.GetType(), out var types) ? types : [])
        {
            if (type.IsOf(happened))
            {
                return type;
            }
        }

        return null;
    }
}
