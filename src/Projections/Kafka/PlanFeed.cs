using Confluent.Kafka;
using Recovery.Domain;
using Recovery.Kafka;
using Recovery.Runtime;

namespace Recovery.Projections;

/// <summary>
/// Whole plans. One that is too large for the topic is passed over, since it always will be and the next replaces it.
/// </summary>
internal sealed class PlanFeed(RecoveryId id, PlanReader reader, OutgoingTopic topic) : TopicFeed(id, reader, topic)
{
    /// <summary>Apart from the recovery's other troubles, since it lasts until a plan gets through.</summary>
    public string TooLarge => $"{Id} (too large)";

    protected override async Task PublishAsync(Entry[] plans)
    {
        if (await TrySendAsync(plans) is null)
        {
            return;
        }

        // The broker judges a whole batch, so each plan gets one try by itself.
        foreach (var plan in plans)
        {
            if (await TrySendAsync([plan]) is { } tooLarge)
            {
                Topic.Report(
                    TooLarge,
                    Trouble.Down($"Plans are passed over. {tooLarge.Explain(Topic.Producer.Topic)}")
                );
            }
        }
    }

    /// <returns>The error if they are too large; null if they are published.</returns>
    private async Task<Error?> TrySendAsync(Entry[] plans)
    {
        try
        {
            await SendAsync(plans.Select(entry => (Id.Value, CloudEventJson.Write(entry))));
            Topic.Succeeded(TooLarge);
            return null;
        }
        catch (KafkaException error) when (error.Error.IsTooLarge())
        {
            return error.Error;
        }
    }
}
