using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>
/// Copies the dead letters that came from Kafka to their topic. The database has them already, so intake never waits
/// for this.
/// </summary>
internal sealed class DeadLetterPublisher(IntakeSettings settings, DeadLetterTable table, ILogger logger) : IDisposable
{
    private const int MaxAtOnce = 100;
    private const string Subject = "Dead letters";

    /// <summary>
    /// Longer than a message may wait for the broker. After it, another node may publish the same letter.
    /// </summary>
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(45);

    /// <summary>How often it looks for letters that another node or an earlier run has left.</summary>
    private static readonly TimeSpan QuietPause = TimeSpan.FromSeconds(10);

    private readonly Channel<bool> wakes = Channel.CreateBounded<bool>(1);

    public OutgoingTopic Topic { get; } = new(settings.Client, settings.DeadLetterTopic, logger);

    public void Wake() => wakes.Writer.TryWrite(true);

    public async Task RunAsync(CancellationToken stop)
    {
        var failures = 0;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                // After a failure one letter goes first, so a topic that refuses them gets few.
                var published = await PublishAsync(failures == 0 ? MaxAtOnce : 1, stop);
                failures = 0;
                Topic.Succeeded(Subject);
                if (published == 0)
                {
                    await WaitForWakeAsync(stop);
                }
            }
            catch (Exception error)
            {
                // The journal's own health tells of a database that is down.
                if (!stop.IsCancellationRequested && error is not JournalUnavailableException)
                {
                    Topic.Failed(Subject, error);
                }

                await Task.Delay(OutgoingTopic.PauseAfter(++failures), stop)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    public void Dispose() => Topic.Dispose();

    private async Task<int> PublishAsync(int most, CancellationToken stop)
    {
        var letters = await table.LeaseUnpublishedAsync(most, Lease, stop);
        if (letters.Count == 0)
        {
            return 0;
        }

        var topic = new DeadLetterTopic(Topic.Producer);
        var sends = letters.ConvertAll(letter => topic.SendAsync(StoredMessage.Read(letter.Message!), letter.Cause));
        var all = Task.WhenAll(sends).WaitAsync(stop);
        await all.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await table.EndLeasesAsync(
            letters.Zip(sends, (letter, send) => (letter.Number, send.IsCompletedSuccessfully)),
            CancellationToken.None
        );
        await all;
        return letters.Count;
    }

    private async Task WaitForWakeAsync(CancellationToken stop)
    {
        using var quiet = CancellationTokenSource.CreateLinkedTokenSource(stop);
        quiet.CancelAfter(QuietPause);
        await ((Task)wakes.Reader.ReadAsync(quiet.Token).AsTask()).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
    }
}
