using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Pattern;
using Microsoft.Extensions.Logging;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>Publishes the plans and assignments of this node's recoveries to Kafka. Safe on any thread.</summary>
public sealed class Publishers(ActorSystem system, Journal journal, OutletSettings settings, ILogger logger) : IDisposable
{
    private readonly Outlet outlet = new(settings);
    private readonly ConcurrentDictionary<RecoveryId, Lazy<IActorRef>> publishers = new();

    /// <summary>Says that a recovery's journal may hold something new. It does not wait.</summary>
    public void Wake(RecoveryId id) => PublisherOf(id).Tell(new PublisherActor.Wake());

    /// <summary>Sends every crew's current orders again, so that they are the last under their keys.</summary>
    public void Repeat(RecoveryId id) => PublisherOf(id).Tell(new PublisherActor.Repeat());

    /// <summary>For a recovery that has gone to another node.</summary>
    public void Stop(RecoveryId id)
    {
        if (publishers.TryRemove(id, out var publisher))
        {
            system.Stop(publisher.Value);
        }
    }

    /// <summary>Repeats a recovery's orders whenever a stale message has come after them, until <paramref name="stop"/>.</summary>
    public Task WatchAsync(string group, CancellationToken stop) =>
        Task.Factory.StartNew(
            () =>
                CompactionWatch.Run(settings, group, id => publishers.GetValueOrDefault(id)?.Value.Tell(new PublisherActor.Repeat()), stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>Completes when all that is stored is published and its checkpoint saved, or when <paramref name="patience"/> is up.</summary>
    public async Task DrainAsync(TimeSpan patience) =>
        await (
            (Task)Task.WhenAll(publishers.Values.Select(publisher => publisher.Value.Ask(new PublisherActor.Drain(), patience)))
        ).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public void Dispose() => outlet.Dispose();

    private IActorRef PublisherOf(RecoveryId id) => publishers.GetOrAdd(id, _ => new Lazy<IActorRef>(() => Start(id))).Value;

    private IActorRef Start(RecoveryId id) =>
        system.ActorOf(
            BackoffSupervisor.Props(
                Backoff.OnStop(
                    Props.Create(() => new PublisherActor(id, journal, outlet, logger)),
                    "publisher",
                    TimeSpan.FromMilliseconds(200),
                    TimeSpan.FromSeconds(2),
                    0.2,
                    -1
                )
            )
        );
}
