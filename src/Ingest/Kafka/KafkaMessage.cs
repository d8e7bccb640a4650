using System.Text;
using Recovery.Domain;
using Message = Confluent.Kafka.ConsumeResult<byte[]?, byte[]?>;

namespace Recovery.Ingest;

/// <summary>The events in a message of the events topic.</summary>
internal static class KafkaMessage
{
    public static string? KeyOf(Message message) => message.Message.Key is { Length: > 0 } bytes ? Encoding.UTF8.GetString(bytes) : null;

    public static IReadOnlyList<Arrival> Read(Message message)
    {
        // The timestamp tells this message from one at the same offset of a topic that was made anew.
        var place = $"{message.Topic}-{message.Partition.Value}-{message.Offset.Value}-{message.Message.Timestamp.UnixTimestampMs}";
        try
        {
            return Payload.Read(message.Message.Value ?? [], Header, new Origin(KeyOf(message), place));
        }
        catch (Exception error)
        {
            // Whatever the fault is, reading the message again would meet it again, and stop all behind it.
            return [new Arrival(null, new Refused(Refusal.Malformed, $"The message could not be read: {error.Message}"))];
        }

        string? Header(string attribute) =>
            message.Message.Headers is { } headers && headers.TryGetLastBytes($"ce_{attribute}", out var value) && value is not null
                ? Encoding.UTF8.GetString(value)
                : null;
    }
}
