using Recovery.Domain;
using Message = Confluent.Kafka.ConsumeResult<byte[]?, byte[]?>;

namespace Recovery.Ingest;

/// <summary>A message with events for <paramref name="Recovery"/> that are not in the journal.</summary>
/// <param name="Type">Of the first such event, if it could be read.</param>
/// <param name="AwaitsOpening">Is the recovery unknown? The message may then have overtaken its opening.</param>
internal sealed record UnstoredMessage(
    Message Message,
    RecoveryId Recovery,
    string? Type,
    string Cause,
    bool AwaitsOpening
);

/// <summary>Where intake leaves the messages that the journal has not taken.</summary>
internal interface IUnstoredMessages
{
    /// <summary>
    /// Stores the messages that wait for this recovery, if it has opened since. Later ones must not overtake them.
    /// </summary>
    /// <returns>False if some still wait.</returns>
    Task<bool> ReleaseAsync(RecoveryId recovery, CancellationToken cancel);

    /// <summary>Completes when the messages are kept durably, so that their offsets may be committed.</summary>
    Task KeepAsync(IReadOnlyList<UnstoredMessage> messages, CancellationToken cancel);
}
