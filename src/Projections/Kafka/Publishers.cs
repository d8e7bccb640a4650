using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Pattern;
using Microsoft.Extensions.Logging;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>Publishes every recovery's plans and assignments to Kafka.</summary>
public sealed class Publishers(ActorSystem system, Journal journal, OutletSettings settings, ILogger logger) : IDisposable
{
    private readonly Outlet outlet = new(settings);
    private readonly ConcurrentDictionary<RecoveryId, Lazy<IActorRef>> publishers = new();

    /// <summary>Says that a recovery's journal may hold something new. Safe on any thread, and does not wait.</summary>
    public void Wake(RecoveryId id) =>
        publishers.GetOrAdd(id, _ => new Lazy<IActorRef>(() => Start(id))).Value.Tell(new PublisherActor.Wake());

    public void Dispose() => outlet.Dispose();

    private IActorRef Start(RecoveryId id) =>
        system.ActorOf(
            BackoffSupervisor.Props(
                Backoff.OnStop(
                    Props.Create(() => new PublisherActor(id, journal, outlet, logger)),
                    "publisher",
                    TimeSpan.FromMilliseconds(200),
                    TimeSpan.FromSeconds(5),
                    0.2,
                    -1
                )
            )
        );
}
