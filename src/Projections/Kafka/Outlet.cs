using System.Text;
using Confluent.Kafka;
using Recovery.Domain;

namespace Recovery.Projections;

/// <param name="Client">librdkafka settings, <c>bootstrap.servers</c> among them.</param>
public sealed record OutletSettings(IReadOnlyDictionary<string, string> Client, string AssignmentsTopic, string PlansTopic);

/// <summary>Writes plans, and the changes of assignment that they bring, to their topics.</summary>
internal sealed class Outlet(OutletSettings settings) : IDisposable
{
    private readonly Lock gate = new();
    private IProducer<string, byte[]>? producer;

    public OutletSettings Settings => settings;

    /// <summary>Queues the messages in order, and completes when the broker has them all.</summary>
    public Task PublishAsync(Entry entry, Plan plan, Plan? previous) =>
        Task.WhenAll(
            PublishOrdersAsync(entry, plan, previous),
            SendAsync(settings.PlansTopic, entry.Recovery.Value, CloudEventJson.Write(entry))
        );

    /// <summary>The orders that differ from those of <paramref name="previous"/>; with none, every crew's.</summary>
    public Task PublishOrdersAsync(Entry entry, Plan plan, Plan? previous) =>
        Task.WhenAll(
            plan.ChangesSince(previous)
                .Select(change =>
                    SendAsync(settings.AssignmentsTopic, $"{entry.Recovery}/{change.Crew}", CloudEventJson.Write(entry, change))
                )
        );

    public void Dispose()
    {
        lock (gate)
        {
            producer?.Flush(TimeSpan.FromSeconds(2));
            producer?.Dispose();
            producer = null;
        }
    }

    private async Task SendAsync(string topic, string key, byte[] cloudEvent)
    {
        var headers = new Headers { { "content-type", Encoding.UTF8.GetBytes($"{CloudEventJson.MediaType}; charset=utf-8") } };
        var sender = Producer();
        try
        {
            await sender.ProduceAsync(
                topic,
                new Message<string, byte[]>
                {
                    Key = key,
                    Value = cloudEvent,
                    Headers = headers,
                }
            );
        }
        catch (KafkaException error) when (error.Error.IsFatal || error.Error.Code == ErrorCode.Local_Fatal)
        {
            Discard(sender);
            throw;
        }
    }

    private IProducer<string, byte[]> Producer()
    {
        lock (gate)
        {
            return producer ??= new ProducerBuilder<string, byte[]>(
                new ProducerConfig
                {
                    // Keeps each key's messages in order through retries.
                    EnableIdempotence = true,
                    CompressionType = CompressionType.Gzip,
                    LingerMs = 1,
                    MessageTimeoutMs = 30_000,
                    // The broker's limit applies after compression, and this one before.
                    MessageMaxBytes = 16 << 20,
                }
                    .Where(usual => !settings.Client.ContainsKey(usual.Key))
                    .Concat(settings.Client)
            ).SetLogHandler((_, _) => { }).Build();
        }
    }

    /// <summary>A producer is of no use after a fatal error. The next send builds another.</summary>
    private void Discard(IProducer<string, byte[]> broken)
    {
        lock (gate)
        {
            if (producer == broken)
            {
                producer = null;
                broken.Flush(TimeSpan.FromSeconds(2));
                broken.Dispose();
            }
        }
    }
}
