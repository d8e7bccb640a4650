using System.Collections.Immutable;
using System.Diagnostics;
using Recovery.Domain;
using Recovery.History;
using Recovery.Runtime;

namespace Recovery.Projections;

/// <summary>One recovery's journal, folded as far as it has been read. Safe on any thread.</summary>
internal sealed class RecoveryFold
{
    public const int RecentKept = 30;

    private readonly Lock gate = new();
    private readonly CoalescingRunner reads;
    private OutageHistory? history;
    private ImmutableList<Entry> recent = [];
    private volatile RecoveryState? state;
    private long readAt = Stopwatch.GetTimestamp();

    /// <param name="from">A state to go on from. Its activity and its recent entries are then not whole.</param>
    public RecoveryFold(RecoveryId id, Journal journal, RecoveryState? from = null)
    {
        state = from;
        reads = new CoalescingRunner(async () =>
        {
            await journal.ForEachAsync(id, (state?.Position ?? 0) + 1, Add);
            Volatile.Write(ref readAt, Stopwatch.GetTimestamp());
        });
    }

    public RecoveryState? State => state;

    public ActivityLog Activity { get; } = new();

    public long PlanSequence { get; private set; }

    /// <summary>How long it is since anybody asked for it; zero while it is being read.</summary>
    public TimeSpan Unread =>
        reads.Latest.IsCompleted ? Stopwatch.GetElapsedTime(Volatile.Read(ref readAt)) : TimeSpan.Zero;

    /// <summary>Completes when every entry that was stored before the call has been folded.</summary>
    public Task CatchUpAsync() => reads.RunAsync();

    /// <summary>
    /// Null for a recovery that has not been opened, and where the state that it went on from lacks its past.
    /// </summary>
    public (RecoveryState State, Measures Measures, ImmutableList<Entry> Recent)? Measure()
    {
        lock (gate)
        {
            history ??= state is null ? null : OutageHistoryFromState.Of(state);
            return state is null || history is null ? null : (state, history.Measure(state, state.Now), recent);
        }
    }

    private void Add(Entry entry)
    {
        lock (gate)
        {
            var before = state;
            state = Evolution.Follow(before, entry);
            Activity.Add(before, entry, state);
            history = before is null ? new OutageHistory(state) : history;

            // Counting who is out is free for tickets. In a network it takes a walk, which waits until somebody asks.
            if (state.Case.Network.Components.IsEmpty)
            {
                history?.Add(entry, state);
            }
            else
            {
                Array.ForEach(state.AsCounted(entry), counted => history?.Add(counted));
            }

            PlanSequence = entry.Event is PlanIssued ? entry.Sequence : PlanSequence;
            recent = entry.Event is PlanIssued or EstimatesIssued or ClockAdvanced or CrewsLocated
                ? recent
                : (recent.Count < RecentKept ? recent : recent.RemoveAt(RecentKept - 1)).Insert(0, entry);
        }
    }
}
