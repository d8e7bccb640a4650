using System.Collections.Concurrent;
using System.Diagnostics;
using Confluent.Kafka;

namespace Recovery.Kafka;

/// <summary>
/// One librdkafka producer, from its making to its fatal error or its end. Every message that it takes gets an answer.
/// </summary>
internal sealed class ProducerSession : IDisposable
{
    private static readonly TimeSpan FlushTimeLimit = TimeSpan.FromSeconds(2);

    private readonly IProducer<byte[]?, byte[]?> producer;
    private readonly ConcurrentDictionary<TaskCompletionSource, long> unanswered = new();
    private readonly Lock inUse = new();
    private bool isDisposed;
    private volatile bool hasFailed;
    private volatile Error? refusal;

    public ProducerSession(IReadOnlyDictionary<string, string> client) =>
        producer = new ProducerBuilder<byte[]?, byte[]?>(ClientConfigs.ForProducer(client))
            .SetLogHandler((_, _) => { })
            .SetErrorHandler((_, error) => Note(error))
            .Build();

    /// <summary>
    /// After a fatal error a producer takes no more messages. Delivery reports do not say that one was fatal.
    /// </summary>
    public bool HasFailed => hasFailed;

    /// <summary>How long the oldest message has waited for the broker's answer.</summary>
    public TimeSpan LongestWait =>
        unanswered.Values.Select(sentAt => Stopwatch.GetElapsedTime(sentAt)).DefaultIfEmpty().Max();

    /// <summary>Queues the message before it returns, and completes when the broker has it.</summary>
    public Task SendAsync(string topic, Message<byte[]?, byte[]?> message)
    {
        var answer = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        unanswered[answer] = Stopwatch.GetTimestamp();
        try
        {
            producer.Produce(topic, message, report => Answer(answer, report.Error));
        }
        catch (KafkaException error)
        {
            Note(error.Error);
            Answer(answer, error.Error);
        }

        return answer.Task;
    }

    /// <summary>
    /// Asks the broker about a topic, which also makes it where the broker does so on first use. It blocks.
    /// </summary>
    /// <returns>Why the topic cannot be used; null if it can.</returns>
    public Error? Probe(string topic, TimeSpan patience)
    {
        lock (inUse)
        {
            if (isDisposed)
            {
                return null;
            }

            try
            {
                using var admin = new DependentAdminClientBuilder(producer.Handle).Build();
                var error = admin.GetMetadata(topic, patience).Topics.FirstOrDefault()?.Error;
                refusal = null;
                return error is { IsError: true, Code: not ErrorCode.LeaderNotAvailable } ? error : null;
            }
            catch (KafkaException error)
            {
                // The call only times out. The error handler has heard why.
                return refusal ?? new Error(error.Error.Code, "no broker answers.");
            }
        }
    }

    /// <summary>Waits a little for the delivery reports, since a producer that is disposed gives none.</summary>
    public void Dispose()
    {
        lock (inUse)
        {
            isDisposed = true;
            producer.Flush(FlushTimeLimit);
            producer.Dispose();
        }

        foreach (var answer in unanswered.Keys)
        {
            Answer(answer, new Error(ErrorCode.Local_Destroy, "the producer was closed before the broker answered."));
        }
    }

    private void Note(Error error)
    {
        if (error.IsFatal || error.Code == ErrorCode.Local_Fatal)
        {
            hasFailed = true;
        }

        if (error.NeedsOperator())
        {
            refusal = error;
        }
    }

    private void Answer(TaskCompletionSource answer, Error error)
    {
        unanswered.TryRemove(answer, out _);
        if (error.IsError)
        {
            answer.TrySetException(
                new KafkaException(error.Code == ErrorCode.Local_MsgTimedOut ? refusal ?? error : error)
            );
        }
        else
        {
            answer.TrySetResult();
        }
    }
}
