using System.Text.Json;
using Confluent.Kafka;
using Recovery.Domain;
using Recovery.Kafka;

namespace Recovery.Projections;

/// <summary>
/// Reads the assignments topic for a message that is older than the one before it under its key. A node that was paused
/// may wake at any time and send such a one, and compaction would then keep it.
/// </summary>
internal static class CompactionWatch
{
    /// <param name="overtaken">
    /// Told of each recovery whose last word in the topic may be stale, and of the sequence before that.
    /// </param>
    public static void Run(
        OutletSettings settings,
        string group,
        Action<RecoveryId, long> overtaken,
        CancellationToken stop
    )
    {
        while (!stop.IsCancellationRequested)
        {
            ReadUntilFatalError(settings, group, overtaken, stop);
            stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(5));
        }
    }

    private static void ReadUntilFatalError(
        OutletSettings settings,
        string group,
        Action<RecoveryId, long> overtaken,
        CancellationToken stop
    )
    {
        var hasFailed = false;
        using var consumer = new ConsumerBuilder<byte[]?, byte[]?>(
            ClientConfigs.ForWatch(settings.Client, $"{group}-watch-{Guid.NewGuid():N}")
        )
            .SetLogHandler((_, _) => { })
            .SetErrorHandler((_, error) => hasFailed |= error.IsFatal)
            .Build();

        // Against the highest, every repeat would be stale in a topic that an earlier database had written to.
        var previous = new Dictionary<string, long>();
        consumer.Subscribe(settings.AssignmentsTopic);
        while (!stop.IsCancellationRequested && !hasFailed)
        {
            try
            {
                if (consumer.Consume(TimeSpan.FromMilliseconds(500))?.Message is { Key: { } bytes, Value: { } value })
                {
                    var key = System.Text.Encoding.UTF8.GetString(bytes);
                    var message = JsonElement.Parse(value);
                    var sequence = message.GetProperty("sequence").GetInt64();
                    if (previous.TryGetValue(key, out var before) && sequence < before)
                    {
                        overtaken(new RecoveryId(message.GetProperty("subject").ToString()), before);
                    }

                    previous[key] = sequence;
                }
            }
            catch (ConsumeException error)
            {
                // Unless it is fatal, the topic is not there yet.
                hasFailed |= error.Error.IsFatal;
            }
            catch (Exception error)
                when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
            {
                // Somebody else has written to the topic.
            }
        }
    }
}
