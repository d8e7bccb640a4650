using System.Collections.Concurrent;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>The plans among the entries up to <paramref name="Last"/>.</summary>
/// <param name="IsEnd">Did the journal end there when this was asked for?</param>
internal sealed record PlanBatch(List<Entry> Plans, long Last, bool IsEnd);

/// <summary>
/// Reads one recovery's plans for its two topics. While they keep in step, the second gets what the first has read.
/// </summary>
internal sealed class PlanReader(RecoveryId id, Journal journal)
{
    private const int EntriesInBatch = 1000;

    /// <summary>Some seconds of a flood. A topic that is further behind reads for itself.</summary>
    private const int MaxKept = 16;

    private readonly ConcurrentDictionary<long, PlanBatch> kept = new();

    public async Task<PlanBatch> ReadAfterAsync(long sequence)
    {
        if (kept.TryRemove(sequence, out var known))
        {
            return known with { IsEnd = false };
        }

        var entries = await journal.ReadAsync(id, sequence + 1, EntriesInBatch);
        if (entries.Count == 0)
        {
            return new PlanBatch([], sequence, IsEnd: true);
        }

        if (kept.Count >= MaxKept)
        {
            kept.Clear();
        }

        List<Entry> plans = [.. entries.Where(entry => entry.Event is PlanIssued)];
        var batch = new PlanBatch(plans, entries[^1].Sequence, entries.Count < EntriesInBatch);
        kept[sequence] = batch;
        return batch;
    }

    /// <summary>Null if that entry is no plan, as after a restore from an older backup.</summary>
    public async Task<Entry?> ReadAsync(long sequence) =>
        await journal.ReadAsync(id, sequence, 1) is [{ Event: PlanIssued } entry] ? entry : null;

    public void Unload() => kept.Clear();
}
