using System.Collections.Concurrent;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>Each recovery as the journal has it. A read first catches up, so it sees every event that was acknowledged before it.</summary>
public sealed class ReadModel(Journal journal)
{
    private readonly ConcurrentDictionary<RecoveryId, Fold> folds = new();

    /// <summary>Null for a recovery that has not been opened.</summary>
    public async Task<RecoveryState?> StateAsync(RecoveryId id) => (await CatchUpAsync(id)).State;

    public async Task<StatusView?> StatusAsync(RecoveryId id) => (await CatchUpAsync(id)).Status();

    public async Task<IReadOnlyList<StatusView>> ListAsync() =>
        [.. (await Task.WhenAll((await journal.ListAsync()).Select(StatusAsync))).OfType<StatusView>()];

    private async Task<Fold> CatchUpAsync(RecoveryId id)
    {
        var fold = folds.GetOrAdd(id, _ => new Fold());
        await journal.Read(id, (fold.State?.Position ?? 0) + 1).RunForeach(fold.Add, journal.Materializer);
        if (fold.State is null)
        {
            folds.TryRemove(id, out _);
        }

        return fold;
    }

    /// <summary>Several reads may be catching up at once. Whichever brings the next entry first folds it.</summary>
    private sealed class Fold
    {
        private readonly Lock gate = new();
        private OutageHistory? history;
        private volatile RecoveryState? state;

        public RecoveryState? State => state;

        public void Add(Entry entry)
        {
            lock (gate)
            {
                if (entry.Sequence > (state?.Position ?? 0))
                {
                    state = Evolution.Evolve(state, entry);
                    (history ??= new OutageHistory(state)).Add(entry);
                }
            }
        }

        public StatusView? Status()
        {
            lock (gate)
            {
                return state is null || history is null ? null : new StatusView(state, history.Measure(state, state.Now));
            }
        }
    }
}
