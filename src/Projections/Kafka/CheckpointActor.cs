using System.Text.Json;
using Akka.Actor;
using Akka.Pattern;
using Akka.Persistence;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>The sequence of the last plan that the broker has acknowledged on each topic.</summary>
/// <param name="Sequence">On the plans topic.</param>
/// <param name="Assignments">Null in a checkpoint of the first format, when both topics kept in step.</param>
internal sealed record Checkpoint(long Sequence, long? Assignments) : INoSerializationVerificationNeeded;

/// <summary>Keeps one recovery's <see cref="Checkpoint"/> in the snapshot table.</summary>
internal sealed class CheckpointActor : ReceivePersistentActor
{
    private readonly Queue<IActorRef> saving = new();
    private Checkpoint checkpoint = new(0, 0);

    public CheckpointActor(string persistenceId)
    {
        PersistenceId = persistenceId;
        Recover<SnapshotOffer>(offer =>
            checkpoint = JsonSerializer.Deserialize<Checkpoint>((byte[])offer.Snapshot, Json.Options)!
        );
        Command<Load>(_ => Sender.Tell(checkpoint));
        Command<Checkpoint>(next =>
        {
            checkpoint = next;
            saving.Enqueue(Sender);
            SaveSnapshot(JsonSerializer.SerializeToUtf8Bytes(next, Json.Options));
        });
        Command<SaveSnapshotSuccess>(_ => saving.Dequeue().Tell(true));
        Command<SaveSnapshotFailure>(failure => saving.Dequeue().Tell(new Status.Failure(failure.Cause)));
    }

    public override string PersistenceId { get; }

    /// <summary>It stops when the database does not answer at its start, and is started again.</summary>
    public static Props Supervised(string persistenceId) =>
        BackoffSupervisor.Props(
            Backoff.OnStop(
                Props.Create(() => new CheckpointActor(persistenceId)),
                "checkpoint",
                TimeSpan.FromMilliseconds(200),
                TimeSpan.FromSeconds(2),
                0.2,
                -1
            )
        );

    public sealed record Load;
}
