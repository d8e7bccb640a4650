using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;
using Akka;
using Akka.Streams.Dsl;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;
using Message = Confluent.Kafka.ConsumeResult<byte[]?, byte[]?>;

namespace Recovery.Ingest;

/// <summary>
/// A consumer as a stream source. <c>Consume</c> blocks, so it has a thread of its own. When the stream falls behind, the partitions
/// are paused and polling goes on, so the group does not take this member for dead.
/// </summary>
internal sealed partial class PollingConsumer : IAsyncDisposable
{
    private const int Buffered = 2000;

    private readonly IConsumer<byte[]?, byte[]?> consumer;
    private readonly Channel<Message> messages = Channel.CreateBounded<Message>(Buffered);
    private readonly CancellationTokenSource stopping = new();
    private readonly ILogger logger;
    private readonly Action askForTopic;
    private readonly Task polling;
    private volatile bool isJoined;
    private long warnAt = AfterGrace();

    /// <param name="askForTopic">Called on the polling thread, at first and whenever the topic is found missing.</param>
    public PollingConsumer(IntakeSettings settings, Action askForTopic, ILogger logger)
    {
        (this.askForTopic, this.logger) = (askForTopic, logger);
        var config = new ConsumerConfig
        {
            GroupId = settings.Group,
            AutoOffsetReset = AutoOffsetReset.Earliest,
            EnableAutoOffsetStore = false,
            AutoCommitIntervalMs = 1000,
            AllowAutoCreateTopics = true,
            FetchWaitMaxMs = 20,
            // The least that a broker allows by default. After a crash, the group waits this long for the dead member.
            SessionTimeoutMs = 6000,
            HeartbeatIntervalMs = 1500,
            // Polling never stops, so this can be short. It is also how long a join that gets no answer is waited for.
            MaxPollIntervalMs = 20_000,
            TopicMetadataRefreshIntervalMs = 5000,
            StatisticsIntervalMs = 500,
        };
        consumer = new ConsumerBuilder<byte[]?, byte[]?>(settings.Over(config))
            .SetLogHandler((_, line) => LogClient(logger, line.Message))
            .SetErrorHandler((_, error) => LogClient(logger, error.Reason))
            .SetStatisticsHandler((_, json) => Note(JsonElement.Parse(json)))
            .Build();
        polling = Task.Factory.StartNew(
            () => Poll(settings.EventsTopic),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public Source<Message, NotUsed> Source => ChannelSource.FromReader(messages.Reader);

    /// <summary>Is a broker up, and this consumer a settled member of its group?</summary>
    public bool IsJoined => isJoined;

    public long Lag { get; private set; }

    /// <summary>Lets the next commit move past <paramref name="message"/>.</summary>
    public void MarkDone(Message message)
    {
        try
        {
            consumer.StoreOffset(message);
        }
        catch (KafkaException error) when (error.Error.Code == ErrorCode.Local_State)
        {
            // The partition has gone to another member, which will read the message again and find it a duplicate.
        }
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await polling;
        consumer.Close();
        isJoined = false;
        consumer.Dispose();
        stopping.Dispose();
    }

    private void Poll(string topic)
    {
        var overflow = new Queue<Message>();
        var isPaused = false;
        try
        {
            askForTopic();
            consumer.Subscribe(topic);
            while (!stopping.IsCancellationRequested)
            {
                if (Next(TimeSpan.FromMilliseconds(isPaused ? 10 : 250)) is { } message)
                {
                    overflow.Enqueue(message);
                }

                while (
                    overflow.TryPeek(out var first)
                    && (messages.Writer.TryWrite(first) || (!isPaused && HasRoomSoon() && messages.Writer.TryWrite(first)))
                )
                {
                    overflow.Dequeue();
                }

                // Pausing again catches partitions that a rebalance has brought since.
                if (overflow.Count > 0)
                {
                    consumer.Pause(consumer.Assignment);
                    isPaused = true;
                }
                else if (isPaused && messages.Reader.Count < Buffered / 2)
                {
                    consumer.Resume(consumer.Assignment);
                    isPaused = false;
                }
            }

            messages.Writer.Complete();
        }
        catch (KafkaException error)
        {
            messages.Writer.Complete(error);
        }
    }

    /// <summary>A pause throws away what has been fetched, and fetching again takes up to a second. One write is worth waiting for.</summary>
    private bool HasRoomSoon() => messages.Writer.WaitToWriteAsync().AsTask().Wait(TimeSpan.FromSeconds(2));

    private Message? Next(TimeSpan wait)
    {
        try
        {
            return consumer.Consume(wait);
        }
        catch (ConsumeException error) when (!error.Error.IsFatal)
        {
            LogTrouble(logger, error.Error.Reason);
            if (error.Error.Code == ErrorCode.UnknownTopicOrPart)
            {
                askForTopic();
            }

            return null;
        }
    }

    /// <summary>The client retries in silence, so a lasting loss of the brokers is told here, once a minute.</summary>
    private void Note(JsonElement statistics)
    {
        var joined = ShowsMembership(statistics);
        Lag = LagIn(statistics);
        if (joined && !isJoined)
        {
            LogJoined(logger);
        }
        else if (!joined && Stopwatch.GetTimestamp() > warnAt)
        {
            LogTrouble(
                logger,
                "no broker answers, the events topic is missing, or the group has not formed. Plans are stored, and will be published."
            );
            warnAt = Stopwatch.GetTimestamp() + (60 * Stopwatch.Frequency);
        }

        isJoined = joined;
        warnAt = joined ? AfterGrace() : warnAt;
    }

    /// <summary>Forming a group takes some seconds, and after a crash the old member's timeout too.</summary>
    private static long AfterGrace() => Stopwatch.GetTimestamp() + (15 * Stopwatch.Frequency);

    /// <summary>A partition with no offset yet is behind by all that it holds.</summary>
    private static long LagIn(JsonElement statistics) =>
        statistics
            .GetProperty("topics")
            .EnumerateObject()
            .SelectMany(topic => topic.Value.GetProperty("partitions").EnumerateObject())
            .Select(partition => partition.Value)
            .Where(partition => partition.GetProperty("desired").GetBoolean())
            .Sum(partition =>
            {
                long Offset(string name) => partition.GetProperty(name).GetInt64();

                return Math.Max(
                    0,
                    Offset("hi_offset")
                        - Math.Max(Math.Max(Offset("stored_offset"), Offset("committed_offset")), Math.Max(0, Offset("lo_offset")))
                );
            });

    private static bool ShowsMembership(JsonElement root)
    {
        return root.TryGetProperty("cgrp", out var group)
            && group.GetProperty("state").ValueEquals("up")
            && group.GetProperty("join_state").ValueEquals("steady")
            && root.GetProperty("brokers").EnumerateObject().Any(broker => broker.Value.GetProperty("state").ValueEquals("UP"));
    }

    [LoggerMessage(LogLevel.Information, "Kafka: reading events")]
    private static partial void LogJoined(ILogger logger);

    [LoggerMessage(LogLevel.Debug, "Kafka client: {Line}")]
    private static partial void LogClient(ILogger logger, string line);

    [LoggerMessage(LogLevel.Warning, "Kafka: {Trouble}")]
    private static partial void LogTrouble(ILogger logger, string trouble);
}
