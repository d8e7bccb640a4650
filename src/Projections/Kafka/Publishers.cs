using System.Collections.Concurrent;
using Akka.Actor;
using Microsoft.Extensions.Logging;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>Publishes the plans and assignments of this node's recoveries to Kafka. Safe on any thread.</summary>
public sealed partial class Publishers(ActorSystem system, Journal journal, OutletSettings settings, ILogger logger)
    : IDisposable
{
    private readonly ConcurrentDictionary<RecoveryId, Lazy<RecoveryPublisher>> publishers = new();
    private readonly ConcurrentDictionary<RecoveryId, bool> checkedForOtherJournal = new();

    internal OutgoingTopic Assignments { get; } = new(settings.Client, settings.AssignmentsTopic, logger);

    internal OutgoingTopic Plans { get; } = new(settings.Client, settings.PlansTopic, logger);

    /// <summary>Says that a recovery's journal may hold something new. It does not wait.</summary>
    public void Wake(RecoveryId id) => _ = PublisherOf(id).WakeAsync();

    /// <summary>Sends every crew's current orders again, so that they are the last under their keys.</summary>
    public void Repeat(RecoveryId id) => PublisherOf(id).Repeat();

    /// <summary>For a recovery that has gone to another node.</summary>
    public void Stop(RecoveryId id)
    {
        if (publishers.TryRemove(id, out var publisher))
        {
            publisher.Value.Dispose();
        }
    }

    /// <summary>
    /// Repeats a recovery's orders whenever a stale message has come after them, until <paramref name="stop"/>.
    /// </summary>
    public Task WatchAsync(string group, CancellationToken stop) =>
        Task.Factory.StartNew(
            () => CompactionWatch.Run(settings, group, Overtaken, stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>
    /// Completes when all that is stored is published and its checkpoint saved, or when <paramref name="patience"/> is
    /// up.
    /// </summary>
    public Task DrainAsync(TimeSpan patience) =>
        Task.WhenAll(publishers.Values.Select(publisher => publisher.Value.DrainAsync(patience)));

    public void Dispose()
    {
        foreach (var id in publishers.Keys)
        {
            Stop(id);
        }

        Parallel.Invoke(Assignments.Dispose, Plans.Dispose);
    }

    internal void Unload(TimeSpan idle)
    {
        foreach (var publisher in publishers.Values)
        {
            publisher.Value.UnloadAfter(idle);
        }
    }

    private RecoveryPublisher PublisherOf(RecoveryId id) =>
        publishers.GetOrAdd(id, _ => new(() => new RecoveryPublisher(id, system, journal, Assignments, Plans))).Value;

    /// <param name="higher">The sequence of the message that a lower one has followed.</param>
    private void Overtaken(RecoveryId id, long higher)
    {
        if (publishers.TryGetValue(id, out var publisher))
        {
            publisher.Value.Repeat();
            _ = WarnOfOtherJournalAsync(id, higher);
        }
    }

    private async Task WarnOfOtherJournalAsync(RecoveryId id, long sequence)
    {
        if (checkedForOtherJournal.TryAdd(id, true) && await journal.ReadAsync(id, sequence, 1) is [])
        {
            LogOtherJournal(logger, id.Value, settings.AssignmentsTopic, sequence);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Recovery}: {Topic} holds orders of sequence {Sequence}, which this journal has not reached. "
            + "They are from another "
            + "database. A consumer that keeps the highest sequence will pass over the new orders: make the topic anew"
    )]
    private static partial void LogOtherJournal(ILogger logger, string recovery, string topic, long sequence);
}
