using System.Text.Json;
using Confluent.Kafka;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// Reads the assignments topic for a message that is older than the one before it under its key. A node that was paused may wake at
/// any time and send such a one, and compaction would then keep it.
/// </summary>
internal static class CompactionWatch
{
    /// <param name="overtaken">Told of each recovery whose last word in the topic may be stale.</param>
    public static void Run(OutletSettings settings, string group, Action<RecoveryId> overtaken, CancellationToken stop)
    {
        var config = new ConsumerConfig(new Dictionary<string, string>(settings.Client))
        {
            GroupId = $"{group}-watch-{Guid.NewGuid():N}",
            AutoOffsetReset = AutoOffsetReset.Earliest,
            EnableAutoCommit = false,
            TopicMetadataRefreshIntervalMs = 5000,
        };
        using var consumer = new ConsumerBuilder<string?, byte[]?>(config).SetLogHandler((_, _) => { }).Build();
        var highest = new Dictionary<string, long>();
        consumer.Subscribe(settings.AssignmentsTopic);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                if (
                    consumer.Consume(TimeSpan.FromMilliseconds(500))?.Message is { Key: { } key, Value: { } value }
                    && JsonElement.Parse(value).GetProperty("sequence").GetInt64() is var sequence
                    && sequence < (highest[key] = Math.Max(sequence, highest.GetValueOrDefault(key)))
                )
                {
                    overtaken(new RecoveryId(key.Split('/')[0]));
                }
            }
            catch (Exception error)
                when (error is ConsumeException or JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
            {
                // The topic is not there yet, or somebody else has written to it.
            }
        }
    }
}
