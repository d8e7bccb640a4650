using System.Text.Json;
using Akka.Actor;
using Akka.Persistence;
using Akka.Streams.Dsl;
using Microsoft.Extensions.Logging;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// Publishes one recovery's plans from its checkpoint on. The checkpoint is the sequence of the last plan that the broker has
/// acknowledged, so after a crash some messages go out again, with the same ids, and none is skipped.
/// </summary>
internal sealed partial class PublisherActor : ReceivePersistentActor, IWithTimers
{
    private const int EntriesInRun = 1000;
    private const int PlansInFlight = 16;
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly RecoveryId id;
    private readonly Journal journal;
    private readonly Outlet outlet;
    private Progress progress = new(0, 0, null);
    private long savedCheckpoint;
    private bool isRunning;
    private bool wasWoken;
    private bool mustRepeat;
    private IActorRef draining = ActorRefs.Nobody;

    public PublisherActor(RecoveryId id, Journal journal, Outlet outlet, ILogger logger)
    {
        (this.id, this.journal, this.outlet) = (id, journal, outlet);

        // The checkpoint's own plan is read again, though not sent: the next plan's changes are taken against it.
        Recover<SnapshotOffer>(offer =>
        {
            savedCheckpoint = JsonSerializer.Deserialize<Checkpoint>((byte[])offer.Snapshot, Json.Options)!.Sequence;
            progress = new Progress(savedCheckpoint - 1, savedCheckpoint, null);
        });
        Recover<RecoveryCompleted>(_ => Self.Tell(new Wake()));

        Command<Wake>(_ => Run());
        Command<Repeat>(_ =>
        {
            mustRepeat = true;
            Run();
        });
        Command<Drain>(_ =>
        {
            draining = Sender;
            Run();
        });
        Command<Progress>(Advance);
        Command<Status.Failure>(failure =>
        {
            LogRetry(logger, id.Value, failure.Cause.GetBaseException().Message);
            isRunning = false;
            Timers.StartSingleTimer(nameof(Wake), new Wake(), Pause);
        });
        Command<Checkpoint>(_ => Save());
        Command<SaveSnapshotSuccess>(_ => draining.Tell(true));
    }

    public override string PersistenceId => $"published/{outlet.Settings.PlansTopic}/{id}";

    public ITimerScheduler Timers { get; set; } = null!;

    private void Run()
    {
        wasWoken = isRunning;
        if (isRunning)
        {
            return;
        }

        isRunning = true;
        var from = progress;
        journal
            .Read(id, from.Read + 1, from.Read + EntriesInRun)
            .Scan((After: from, Sending: Task.CompletedTask), (last, entry) => Send(last.After, entry))
            .SelectAsync(PlansInFlight, async step =>
            {
                await step.Sending;
                return step.After;
            })
            .RunWith(Sink.Last<Progress>(), journal.Materializer)
            .PipeTo(Self);
    }

    private (Progress, Task) Send(Progress before, Entry entry) =>
        entry.Event is PlanIssued { Plan: var plan }
            ? (
                new Progress(entry.Sequence, entry.Sequence, entry),
                entry.Sequence > before.Published
                    ? outlet.PublishAsync(entry, plan, (before.Last?.Event as PlanIssued)?.Plan)
                    : Task.CompletedTask
            )
            : (before with { Read = entry.Sequence }, Task.CompletedTask);

    private void Advance(Progress after)
    {
        var mayBeMore = wasWoken || after.Read - progress.Read == EntriesInRun;
        (progress, isRunning) = (after, false);

        // Saving at most once a second spares the journal a write for each plan.
        if (after.Published > savedCheckpoint && !Timers.IsTimerActive(nameof(Checkpoint)))
        {
            Timers.StartSingleTimer(nameof(Checkpoint), new Checkpoint(after.Published), Pause);
        }

        if (mayBeMore)
        {
            Run();
        }
        else if (mustRepeat && after.Last is { Event: PlanIssued { Plan: var plan } } entry)
        {
            // It is asked for again if it fails.
            (mustRepeat, isRunning) = (false, true);
            var self = Self;
            outlet
                .PublishOrdersAsync(entry, plan, null)
                .PipeTo(
                    self,
                    success: () => after,
                    failure: error =>
                    {
                        self.Tell(new Repeat());
                        return new Status.Failure(error);
                    }
                );
        }
        else if (!draining.IsNobody())
        {
            Save();
        }
    }

    private void Save()
    {
        savedCheckpoint = progress.Published;
        SaveSnapshot(JsonSerializer.SerializeToUtf8Bytes(new Checkpoint(savedCheckpoint), Json.Options));
    }

    [LoggerMessage(LogLevel.Warning, "{Recovery}: plans are stored but not yet published, trying again. {Cause}")]
    private static partial void LogRetry(ILogger logger, string recovery, string cause);

    public sealed record Wake;

    public sealed record Repeat;

    public sealed record Drain;

    private sealed record Checkpoint(long Sequence);

    /// <param name="Read">The last entry that was read.</param>
    /// <param name="Published">The sequence of the last plan that was published, and <paramref name="Last"/> its entry.</param>
    private sealed record Progress(long Read, long Published, Entry? Last);
}
