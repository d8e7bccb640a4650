using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>From this many hours after the start, this many customers had no power.</summary>
public readonly record struct OutagePoint(double Hours, double CustomersOut);

/// <summary>
/// Who was without power when. It follows the events' own times and not their arrival, so late reports correct the past.
/// Not safe for use by two threads.
/// </summary>
public sealed class OutageHistory
{
    private readonly RecoveryState opening;
    private readonly List<Entry> changes = [];
    private readonly List<(DateTimeOffset Time, double CustomersOut)> steps = [];
    private RecoveryState folded;

    /// <summary>How many of the changes <see cref="folded"/> has seen, which is fewer than the steps where a caller supplied them.</summary>
    private int foldedCount;

    /// <param name="opened">The state straight after <c>recovery.opened</c>.</param>
    public OutageHistory(RecoveryState opened) => folded = opening = opened with { Crews = opened.Crews.Clear() };

    /// <summary>The sum of every rise in the outage, as of the last <see cref="Measure"/>.</summary>
    public double CustomersInterrupted =>
        steps
            .Select(step => step.CustomersOut)
            .Prepend(opening.CountCustomersOut())
            .Prepend(0)
            .Zip(steps.Select(step => step.CustomersOut).Prepend(opening.CountCustomersOut()), (before, after) =>
                Math.Max(0, after - before)
            )
            .Sum();

    /// <summary>For a reader that has the state after each entry. While entries come in the order of time, none is folded twice.</summary>
    public void Add(Entry entry, RecoveryState after)
    {
        var count = changes.Count;
        Add(entry);
        if (changes.Count > count && steps.Count == count)
        {
            steps.Add((entry.Time, after.CountCustomersOut()));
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
            steps.Clear();
            (folded, foldedCount) = (opening, 0);
        }

        changes.Add(entry);
    }

    /// <param name="state">The state after every entry that was added.</param>
    /// <param name="until">Where an unfinished recovery is cut off.</param>
    public Measures Measure(RecoveryState state, DateTimeOffset until)
    {
        if (steps.Count < changes.Count && foldedCount < steps.Count)
        {
            steps.RemoveRange(foldedCount, steps.Count - foldedCount);
        }

        foreach (var entry in changes.Skip(steps.Count).OrderBy(entry => entry.Time))
        {
            foldedCount++;
            folded = folded.After(entry.Event, Stamp.Of(entry));
            steps.Add((entry.Time, folded.CountCustomersOut()));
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

        return Measures.Of(curve.ToImmutable(), (until - state.Start).TotalHours, state.CustomersTotal, state.Settings.Threshold);
    }
}
