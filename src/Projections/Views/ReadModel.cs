using System.Collections.Concurrent;
using Recovery.Domain;
using Recovery.Runtime;

namespace Recovery.Projections;

/// <summary>
/// Each recovery as the journal has it. A read first catches up, so it sees every event that was acknowledged before
/// it.
/// </summary>
public sealed class ReadModel(Journal journal)
{
    private readonly ConcurrentDictionary<RecoveryId, RecoveryFold> folds = new();

    /// <summary>
    /// Folds that began from a planner's state, and stand in until those from the start have caught up.
    /// </summary>
    private readonly ConcurrentDictionary<RecoveryId, RecoveryFold> headStarts = new();

    /// <summary>
    /// Each recovery's latest status, so that listing them all brings none back into memory that has not changed.
    /// </summary>
    private readonly ConcurrentDictionary<RecoveryId, StatusView> statuses = new();

    /// <summary>How many recoveries are in memory.</summary>
    internal int Loaded => folds.Keys.Union(headStarts.Keys).Count();

    /// <summary>
    /// Lets the status, plans and orders be read at once after a restart. The board needs the whole journal.
    /// </summary>
    public void StartFrom(RecoveryState stored)
    {
        if (folds.ContainsKey(stored.Id))
        {
            return;
        }

        var fold = new RecoveryFold(stored.Id, journal, stored);
        headStarts[stored.Id] = fold;
        if (!stored.IsClosed)
        {
            // Its status will be asked for soon. Whoever asks meets any failure of this again.
            _ = Task.Run(fold.Measure);
        }
    }

    /// <summary>Null for a recovery that has not been opened.</summary>
    public async Task<RecoveryState?> StateAsync(RecoveryId id) =>
        (await HeadStartAsync(id) ?? await CatchUpAsync(id)).State;

    public async Task<StatusView?> StatusAsync(RecoveryId id)
    {
        var isLoaded = folds.ContainsKey(id) || headStarts.ContainsKey(id);
        if (!isLoaded && statuses.TryGetValue(id, out var known) && await IsCurrentAsync(known))
        {
            return known;
        }

        var early = (await HeadStartAsync(id))?.Measure();
        if ((early ?? (await CatchUpAsync(id)).Measure()) is not var (state, measures, _))
        {
            return null;
        }

        var status = new StatusView(state, measures);
        statuses[id] = status;
        return status;
    }

    public async Task<BoardView?> BoardAsync(RecoveryId id, Notices notices) =>
        (await CatchUpAsync(id)).Measure() is var (state, measures, recent)
            ? BoardView.Of(state, measures, recent, [.. notices.RefusalsOf(id).Take(RecoveryFold.RecentKept)])
            : null;

    /// <summary>The sequence of the latest plan; zero if there is none.</summary>
    public async Task<long> PlanSequenceAsync(RecoveryId id) => (await CatchUpAsync(id)).PlanSequence;

    public async Task<IReadOnlyList<StatusView>> ListAsync() =>
        [.. (await Task.WhenAll((await journal.ListAsync()).Select(StatusAsync))).OfType<StatusView>()];

    /// <summary>Folded from its first entry to its last.</summary>
    internal Task<RecoveryFold> FoldAsync(RecoveryId id) => CatchUpAsync(id);

    /// <summary>Lets go of the recoveries that nobody has read for some time. The next read folds one again.</summary>
    internal void Unload(IdleTimes idle)
    {
        foreach (var loaded in new[] { folds, headStarts })
        {
            foreach (var entry in loaded.Where(entry => entry.Value.Unread > idle.Of(entry.Value.State)))
            {
                loaded.TryRemove(entry);
            }
        }
    }

    private async Task<bool> IsCurrentAsync(StatusView status) =>
        await journal.ReadAsync(status.Id, status.Position + 1, 1) is [];

    /// <summary>Null if there is none.</summary>
    private async Task<RecoveryFold?> HeadStartAsync(RecoveryId id)
    {
        if (headStarts.TryGetValue(id, out var fold))
        {
            await fold.CatchUpAsync();
        }

        return fold;
    }

    private async Task<RecoveryFold> CatchUpAsync(RecoveryId id)
    {
        var fold = folds.GetOrAdd(id, _ => new RecoveryFold(id, journal));
        await fold.CatchUpAsync();
        headStarts.TryRemove(id, out _);
        if (fold.State is null)
        {
            folds.TryRemove(id, out _);
        }

        return fold;
    }
}
