using System.Collections.Immutable;
using System.Diagnostics;
using Akka.Streams;
using Akka.Streams.Dsl;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Kafka;
using Recovery.Runtime;
using Message = Confluent.Kafka.ConsumeResult<byte[]?, byte[]?>;

namespace Recovery.Ingest;

/// <summary>
/// Hands one recovery's reports to its planner, and completes once the accepted ones are in the journal.
/// </summary>
public delegate Task<IReadOnlyList<Verdict>> Submit(
    RecoveryId recovery,
    IReadOnlyList<Report> reports,
    CancellationToken cancel
);

/// <summary>
/// The way from the events topic to the journal. Messages that arrive during a write make up the next batch,
/// and an offset is stored only when its message is in the journal or among the dead letters.
/// </summary>
public sealed partial class KafkaIntake(
    IntakeSettings settings,
    Submit submit,
    IMaterializer materializer,
    ILogger logger
)
{
    private const int MaxInBatch = 1000;
    private const string Reading = "reading";

    private static readonly TimeSpan LastBatchTimeLimit = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RestartDelay = TimeSpan.FromSeconds(1);

    /// <summary>
    /// A member of the group meets a missing right at its first fetch. One that lasts this long has met none.
    /// </summary>
    private static readonly TimeSpan MinHealthyTime = TimeSpan.FromSeconds(3);

    /// <summary>Forming a group takes some seconds, and after a crash the old member's timeout too.</summary>
    private static readonly TimeSpan JoinTimeLimit = TimeSpan.FromSeconds(15);

    private readonly BatchStore store = new(submit, settings, logger);
    private readonly PartHealth reading = new();
    private volatile PollingConsumer? current;

    /// <summary>Why the last consumer ended, until the next has proved itself.</summary>
    private volatile string? failure;

    /// <summary>Is the topic being read?</summary>
    public bool IsReading => ReadingTrouble is null;

    /// <summary>The messages in this reader's partitions that are not yet stored.</summary>
    public long Lag => current?.Watch.Lag ?? 0;

    /// <summary>Why events do not get from the topic to the journal; null if they do.</summary>
    internal string? Trouble => ReadingTrouble ?? store.Trouble;

    /// <inheritdoc cref="LagWatch.Stall"/>
    internal string? Stall => current?.Watch.Stall;

    private string? ReadingTrouble
    {
        get
        {
            var consumer = current;
            var cause = consumer?.Refusal?.Explain(settings.EventsTopic) ?? failure;
            if (consumer is { Statistics.IsJoined: true } && (cause is null || consumer.JoinedFor > MinHealthyTime))
            {
                return null;
            }

            var brokers = settings.Client.GetValueOrDefault("bootstrap.servers");
            return $"Not reading from Kafka at {brokers}. "
                + $"{cause ?? "No broker answers, or the group is still forming."}";
        }
    }

    /// <summary>
    /// Reads until <paramref name="stop"/>. After a fault it begins again from the committed offsets.
    /// </summary>
    public async Task RunAsync(CancellationToken stop)
    {
        var watching = LogTroubleAsync(stop);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await ReadAsync(stop);
            }
            catch (Exception error)
            {
                var cause = error.GetBaseException();
                failure = cause is KafkaException kafka ? kafka.Error.Explain(settings.EventsTopic) : cause.Message;
                LogRestart(logger, error);
                await Task.Delay(RestartDelay, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        await watching;
    }

    /// <summary>The client retries in silence, so what lasts is told here, once.</summary>
    private async Task LogTroubleAsync(CancellationToken stop)
    {
        var wasReading = false;
        var lastReading = Stopwatch.GetTimestamp();
        while (!stop.IsCancellationRequested)
        {
            if (ReadingTrouble is not { } trouble)
            {
                failure = null;
                lastReading = Stopwatch.GetTimestamp();
                if (reading.Clear(Reading) || !wasReading)
                {
                    LogReading(logger);
                }

                wasReading = true;
            }
            else if (
                failure is not null
                || current?.Refusal is not null
                || Stopwatch.GetElapsedTime(lastReading) > JoinTimeLimit
            )
            {
                if (reading.Report(Reading, Runtime.Trouble.Down(trouble)))
                {
                    LogNotReading(logger, trouble);
                }
            }

            await Task.Delay(RestartDelay, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task ReadAsync(CancellationToken stop)
    {
        // It ends the retries of a batch whose consumer has failed. The next consumer reads that batch again.
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(stop);
        using var deadLetters = new TopicProducer(settings.Client, settings.DeadLetterTopic);
        await using var consumer = new PollingConsumer(
            settings,
            () => deadLetters.AskFor(settings.EventsTopic),
            logger
        );
        current = consumer;
        var unstored = settings.Unstored ?? new DeadLetterTopic(deadLetters);
        var over = attempt.Token;

        // A whole list is compared with what the one before it has left.
        var mostInBatch = settings.Reader.MappingOf(settings.EventsTopic) is { IsWholeList: true } ? 1 : MaxInBatch;
        var stream = consumer
            .Source.Via(stop.AsFlow<Message>(cancelGracefully: true))
            .Select(message => new Delivery(message, PartsOf(message)))
            .Batch(mostInBatch, ImmutableList.Create, (batch, delivery) => batch.Add(delivery))
            .SelectAsync(1, async batch =>
            {
                var parts = new List<MessagePart>();
                foreach (var delivery in batch)
                {
                    parts.AddRange(delivery.Parts ?? await PartsOnceReadableAsync(delivery.Message, over));
                }

                await store.StoreAsync(parts, unstored, over);
                return batch;
            })
            .SelectMany(batch => batch)
            .RunForeach(delivery => consumer.MarkDone(delivery.Message), materializer);
        try
        {
            // A stream whose actor system has ended under it never completes, so the last batch gets only so long.
            await Task.WhenAny(stream, Task.Delay(Timeout.Infinite, over));
            await stream.WaitAsync(LastBatchTimeLimit, CancellationToken.None);
        }
        finally
        {
            current = null;
            await attempt.CancelAsync();
        }
    }

    /// <summary>Null for a message whose reading may have to wait.</summary>
    private List<MessagePart>? PartsOf(Message message)
    {
        if (message.IsPartitionEOF || (settings.OnlyKey is { } only && KafkaMessage.KeyOf(message) != only.Value))
        {
            return [];
        }

        return settings.Reader.IsPlain(message) ? [.. KafkaMessage.PartsOf(message)] : null;
    }

    private async Task<List<MessagePart>> PartsOnceReadableAsync(Message message, CancellationToken stop)
    {
        for (var isFirst = true; ; isFirst = false)
        {
            try
            {
                return await settings.Reader.PartsOfAsync(message);
            }
            catch (RegistryUnavailableException error)
            {
                if (isFirst)
                {
                    LogNotReading(logger, $"{error.Message} Messages of {settings.EventsTopic} wait for it.");
                }

                await Task.Delay(RestartDelay, stop);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Kafka: reading events")]
    private static partial void LogReading(ILogger logger);

    [LoggerMessage(LogLevel.Warning, "{Trouble}")]
    private static partial void LogNotReading(ILogger logger, string trouble);

    [LoggerMessage(LogLevel.Debug, "Reading from Kafka ended, and begins again from the committed offsets")]
    private static partial void LogRestart(ILogger logger, Exception error);

    private sealed record Delivery(Message Message, List<MessagePart>? Parts);
}
