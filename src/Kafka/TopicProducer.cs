using Confluent.Kafka;
using Recovery.Domain;

namespace Recovery.Kafka;

/// <summary>
/// Writes to one topic, through a producer of its own, so that a topic that fails holds up no other. A producer that
/// has had a fatal error is replaced. Safe on any thread.
/// </summary>
internal sealed class TopicProducer(IReadOnlyDictionary<string, string> client, string topic) : IDisposable
{
    private static readonly TimeSpan ProbeTimeLimit = TimeSpan.FromSeconds(3);

    /// <summary>
    /// Longer than a change of leader takes, and much shorter than the 30 s after which a message fails.
    /// </summary>
    private static readonly TimeSpan AnswerTimeLimit = TimeSpan.FromSeconds(10);

    private readonly Lock gate = new();
    private ProducerSession? session;
    private bool isDisposed;

    public string Topic => topic;

    /// <summary>Queues the message before it returns, and completes when the broker has it.</summary>
    /// <exception cref="KafkaException">The broker refused it, or did not answer.</exception>
    public Task SendAsync(Message<byte[]?, byte[]?> message)
    {
        lock (gate)
        {
            return Session().SendAsync(topic, message);
        }
    }

    /// <summary>Why a message would not get through now; null if it would. It asks the broker, and blocks.</summary>
    public string? Probe()
    {
        var current = CurrentSession();
        if (current.Probe(topic, ProbeTimeLimit) is { } error)
        {
            return error.Explain(topic);
        }

        return current.LongestWait > AnswerTimeLimit
            ? $"Kafka has not acknowledged a message to {topic} for over "
                + $"{Words.Count(AnswerTimeLimit.TotalSeconds, "second")}."
            : null;
    }

    /// <summary>
    /// A broker that makes topics on first use does so for a producer's question, and not for a consumer's.
    /// </summary>
    public void AskFor(string other) => CurrentSession().Probe(other, TimeSpan.FromSeconds(1));

    public void Dispose()
    {
        ProducerSession? last;
        lock (gate)
        {
            isDisposed = true;
            last = session;
            session = null;
        }

        last?.Dispose();
    }

    private ProducerSession CurrentSession()
    {
        lock (gate)
        {
            return Session();
        }
    }

    private ProducerSession Session()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (session is { HasFailed: true } failed)
        {
            // Its last delivery reports may take seconds, and no sender need wait for them.
            _ = Task.Run(failed.Dispose);
            session = null;
        }

        session ??= new ProducerSession(client);
        return session;
    }
}
