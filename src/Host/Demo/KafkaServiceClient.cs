using Confluent.Kafka;
using Recovery.Domain;

namespace Recovery.Host;

internal sealed class KafkaServiceClient : IServiceClient
{
    private readonly KafkaSettings kafka;
    private readonly RecoveryId recovery;
    private readonly IProducer<string, byte[]> producer;
    private readonly IConsumer<string, byte[]> consumer;

    public KafkaServiceClient(KafkaSettings kafka, RecoveryId recovery)
    {
        this.kafka = kafka;
        this.recovery = recovery;
        producer = new ProducerBuilder<string, byte[]>(
            new ProducerConfig(new Dictionary<string, string>(kafka.Intake.Client))
            {
                EnableIdempotence = true,
                LingerMs = 0,
                MessageTimeoutMs = 20_000,
            }
        ).SetLogHandler((_, _) => { }).Build();
        consumer = new ConsumerBuilder<string, byte[]>(
            new ConsumerConfig(new Dictionary<string, string>(kafka.Intake.Client))
            {
                GroupId = $"{kafka.Intake.Group}-field",
                AutoOffsetReset = AutoOffsetReset.Earliest,
                EnableAutoCommit = false,
                AllowAutoCreateTopics = true,
                FetchWaitMaxMs = 10,
            }
        ).SetLogHandler((_, _) => { }).Build();
    }

    public Task SendAsync(IReadOnlyList<Report> reports, CancellationToken cancel) =>
        Task.WhenAll(reports.Select(report => SendAsync(report, cancel)));

    private async Task SendAsync(Report report, CancellationToken cancel)
    {
        var headers = new Headers { { "content-type", System.Text.Encoding.UTF8.GetBytes(CloudEventJson.MediaType) } };
        try
        {
            await producer.ProduceAsync(
                kafka.Intake.EventsTopic,
                new Message<string, byte[]>
                {
                    Key = recovery.Value,
                    Value = CloudEventJson.Write(report),
                    Headers = headers,
                },
                cancel
            );
        }
        catch (KafkaException error)
        {
            throw new IOException(
                $"Kafka at {kafka.Brokers} did not take an event ({error.Error.Reason}). Check that the broker is up.",
                error
            );
        }
    }

    public Task<Plan> PlanForAsync(long epoch, CancellationToken cancel) =>
        Task.Run(
            () =>
            {
                if (consumer.Subscription.Count == 0)
                {
                    consumer.Subscribe(kafka.Publishing.PlansTopic);
                }

                while (true)
                {
                    if (
                        Next(cancel) is { } message
                        && message.Key == recovery.Value
                        && CloudEventJson.ReadEntry(message.Value).Event is PlanIssued { Plan: var plan }
                        && plan.Epoch >= epoch
                    )
                    {
                        return plan;
                    }
                }
            },
            cancel
        );

    public void Dispose()
    {
        consumer.Close();
        consumer.Dispose();
        producer.Dispose();
    }

    private Message<string, byte[]>? Next(CancellationToken cancel)
    {
        try
        {
            return consumer.Consume(cancel).Message;
        }
        catch (ConsumeException error) when (error.Error.Code == ErrorCode.UnknownTopicOrPart)
        {
            // The service has not published its first plan yet.
            return null;
        }
    }
}
