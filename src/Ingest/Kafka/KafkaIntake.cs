using System.Collections.Immutable;
using Akka.Streams;
using Akka.Streams.Dsl;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Message = Confluent.Kafka.ConsumeResult<byte[]?, byte[]?>;

namespace Recovery.Ingest;

/// <param name="Client">librdkafka settings, <c>bootstrap.servers</c> among them.</param>
public sealed record IntakeSettings(IReadOnlyDictionary<string, string> Client, string Group, string EventsTopic, string DeadLetterTopic)
{
    /// <summary>When set, messages with any other key are somebody else's, and are passed over.</summary>
    public RecoveryId? OnlyKey { get; init; }

    /// <summary>Told of each dead letter: its key, and the cause if the planner never saw it.</summary>
    public Action<string?, string?> DeadLettered { get; init; } = (_, _) => { };

    /// <summary>The user's settings, and the usual ones where those say nothing.</summary>
    internal IEnumerable<KeyValuePair<string, string>> Over(IEnumerable<KeyValuePair<string, string>> usual) =>
        usual.Where(setting => !Client.ContainsKey(setting.Key)).Concat(Client);
}

/// <summary>Hands one recovery's reports to its planner, and completes once the accepted ones are in the journal.</summary>
public delegate Task<IReadOnlyList<Verdict>> Submit(RecoveryId recovery, IReadOnlyList<Report> reports, CancellationToken cancel);

/// <summary>
/// The way from the events topic to the journal. Messages that arrive during a write make up the next batch,
/// and an offset is stored only when its message is in the journal or among the dead letters.
/// </summary>
public sealed partial class KafkaIntake(IntakeSettings settings, Submit submit, IMaterializer materializer, ILogger logger)
{
    private const int MostInBatch = 1000;
    private static readonly TimeSpan LastBatchPatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private volatile PollingConsumer? current;

    /// <summary>Is the topic being read?</summary>
    public bool IsReading => current?.IsJoined ?? false;

    /// <summary>The messages in this reader's partitions that are not yet stored.</summary>
    public long Lag => current?.Lag ?? 0;

    /// <summary>Reads until <paramref name="stop"/>. After a fault it begins again from the committed offsets.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await ReadAsync(stop);
            }
            catch (Exception error)
            {
                if (!stop.IsCancellationRequested)
                {
                    LogRestart(logger, error);
                    await Task.Delay(Pause, CancellationToken.None);
                }
            }
        }
    }

    private async Task ReadAsync(CancellationToken stop)
    {
        using var deadLetters = new DeadLetters(settings);
        await using var consumer = new PollingConsumer(settings, () => deadLetters.AskFor(settings.EventsTopic), logger);
        current = consumer;
        var stream = consumer
            .Source.Via(stop.AsFlow<Message>(cancelGracefully: true))
            .Select(message => new Delivery(message, Read(message)))
            .Batch(MostInBatch, ImmutableList.Create, (batch, delivery) => batch.Add(delivery))
            .SelectAsync(1, batch => StoreAsync(batch, deadLetters, stop))
            .SelectMany(batch => batch)
            .RunForeach(delivery => consumer.MarkDone(delivery.Message), materializer);

        // A stream whose actor system has ended under it never completes, so the last batch gets only so long.
        await Task.WhenAny(stream, Task.Delay(Timeout.Infinite, stop));
        await stream.WaitAsync(LastBatchPatience, CancellationToken.None);
    }

    private IReadOnlyList<Arrival> Read(Message message) =>
        settings.OnlyKey is { } only && KafkaMessage.KeyOf(message) != only.Value ? [] : KafkaMessage.Read(message);

    private async Task<ImmutableList<Delivery>> StoreAsync(ImmutableList<Delivery> batch, DeadLetters deadLetters, CancellationToken stop)
    {
        var arrivals = batch
            .SelectMany(delivery => delivery.Arrivals.Select(arrival => (delivery.Message, arrival.Report, arrival.Refusal)))
            .ToList();
        var judged = await Task.WhenAll(
            arrivals
                .Where(arrival => arrival.Report is not null)
                .GroupBy(arrival => arrival.Report!.Recovery)
                .Select(async group =>
                {
                    var verdicts = await SubmitUntilAnsweredAsync(group.Key, [.. group.Select(arrival => arrival.Report!)], stop);
                    return group.Zip(verdicts, (arrival, verdict) => arrival with { Refusal = verdict as Refused });
                })
        );

        var refusals = arrivals.Concat(judged.SelectMany(group => group)).Where(arrival => arrival.Refusal is not null);
        await Task.WhenAll(
            refusals
                .GroupBy(arrival => arrival.Message, arrival => arrival.Refusal!.Cause)
                .OrderBy(causes => causes.Key.Offset.Value)
                .Select(causes =>
                {
                    var (message, cause) = (causes.Key, string.Join('\n', causes));
                    LogDeadLetter(logger, message.Topic, message.Partition.Value, message.Offset.Value, cause);
                    settings.DeadLettered(
                        KafkaMessage.KeyOf(message),
                        batch
                            .Find(delivery => delivery.Message == message)!
                            .Arrivals.Select(arrival => arrival.Refusal?.Cause)
                            .FirstOrDefault(own => own is not null)
                    );
                    return deadLetters.SendAsync(message, cause, stop);
                })
        );
        return batch;
    }

    /// <summary>A write that timed out may have succeeded; the same ids then come back as duplicates.</summary>
    private async Task<IReadOnlyList<Verdict>> SubmitUntilAnsweredAsync(
        RecoveryId recovery,
        IReadOnlyList<Report> reports,
        CancellationToken stop
    )
    {
        while (true)
        {
            try
            {
                return await submit(recovery, reports, stop);
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                LogRetry(logger, recovery.Value, reports[0].Key.Id, error.Message);
                await Task.Delay(Pause, stop);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Dead letter from {Topic} partition {Partition} offset {Offset}: {Cause}")]
    private static partial void LogDeadLetter(ILogger logger, string topic, int partition, long offset, string cause);

    [LoggerMessage(LogLevel.Warning, "{Recovery} event {CloudEventId}: not stored yet, trying again. {Cause}")]
    private static partial void LogRetry(ILogger logger, string recovery, string cloudEventId, string cause);

    [LoggerMessage(LogLevel.Warning, "Reading from Kafka failed, and begins again from the committed offsets")]
    private static partial void LogRestart(ILogger logger, Exception error);

    private sealed record Delivery(Message Message, IReadOnlyList<Arrival> Arrivals);
}
