using System.Collections.Concurrent;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>An event that was not stored, and why.</summary>
public sealed record RefusedEvent(RecoveryId Recovery, DateTimeOffset Time, string? Type, string? By, string Cause);

/// <summary>
/// Wakes those who watch a recovery, and keeps the latest refusals for the board. It never waits for a watcher.
/// </summary>
public sealed class Notices
{
    internal const int MaxRefusals = 1000;

    private readonly ConcurrentDictionary<RecoveryId, TaskCompletionSource> waiting = new();
    private readonly ConcurrentQueue<RefusedEvent> refusals = new();

    /// <summary>Completes at the next change. Ask before reading, and no change is missed.</summary>
    public Task NextAsync(RecoveryId id) =>
        waiting.GetOrAdd(id, _ => new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void Changed(RecoveryId id)
    {
        if (waiting.TryRemove(id, out var watchers))
        {
            watchers.SetResult();
        }
    }

    public void Refused(RefusedEvent refusal)
    {
        refusals.Enqueue(refusal);
        if (refusals.Count > MaxRefusals)
        {
            refusals.TryDequeue(out _);
        }

        Changed(refusal.Recovery);
    }

    /// <summary>The latest first.</summary>
    public IEnumerable<RefusedEvent> RefusalsOf(RecoveryId id) =>
        refusals.Where(refusal => refusal.Recovery == id).Reverse();
}
