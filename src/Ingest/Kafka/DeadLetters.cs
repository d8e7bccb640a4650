using System.Globalization;
using System.Text;
using Confluent.Kafka;
using Message = Confluent.Kafka.ConsumeResult<byte[]?, byte[]?>;

namespace Recovery.Ingest;

/// <summary>Passes a refused message on as it came, with the cause and its place in the topic as headers.</summary>
internal sealed class DeadLetters(IntakeSettings settings) : IDisposable
{
    private const int LongestCause = 4000;

    private static readonly string[] OwnHeaders = ["cause", "topic", "partition", "offset", "truncated"];

    private readonly IProducer<byte[]?, byte[]?> producer = new ProducerBuilder<byte[]?, byte[]?>(
        settings.Over(new ProducerConfig { Acks = Acks.All, MessageTimeoutMs = 30_000 })
    )
        .SetLogHandler((_, _) => { })
        .Build();

    /// <summary>Completes when the broker has the letter.</summary>
    public async Task SendAsync(Message refused, string cause, CancellationToken cancel)
    {
        var original = refused.Message;
        try
        {
            var kept = (original.Headers ?? []).Where(header => !OwnHeaders.Contains(header.Key));
            await producer.ProduceAsync(settings.DeadLetterTopic, Letter(original.Key, original.Value, kept), cancel);
        }
        catch (ProduceException<byte[]?, byte[]?> error)
            when (error.Error.Code is ErrorCode.MsgSizeTooLarge or ErrorCode.RecordListTooLarge)
        {
            // The headers tipped it over the limit. They say where the whole message is.
            var letter = Letter(
                original.Key?.Take(1000).ToArray(),
                original.Value?.Take(10_000).ToArray(),
                [new Header("truncated", "true"u8.ToArray())]
            );
            await producer.ProduceAsync(settings.DeadLetterTopic, letter, cancel);
        }

        Message<byte[]?, byte[]?> Letter(byte[]? key, byte[]? value, IEnumerable<IHeader> more)
        {
            var headers = new Headers
            {
                { "cause", Encoding.UTF8.GetBytes(cause[..Math.Min(cause.Length, LongestCause)]) },
                { "topic", Encoding.UTF8.GetBytes(refused.Topic) },
                { "partition", Encoding.UTF8.GetBytes(refused.Partition.Value.ToString(CultureInfo.InvariantCulture)) },
                { "offset", Encoding.UTF8.GetBytes(refused.Offset.Value.ToString(CultureInfo.InvariantCulture)) },
            };
            foreach (var header in more)
            {
                headers.Add(header.Key, header.GetValueBytes());
            }

            return new()
            {
                Key = key,
                Value = value,
                Headers = headers,
            };
        }
    }

    /// <summary>A broker that makes topics on first use does so for a producer's question, and not for a consumer's.</summary>
    public void AskFor(string topic)
    {
        try
        {
            using var admin = new DependentAdminClientBuilder(producer.Handle).Build();
            admin.GetMetadata(topic, TimeSpan.FromSeconds(1));
        }
        catch (KafkaException)
        {
            // The consumer tells of a broker that is down.
        }
    }

    public void Dispose() => producer.Dispose();
}
