using System.Text;
using Confluent.Kafka;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// Publishes one recovery's plans to one topic, in order. <see cref="Published"/> moves only after the broker's answer,
/// so after a failure some messages go out again, with the same ids. One run at a time may use it.
/// </summary>
internal abstract class TopicFeed(RecoveryId id, PlanReader reader, OutgoingTopic topic)
{
    private const int PlansInFlight = 16;

    private static readonly byte[] ContentType = Encoding.UTF8.GetBytes($"{CloudEventJson.MediaType}; charset=utf-8");

    private long published;
    private long read;

    /// <summary>The sequence of the last plan that needs no more sending.</summary>
    public long Published => Volatile.Read(ref published);

    protected RecoveryId Id => id;

    protected PlanReader Reader => reader;

    protected OutgoingTopic Topic => topic;

    /// <summary>
    /// The failures in a row. After one, messages go out one at a time, so a topic that refuses them gets few.
    /// </summary>
    protected int Failures { get; private set; }

    public void StartAfter(long sequence)
    {
        published = sequence;
        read = sequence;
    }

    /// <summary>Completes when all that is stored is published. It tries again for as long as that takes.</summary>
    /// <param name="prepare">Must succeed before anything is read.</param>
    /// <param name="advanced">Called whenever <see cref="Published"/> has moved.</param>
    public async Task CatchUpAsync(Func<Task> prepare, Action advanced, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                await prepare();
                await PublishStoredAsync(advanced, stop);
                await FinishAsync();
                Succeed();
                return;
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                topic.Failed(id.Value, error);
                await Task.Delay(OutgoingTopic.PauseAfter(++Failures), stop);
            }
        }
    }

    /// <param name="plans">In order, the first being the one after <see cref="Published"/>.</param>
    protected abstract Task PublishAsync(Entry[] plans);

    /// <summary>Called when all that is stored is published.</summary>
    protected virtual Task FinishAsync() => Task.CompletedTask;

    /// <exception cref="KafkaException">The broker refused one, or did not answer.</exception>
    protected async Task SendAsync(IEnumerable<(string Key, byte[] CloudEvent)> events)
    {
        var messages = events.Select(item => new Message<byte[]?, byte[]?>
        {
            Key = Encoding.UTF8.GetBytes(item.Key),
            Value = item.CloudEvent,
            Headers = new Headers { { "content-type", ContentType } },
        });
        if (Failures == 0)
        {
            await Task.WhenAll(messages.Select(topic.Producer.SendAsync));
            return;
        }

        foreach (var message in messages)
        {
            await topic.Producer.SendAsync(message);
        }
    }

    private async Task PublishStoredAsync(Action advanced, CancellationToken stop)
    {
        PlanBatch batch;
        do
        {
            batch = await reader.ReadAfterAsync(read);
            for (var sent = 0; sent < batch.Plans.Count;)
            {
                stop.ThrowIfCancellationRequested();
                Entry[] plans = [.. batch.Plans.Skip(sent).Take(Failures == 0 ? PlansInFlight : 1)];
                await PublishAsync(plans);
                sent += plans.Length;
                read = plans[^1].Sequence;
                Volatile.Write(ref published, read);
                Succeed();
                advanced();
            }

            read = batch.Last;
        } while (!batch.IsEnd);
    }

    private void Succeed()
    {
        Failures = 0;
        topic.Succeeded(id.Value);
    }
}
