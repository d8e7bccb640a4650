using Confluent.Kafka;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// A topic from its beginning to its present end. It joins no group and commits nothing, so no live reader notices.
/// </summary>
internal static class LogTopic
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(15);

    public static List<LogRow> Read(
        IReadOnlyDictionary<string, string> client,
        string topic,
        MessageReader reader,
        UnusedLogFields unused,
        CancellationToken cancel
    )
    {
        var config = new ConsumerConfig(new Dictionary<string, string>(client))
        {
            GroupId = $"recovery-replay-{Guid.NewGuid():N}",
            EnableAutoCommit = false,
            AllowAutoCreateTopics = false,
            FetchWaitMaxMs = 10,
            EnablePartitionEof = true,
        };
        using var consumer = new ConsumerBuilder<byte[]?, byte[]?>(config).SetLogHandler((_, _) => { }).Build();
        try
        {
            using var admin = new DependentAdminClientBuilder(consumer.Handle).Build();
            var topics = admin.GetMetadata(TimeLimit).Topics;
            var found = topics.Find(known => known.Topic == topic)
                ?? throw new InvalidInputException(
                    $"There is no topic {Words.Quote(topic)}. The broker has: "
                        + $"{Words.Few([.. topics.Select(known => known.Topic)])}."
                );
            var ends = found
                .Partitions.Select(partition => new TopicPartition(topic, partition.PartitionId))
                .ToDictionary(
                    partition => partition,
                    partition => consumer.QueryWatermarkOffsets(partition, TimeLimit).High.Value
                );
            consumer.Assign(ends.Keys.Select(partition => new TopicPartitionOffset(partition, Offset.Beginning)));
            return ReadTo(ends, consumer, reader, unused, cancel);
        }
        catch (KafkaException error)
        {
            throw new IOException(
                $"Kafka at {config.BootstrapServers} cannot be read ({error.Error.Reason}). "
                    + "Check that the broker is up.",
                error
            );
        }
    }

    private static List<LogRow> ReadTo(
        Dictionary<TopicPartition, long> ends,
        IConsumer<byte[]?, byte[]?> consumer,
        MessageReader reader,
        UnusedLogFields unused,
        CancellationToken cancel
    )
    {
        var rows = new List<LogRow>();
        while (ends.Count > 0)
        {
            cancel.ThrowIfCancellationRequested();
            var message = consumer.Consume(TimeLimit)
                ?? throw new TimeoutException("Kafka stopped answering before the end of the topic.");
            if (message.IsPartitionEOF || message.Offset.Value >= ends.GetValueOrDefault(message.TopicPartition))
            {
                ends.Remove(message.TopicPartition);
                continue;
            }

            Limit.Records.Check(rows.Count, message.Topic);
            var sent = WrittenTime.Of(message.Message.Timestamp.UtcDateTime);
            rows.AddRange(
                reader
                    .ReadAsync(message, sentence => unused.Note(message.Offset.Value, sentence))
                    .GetAwaiter()
                    .GetResult()
                    .Select(arrival => new LogRow(
                        message.Offset.Value,
                        null,
                        arrival.Report is { } report ? report with { Time = report.Time ?? sent } : null,
                        arrival.Refusal?.Cause
                    ))
            );
        }

        return rows;
    }
}
