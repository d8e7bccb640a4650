using System.Collections.Concurrent;
using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>Each recovery as the journal has it. A read first catches up, so it sees every event that was acknowledged before it.</summary>
public sealed class ReadModel(Journal journal)
{
    private const int RecentKept = 30;

    private readonly ConcurrentDictionary<RecoveryId, Fold> folds = new();

    /// <summary>Folds that began from a planner's state, and stand in until those from the start have caught up.</summary>
    private readonly ConcurrentDictionary<RecoveryId, Fold> headStarts = new();

    /// <summary>Lets plans and orders be read at once after a restart. The outage's history takes the whole of a long journal.</summary>
    public void StartFrom(RecoveryState stored)
    {
        if (!folds.ContainsKey(stored.Id))
        {
            headStarts[stored.Id] = new Fold(stored.Id, journal, stored);
        }
    }

    /// <summary>Null for a recovery that has not been opened.</summary>
    public async Task<RecoveryState?> StateAsync(RecoveryId id)
    {
        if (!headStarts.TryGetValue(id, out var fold))
        {
            return (await CatchUpAsync(id)).State;
        }

        await fold.CatchUpAsync();
        return fold.State;
    }

    public async Task<StatusView?> StatusAsync(RecoveryId id) => (await CatchUpAsync(id)).Status()?.View;

    public async Task<BoardView?> BoardAsync(RecoveryId id, Notices notices) =>
        (await CatchUpAsync(id)).Status() is var (status, recent)
            ? BoardView.Of(status, recent, [.. notices.RefusalsOf(id).Take(RecentKept)])
            : null;

    /// <summary>The sequence of the latest plan; zero if there is none.</summary>
    public async Task<long> PlanSequenceAsync(RecoveryId id) => (await CatchUpAsync(id)).PlanSequence;

    public async Task<IReadOnlyList<StatusView>> ListAsync() =>
        [.. (await Task.WhenAll((await journal.ListAsync()).Select(StatusAsync))).OfType<StatusView>()];

    private async Task<Fold> CatchUpAsync(RecoveryId id)
    {
        var fold = folds.GetOrAdd(id, _ => new Fold(id, journal));
        await fold.CatchUpAsync();
        headStarts.TryRemove(id, out _);
        if (fold.State is null)
        {
            folds.TryRemove(id, out _);
        }

        return fold;
    }

    private sealed class Fold(RecoveryId id, Journal journal, RecoveryState? from = null)
    {
        private readonly Lock gate = new();
        private readonly Lock queue = new();
        private OutageHistory? history;
        private ImmutableList<Entry> recent = [];
        private volatile RecoveryState? state = from;
        private Task running = Task.CompletedTask;
        private Task? next;

        public RecoveryState? State => state;

        public long PlanSequence { get; private set; }

        /// <summary>A query that is under way may have begun too early. All who ask meanwhile share the one after it.</summary>
        public Task CatchUpAsync()
        {
            lock (queue)
            {
                return next ??= running = ReadAfterAsync(running);
            }
        }

        public (StatusView View, ImmutableList<Entry> Recent)? Status()
        {
            lock (gate)
            {
                return state is null || history is null ? null : (new StatusView(state, history.Measure(state, state.Now)), recent);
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
}
