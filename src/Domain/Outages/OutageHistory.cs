using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>From this many hours after the start, this many customers had no power.</summary>
public readonly record struct OutagePoint(double Hours, double CustomersOut);

/// <summary>
/// Who was without power when. It follows the events' own times and not their arrival, so late reports correct the
/// past. Not safe for use by two threads.
/// </summary>
public sealed class OutageHistory
{
    private readonly RecoveryState opening;

    /// <summary>
    /// The entries that change who has power. The first of them have a step each, and are in the order of time.
    /// </summary>
    private readonly List<Entry> changes = [];
    private readonly List<(DateTimeOffset Time, double CustomersOut)> steps = [];
    private readonly FoldCheckpoints checkpoints;

    /// <summary>The state after the last step.</summary>
    private RecoveryState folded;

    /// <param name="opened">The state straight after <c>recovery.opened</c>.</param>
    public OutageHistory(RecoveryState opened)
    {
        opening = opened;
        folded = opened;
        checkpoints = new FoldCheckpoints(opened);
    }

    /// <summary>The sum of every rise in the outage, as of the last <see cref="Measure"/>.</summary>
    public double CustomersInterrupted
    {
        get
        {
            List<double> counts = [0, opening.CountCustomersOut(), .. steps.Select(step => step.CustomersOut)];
            return counts.Zip(counts.Skip(1), (before, after) => Math.Max(0, after - before)).Sum();
        }
    }

    /// <summary>How many times an entry has been folded here, which is the cost of late reports.</summary>
    internal long Folds { get; private set; }

    /// <summary>
    /// For a reader that has the state after each entry. While entries come in the order of time, none is folded twice.
    /// </summary>
    public void Add(Entry entry, RecoveryState after)
    {
        var count = changes.Count;
        Add(entry);
        if (changes.Count > count && steps.Count == count)
        {
            AddStep(entry.Time, after);
        }
    }

    public void Add(Entry entry)
    {
        if (entry.Event is not (DamageReported or OutageReported or RepairCompleted or SwitchOperated))
        {
            return;
        }

        // Order within one instant does not matter: the facts merge, and no time passes.
        if (steps.Count > 0 && entry.Time < steps[^1].Time)
        {
            var checkpoint = checkpoints.RewindToBefore(entry.Time);
            steps.RemoveRange(checkpoint.Steps, steps.Count - checkpoint.Steps);
            folded = checkpoint.State;
        }

        changes.Add(entry);
    }

    /// <param name="state">The state after every entry that was added.</param>
    /// <param name="until">Where an unfinished recovery is cut off.</param>
    public Measures Measure(RecoveryState state, DateTimeOffset until)
    {
        foreach (var entry in changes.Skip(steps.Count).OrderBy(entry => entry.Time).ToList())
        {
            Folds++;
            changes[steps.Count] = entry;
            AddStep(entry.Time, folded.WithFactsOf(entry.Event, Stamp.Of(entry)));
        }

        var curve = ImmutableArray.CreateBuilder<OutagePoint>();
        curve.Add(new OutagePoint(0, opening.CountCustomersOut()));
        foreach (var (time, customersOut) in steps)
        {
            var point = new OutagePoint(Math.Max(0, (time - state.Start).TotalHours), customersOut);
            if (point.Hours == curve[^1].Hours)
            {
                curve[^1] = point;
            }
            else
            {
                curve.Add(point);
            }
        }

        return Measures.Of(
            curve.ToImmutable(),
            (until - state.Start).TotalHours,
            state.CustomersTotal,
            state.Settings.Threshold
        );
    }

    private void AddStep(DateTimeOffset time, RecoveryState after)
    {
        if (steps.Count > 0 && time > steps[^1].Time)
        {
            checkpoints.Offer(new FoldCheckpoint(steps.Count, steps[^1].Time, folded));
        }

        folded = after;
        steps.Add((time, after.CountCustomersOut()));
    }
}
