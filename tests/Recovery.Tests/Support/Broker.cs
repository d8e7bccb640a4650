using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using Recovery.Host;

namespace Recovery.Tests;

/// <summary>librdkafka's mock cluster, or the real broker that RECOVERY_TEST_KAFKA names. Each test has topics of its own.</summary>
internal sealed class Broker : IDisposable
{
    private readonly MockBroker? mock;
    private readonly string prefix = $"test-{Guid.NewGuid():N}";
    private readonly CancellationTokenSource stopping = new();
    private readonly List<Task> readers = [];
    private readonly IProducer<string?, byte[]> producer;

    public Broker()
    {
        var real = Environment.GetEnvironmentVariable("RECOVERY_TEST_KAFKA");
        mock = real is null ? new MockBroker() : null;
        Settings = new KafkaSettings(real ?? mock!.Address, prefix, prefix);
        producer = new ProducerBuilder<string?, byte[]>(new ProducerConfig { BootstrapServers = Settings.Brokers, LingerMs = 0 }).Build();
    }

    public KafkaSettings Settings { get; }

    public string[] ServeArguments => ["--kafka", Settings.Brokers, "--topic-prefix", prefix, "--kafka-group", prefix];

    public Task<DeliveryResult<string?, byte[]>> SendAsync(Message<string?, byte[]> message) =>
        producer.ProduceAsync(Settings.Intake.EventsTopic, message, Cancel);

    public Task<DeliveryResult<string?, byte[]>> SendAsync(string? key, object value) =>
        SendAsync(
            new Message<string?, byte[]>
            {
                Key = key,
                Value = value switch
                {
                    Report report => CloudEventJson.Write(report),
                    string text => Encoding.UTF8.GetBytes(text),
                    _ => JsonSerializer.SerializeToUtf8Bytes(value),
                },
            }
        );

    /// <summary>Every message of a topic, from its beginning, as they come.</summary>
    public ConcurrentQueue<Message<string?, byte[]>> Watch(string topic)
    {
        var messages = new ConcurrentQueue<Message<string?, byte[]>>();
        var consumer = ConsumerIn(Guid.NewGuid().ToString("N"));
        consumer.Subscribe(topic);
        void Read()
        {
            using (consumer)
            {
                while (!stopping.IsCancellationRequested)
                {
                    try
                    {
                        if (consumer.Consume(100) is { } result)
                        {
                            messages.Enqueue(result.Message);
                        }
                    }
                    catch (ConsumeException error) when (error.Error.Code == ErrorCode.UnknownTopicOrPart)
                    {
                        // A real broker makes the topic at the first write.
                    }
                }

                consumer.Close();
            }
        }

        readers.Add(Task.Factory.StartNew(Read, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        return messages;
    }

    /// <summary>The offset from which the service's group would go on.</summary>
    public long Committed(TopicPartition partition)
    {
        using var consumer = ConsumerIn(Settings.Intake.Group);
        return consumer.Committed([partition], Patience)[0].Offset.Value;
    }

    public void Dispose()
    {
        stopping.Cancel();
        Task.WaitAll(readers);
        producer.Dispose();
        mock?.Dispose();
        stopping.Dispose();
    }

    private IConsumer<string?, byte[]> ConsumerIn(string group) =>
        new ConsumerBuilder<string?, byte[]>(
            new ConsumerConfig
            {
                BootstrapServers = Settings.Brokers,
                GroupId = group,
                AutoOffsetReset = AutoOffsetReset.Earliest,
                EnableAutoCommit = false,
                AllowAutoCreateTopics = true,
                FetchWaitMaxMs = 10,
            }
        ).Build();
}
