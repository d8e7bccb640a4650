using System.Diagnostics;
using Akka.Actor;
using Recovery.Domain;
using Recovery.Runtime;

namespace Recovery.Projections;

/// <summary>
/// Publishes one recovery from its checkpoint on. Each topic fails on its own, and assignments go first. Safe on any
/// thread.
/// </summary>
internal sealed class RecoveryPublisher : IDisposable
{
    /// <summary>How long a plan waits for its assignments to go out before it.</summary>
    private static readonly TimeSpan HeadStart = TimeSpan.FromMilliseconds(250);

    /// <summary>Saving at most this often spares the database a write for each plan.</summary>
    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan CheckpointTimeLimit = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource stopping = new();
    private readonly IActorRef checkpoints;
    private readonly PlanReader reader;
    private readonly AssignmentFeed assignments;
    private readonly PlanFeed plans;
    private readonly CoalescingRunner loads;
    private readonly CoalescingRunner assignmentRuns;
    private readonly CoalescingRunner planRuns;
    private readonly CoalescingRunner saves;
    private volatile bool isLoaded;
    private long wokenAt = Stopwatch.GetTimestamp();

    public RecoveryPublisher(
        RecoveryId id,
        ActorSystem system,
        Journal journal,
        OutgoingTopic assignmentsTopic,
        OutgoingTopic plansTopic
    )
    {
        var stop = stopping.Token;
        checkpoints = system.ActorOf(CheckpointActor.Supervised($"published/{plansTopic.Producer.Topic}/{id}"));
        reader = new PlanReader(id, journal);
        assignments = new AssignmentFeed(id, reader, assignmentsTopic);
        plans = new PlanFeed(id, reader, plansTopic);
        loads = new CoalescingRunner(LoadAsync);
        saves = new CoalescingRunner(SaveAsync, () => Task.Delay(CheckpointInterval, stop));
        assignmentRuns = new CoalescingRunner(() => assignments.CatchUpAsync(EnsureLoadedAsync, SaveSoon, stop));
        planRuns = new CoalescingRunner(
            () => plans.CatchUpAsync(EnsureLoadedAsync, SaveSoon, stop),
            () => assignmentRuns.Latest.WaitAsync(HeadStart, stop)
        );
        stop.Register(() =>
        {
            system.Stop(checkpoints);
            assignmentsTopic.Health.Clear(id.Value);
            plansTopic.Health.Clear(id.Value);
            plansTopic.Health.Clear(plans.TooLarge);
        });
    }

    /// <summary>Completes when both topics have all that is stored now.</summary>
    public Task WakeAsync()
    {
        Volatile.Write(ref wokenAt, Stopwatch.GetTimestamp());
        return Task.WhenAll(assignmentRuns.RunAsync(), planRuns.RunAsync());
    }

    public void Repeat()
    {
        assignments.AskForRepeat();
        _ = WakeAsync();
    }

    /// <summary>Saves how far each topic has got, also if one of them has not caught up in time.</summary>
    public async Task DrainAsync(TimeSpan patience)
    {
        await WakeAsync().WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await SaveAsync().WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Lets go of the plans that it holds, if none has come for that long. They can be read again.</summary>
    public void UnloadAfter(TimeSpan idle)
    {
        if (Stopwatch.GetElapsedTime(Volatile.Read(ref wokenAt)) > idle)
        {
            assignments.Unload();
            reader.Unload();
        }
    }

    public void Dispose() => stopping.Cancel();

    private Task EnsureLoadedAsync() => isLoaded ? Task.CompletedTask : loads.RunAsync();

    private async Task LoadAsync()
    {
        if (isLoaded)
        {
            return;
        }

        try
        {
            var checkpoint = await checkpoints.Ask<Checkpoint>(new CheckpointActor.Load(), CheckpointTimeLimit);
            assignments.StartAfter(checkpoint.Assignments ?? checkpoint.Sequence);
            plans.StartAfter(checkpoint.Sequence);
            isLoaded = true;
        }
        catch (AskTimeoutException)
        {
            throw new TimeoutException("The database has not said how far publishing had got.");
        }
    }

    /// <summary>A save that fails is made good by the next. Until then a restart repeats some messages.</summary>
    private void SaveSoon() => _ = saves.RunAsync();

    private Task SaveAsync() =>
        isLoaded && !stopping.IsCancellationRequested
            ? checkpoints.Ask<bool>(new Checkpoint(plans.Published, assignments.Published), CheckpointTimeLimit)
            : Task.CompletedTask;
}
