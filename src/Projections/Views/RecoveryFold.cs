using System.Collections.Immutable;
using System.Diagnostics;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>One recovery's journal, folded as far as it has been read. Safe on any thread.</summary>
/// <param name="from">A state to go on from. The outage's history is then not whole.</param>
internal sealed class RecoveryFold(RecoveryId id, Journal journal, RecoveryState? from = null)
{
    public const int RecentKept = 30;

    private readonly Lock gate = new();
    private readonly Lock queue = new();
    private OutageHistory? history;
    private ImmutableList<Entry> recent = [];
    private volatile RecoveryState? state = from;
    private long readAt = Stopwatch.GetTimestamp();
    private Task running = Task.CompletedTask;
    private Task? next;

    public RecoveryState? State => state;

    public long PlanSequence { get; private set; }

    /// <summary>How long it is since anybody asked for it; zero while it is being read.</summary>
    public TimeSpan Unread => running.IsCompleted ? Stopwatch.GetElapsedTime(Volatile.Read(ref readAt)) : TimeSpan.Zero;

    /// <summary>A query that is under way may have begun too early. All who ask meanwhile share the one after it.</summary>
    public Task CatchUpAsync()
    {
        lock (queue)
        {
            return next ??= running = ReadAfterAsync(running);
        }
    }

    /// <summary>Null for a recovery that has not been opened.</summary>
    public (RecoveryState State, Measures Measures, ImmutableList<Entry> Recent)? Measure()
    {
        lock (gate)
        {
            return state is null || history is null ? null : (state, history.Measure(state, state.Now), recent);
        }
    }

    private async Task ReadAfterAsync(Task before)
    {
        await before.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        lock (queue)
        {
            next = null;
        }

        await journal.ForEachAsync(id, (state?.Position ?? 0) + 1, Add);
        Volatile.Write(ref readAt, Stopwatch.GetTimestamp());
    }

    private void Add(Entry entry)
    {
        lock (gate)
        {
            state = Evolution.Follow(state, entry);
            history ??= new OutageHistory(state);

            // Counting who is out is free for tickets. In a network it takes a walk, which waits until somebody asks.
            if (state.Case.Network.Components.IsEmpty)
            {
                history.Add(entry, state);
            }
            else
            {
                history.Add(entry);
            }

            PlanSequence = entry.Event is PlanIssued ? entry.Sequence : PlanSequence;
            recent = entry.Event is PlanIssued or EstimatesIssued or ClockAdvanced
                ? recent
                : (recent.Count < RecentKept ? recent : recent.RemoveAt(RecentKept - 1)).Insert(0, entry);
        }
    }
}
