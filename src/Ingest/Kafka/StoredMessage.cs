using System.Text.Json;
using Confluent.Kafka;
using Message = Confluent.Kafka.ConsumeResult<byte[]?, byte[]?>;

namespace Recovery.Ingest;

/// <summary>
/// A whole Kafka message as JSON, for the dead letters' table. It is in users' databases, so its members never change.
/// </summary>
internal sealed record StoredMessage(
    string Topic,
    int Partition,
    long Offset,
    long Timestamp,
    byte[]? Key,
    byte[]? Value,
    List<StoredMessage.StoredHeader> Headers
)
{
    public static byte[] Write(Message message) =>
        JsonSerializer.SerializeToUtf8Bytes(
            new StoredMessage(
                message.Topic,
                message.Partition.Value,
                message.Offset.Value,
                message.Message.Timestamp.UnixTimestampMs,
                message.Message.Key,
                message.Message.Value,
                [
                    .. (message.Message.Headers ?? []).Select(header => new StoredHeader(
                        header.Key,
                        header.GetValueBytes()
                    )),
                ]
            ),
            Domain.Json.Options
        );

    public static Message Read(byte[] bytes)
    {
        var stored = JsonSerializer.Deserialize<StoredMessage>(bytes, Domain.Json.Options)!;
        var headers = new Headers();
        stored.Headers.ForEach(header => headers.Add(header.Key, header.Value));
        return new Message
        {
            Topic = stored.Topic,
            Partition = stored.Partition,
            Offset = stored.Offset,
            Message = new()
            {
                Key = stored.Key,
                Value = stored.Value,
                Headers = headers,
                Timestamp = new Timestamp(stored.Timestamp, TimestampType.CreateTime),
            },
        };
    }

    internal sealed record StoredHeader(string Key, byte[]? Value);
}
