using System.Text;
using Recovery.Domain;
using Message = Confluent.Kafka.ConsumeResult<byte[]?, byte[]?>;

namespace Recovery.Ingest;

/// <summary>The events in a message of the events topic.</summary>
internal static class KafkaMessage
{
    /// <summary>Stands for the recovery of a message that names none.</summary>
    public static RecoveryId NoRecovery { get; } = new("?");

    public static string? KeyOf(Message message) => TextOf(message.Message.Key);

    /// <summary>The timestamp tells this message from one at the same offset of a topic that was made anew.</summary>
    public static string PlaceOf(Message message) =>
        $"{message.Topic}-{message.Partition.Value}-{message.Offset.Value}-{message.Message.Timestamp.UnixTimestampMs}";

    /// <summary>For one that <see cref="MessageReader.IsPlain"/>.</summary>
    public static IEnumerable<MessagePart> PartsOf(Message message) =>
        PartsOf(message, Read(message, message.Message.Key, message.Message.Value, unused: null));

    /// <summary>What cannot be read goes with the message's first good event, or else with its key.</summary>
    public static IEnumerable<MessagePart> PartsOf(Message message, IReadOnlyList<Arrival> arrivals)
    {
        var usual = arrivals.FirstOrDefault(arrival => arrival.Report is not null).Report?.Recovery
            ?? RecoveryOfKey(KeyOf(message));
        return arrivals.GroupBy(
            arrival => arrival.Report?.Recovery ?? usual,
            (recovery, own) => new MessagePart(message, recovery, [.. own])
        );
    }

    /// <param name="key">The message's, out of any framing, as is <paramref name="value"/>.</param>
    /// <param name="unused">Told of each field that is not used. Null to put that in the report's warning.</param>
    public static IReadOnlyList<Arrival> Read(Message message, byte[]? key, byte[]? value, Action<string>? unused)
    {
        string? Header(string attribute) =>
            message.Message.Headers is { } headers
            && headers.TryGetLastBytes($"ce_{attribute}", out var bytes)
            && bytes is not null
                ? Encoding.UTF8.GetString(bytes)
                : null;

        var origin = new Origin(TextOf(key), PlaceOf(message)) { Unused = unused };
        return Guarded(() => Payload.Read(value ?? [], Header, origin));
    }

    /// <summary>Whatever the fault is, reading the message again would meet it again, and stop all behind it.</summary>
    public static IReadOnlyList<Arrival> Guarded(Func<IReadOnlyList<Arrival>> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
        {
            var start = error is InvalidInputException ? "" : "The message could not be read: ";
            return [new Arrival(null, new Refused(Refusal.Malformed, start + error.Message))];
        }
    }

    private static string? TextOf(byte[]? key) => key is { Length: > 0 } ? Encoding.UTF8.GetString(key) : null;

    private static RecoveryId RecoveryOfKey(string? key)
    {
        try
        {
            return RecoveryId.From(key ?? "");
        }
        catch (InvalidInputException)
        {
            return NoRecovery;
        }
    }
}
