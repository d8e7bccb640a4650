using Confluent.Kafka;
using Recovery.Domain;
using Message = Confluent.Kafka.ConsumeResult<byte[]?, byte[]?>;

namespace Recovery.Ingest;

/// <summary>The events in a message that may need a schema registry, or the mapping of its topic.</summary>
internal sealed record MessageReader
{
    public static MessageReader Plain { get; } = new();

    public SchemaRegistry? Registry { get; init; }

    public IReadOnlyList<Mapping> Mappings { get; init; } = [];

    /// <summary>What a whole list is compared with; null for a recovery that is not open.</summary>
    public Func<RecoveryId, Task<RecoveryState?>> StateOf { get; init; } = _ => Task.FromResult<RecoveryState?>(null);

    /// <summary>Hears what is doubtful about a mapped message as a whole.</summary>
    public Action<Mapping, string> Warn { get; init; } = (_, _) => { };

    public Mapping? MappingOf(string topic) => Mappings.FirstOrDefault(mapping => mapping.Topic == topic);

    /// <summary>Can <see cref="KafkaMessage"/> read it by itself?</summary>
    public bool IsPlain(Message message) =>
        MappingOf(message.Topic) is null
        && !SchemaRegistry.IsFramed(message.Message.Value)
        && !SchemaRegistry.IsFramed(message.Message.Key);

    /// <exception cref="RegistryUnavailableException">It must be read again later.</exception>
    public async Task<List<MessagePart>> PartsOfAsync(Message message)
    {
        var arrivals = await ReadAsync(message);
        return MappingOf(message.Topic)?.Recovery is { } recovery
            ? [new MessagePart(message, recovery, [.. arrivals])]
            : [.. KafkaMessage.PartsOf(message, arrivals)];
    }

    /// <param name="unused">Told of each field that is not used. Null to put that in the report's warning.</param>
    /// <inheritdoc cref="PartsOfAsync" path="/exception"/>
    public async Task<IReadOnlyList<Arrival>> ReadAsync(Message message, Action<string>? unused = null)
    {
        try
        {
            var value = await DecodedAsync(message, MessageComponentType.Value);
            if (MappingOf(message.Topic) is { } mapping)
            {
                return await MapAsync(mapping, message, value);
            }

            var key = await DecodedAsync(message, MessageComponentType.Key);
            return KafkaMessage.Read(message, key, value, unused);
        }
        catch (InvalidInputException error)
        {
            return [new Arrival(null, new Refused(Refusal.Malformed, error.Message))];
        }
    }

    private async Task<byte[]?> DecodedAsync(Message message, MessageComponentType part)
    {
        var bytes = part == MessageComponentType.Key ? message.Message.Key : message.Message.Value;
        if (!SchemaRegistry.IsFramed(bytes))
        {
            return bytes;
        }

        return Registry is null
            ? throw new InvalidInputException("The message names a schema in a registry. Set --schema-registry.")
            : await Registry.DecodeAsync(bytes!, new(part, message.Topic, message.Message.Headers));
    }

    private async Task<IReadOnlyList<Arrival>> MapAsync(Mapping mapping, Message message, byte[]? value)
    {
        // A tombstone follows a row that was deleted, and says nothing of its own.
        if (value is null)
        {
            return [];
        }

        var recovery = mapping.Recovery!.Value;
        var state = mapping.IsWholeList ? await StateOf(recovery) : null;
        if (mapping.IsWholeList && state is null)
        {
            return [new Arrival(null, Refused.UnknownRecovery(recovery))];
        }

        var origin = new Origin(recovery.Value, KafkaMessage.PlaceOf(message));
        var known = state is null ? null : KnownTickets.Of(state, message.Message.Timestamp.UtcDateTime);
        return KafkaMessage.Guarded(() =>
        {
            var events = MappedMessage.Of(mapping, "The message", value, origin).Events(known);
            events.Warnings.ForEach(warning => Warn(mapping, warning));
            return events.Arrivals;
        });
    }
}
