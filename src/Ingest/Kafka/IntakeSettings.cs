using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Where and how the service reads events from Kafka.</summary>
/// <param name="Client">librdkafka settings, <c>bootstrap.servers</c> among them.</param>
public sealed record IntakeSettings(
    IReadOnlyDictionary<string, string> Client,
    string Group,
    string EventsTopic,
    string DeadLetterTopic
)
{
    /// <summary>When set, messages with any other key are somebody else's, and are passed over.</summary>
    public RecoveryId? OnlyKey { get; init; }

    /// <summary>Told of each dead letter: its key, and the cause if the planner never saw it.</summary>
    public Action<string?, string?> DeadLettered { get; init; } = (_, _) => { };

    /// <summary>Null to send dead letters straight to their topic, and wait for it.</summary>
    internal IUnstoredMessages? Unstored { get; init; }

    internal MessageReader Reader { get; init; } = MessageReader.Plain;

    /// <summary>Told on the polling thread. Null to log them only.</summary>
    internal Action<RemovedOffsets>? Removed { get; init; }

    /// <summary>
    /// How long a partition's lag may stand before it is reported. A rebalance or a change of leader takes less.
    /// </summary>
    internal TimeSpan StallTimeLimit { get; init; } = TimeSpan.FromSeconds(20);
}
