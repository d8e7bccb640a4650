using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>From this many hours after the start, this many customers had no power.</summary>
public readonly record struct OutagePoint(double Hours, double CustomersOut);

/// <param name="IsRevised">It is a state of a revised job, and no entry.</param>
internal readonly record struct OutageCause(DateTimeOffset Time, ComponentId? Job, bool IsRevised);

/// <param name="Index">Its place in the history. The steps that were at this place or later no longer hold.</param>
/// <param name="CustomersOut">After it.</param>
internal readonly record struct OutageStep(
    int Index,
    OutageCause Cause,
    RecoveryState Before,
    RecoveryState After,
    double CustomersOut
);

/// <summary>
/// Who was without power when. It follows the events' own times and not their arrival, so late reports and corrections
/// change the past. Not safe for use by two threads.
/// </summary>
public sealed partial class OutageHistory
{
    /// <summary>What changes who has power. The first of them have a step each, and are in the order of time.</summary>
    private readonly List<Change> changes = [];
    private readonly List<(DateTimeOffset Time, double CustomersOut)> steps = [];

    /// <summary>Beside each step. It stays empty where there is only power.</summary>
    private readonly List<SortedDictionary<string, double>> stepsByNetwork = [];
    private readonly RevisedJobs revised;
    private OutageCounter counter;
    private FoldCheckpoints checkpoints;
    private RecoveryState opening;

    /// <summary>The state after the last step.</summary>
    private RecoveryState folded;

    /// <summary>Has a revised job had an event since the last <see cref="Measure"/>?</summary>
    private bool awaitsRevision;

    /// <param name="opened">The state straight after <c>recovery.opened</c>.</param>
    public OutageHistory(RecoveryState opened)
    {
        opening = opened;
        folded = opened;
        checkpoints = new FoldCheckpoints(opened);
        revised = new RevisedJobs(opened.Case);
        counter = new OutageCounter(opened.Case.Network);
    }

    /// <summary>The sum of every rise in the outage, as of the last <see cref="Measure"/>.</summary>
    public double CustomersInterrupted
    {
        get
        {
            // The states of revised jobs within one instant are not outages, one after another.
            var settled = steps.Where(
                (step, index) =>
                    index == steps.Count - 1 || steps[index + 1].Time != step.Time || changes[index].Entry is not null
            );
            var atOpening =
                steps is [var first, ..] && first.Time == Stamp.Opening.Time ? 0 : opening.CountCustomersOut();
            List<double> counts = [0, atOpening, .. settled.Select(step => step.CustomersOut)];
            return counts.Zip(counts.Skip(1), (before, after) => Math.Max(0, after - before)).Sum();
        }
    }

    /// <summary>Hears of each step as it is taken, and again whenever a late report has it taken anew.</summary>
    internal Action<OutageStep>? OnStep { get; init; }

    /// <summary>How many times an entry has been folded here, which is the cost of late reports.</summary>
    internal long Folds { get; private set; }

    /// <summary>
    /// For a reader that has the state after each entry. While entries come in the order of time, none is folded twice.
    /// </summary>
    public void Add(Entry entry, RecoveryState after)
    {
        var counted = after.AsCounted(entry);
        Array.ForEach(counted[..^1], Add);
        var count = changes.Count;
        Add(counted[^1]);
        var isSameNetwork = after.Case.Network == opening.Case.Network;

        // Backups depend on the order of time, and that state has them by the order of arrival.
        var isSameFold = isSameNetwork && after.Case.Network.Dependents.Count == 0;
        if (changes.Count > count && steps.Count == count && !awaitsRevision && isSameFold)
        {
            AddStep(changes[^1], after);
        }
    }

    public void Add(Entry entry)
    {
        if (!entry.Event.Type.ChangesSupply)
        {
            return;
        }

        if (entry.Event.Job is not null && revised.Add(entry, changes.Select(change => change.Entry).OfType<Entry>()))
        {
            awaitsRevision = true;
            return;
        }

        // Order within one instant does not matter: the facts merge, and no time passes.
        if (steps.Count > 0 && entry.Time < steps[^1].Time)
        {
            RewindToBefore(entry.Time);
        }

        changes.Add(new Change(entry.Time, entry, null));
    }

    /// <param name="state">The state after every entry that was added.</param>
    /// <param name="until">Where an unfinished recovery is cut off.</param>
    public Measures Measure(RecoveryState state, DateTimeOffset until)
    {
        var network = state.Case.Network;
        if (network != opening.Case.Network || (network.Dependents.Count > 0 && opening.Backups.AsOf != state.Start))
        {
            BeginAgainWith(state.Case, state.Start);
        }

        if (awaitsRevision)
        {
            Revise();
        }

        var pending = changes.Skip(steps.Count).OrderBy(change => change.Time).ToList();
        changes.RemoveRange(steps.Count, pending.Count);
        foreach (var change in pending)
        {
            FoldBackupEndsUntil(change.Time);
            Fold(change);
        }

        FoldBackupEndsUntil(until);
        var hours = (until - state.Start).TotalHours;
        Measures Of(double atOpening, IEnumerable<double> counts, double customers) =>
            Measures.Of(Curve(state.Start, atOpening, counts), hours, customers, state.Settings.Threshold);

        var outAtOpening = opening.CountCustomersOut();
        var whole = Of(outAtOpening, steps.Select(step => step.CustomersOut), state.CustomersTotal);
        if (network.BesidePower.IsEmpty)
        {
            return whole;
        }

        var first = opening.OutByNetwork(outAtOpening);
        var networks = state
            .CustomersByNetwork()
            .ToImmutableSortedDictionary(
                network => network.Key,
                network => Of(first[network.Key], stepsByNetwork.Select(step => step[network.Key]), network.Value),
                StringComparer.Ordinal
            );
        return whole with { Networks = networks };
    }

    private void Fold(Change change)
    {
        Folds++;
        changes.Add(change);
        AddStep(change, change.ApplyTo(folded));
    }

    /// <summary>No event need come when a backup runs out.</summary>
    private void FoldBackupEndsUntil(DateTimeOffset time)
    {
        while (folded.Backups.NextEnd is { } end && end <= time)
        {
            Fold(new Change(end, new Entry(opening.Id, 0, default, end, null, new ClockAdvanced()), null));
        }
    }

    /// <param name="counts">The customers out after each step.</param>
    private ImmutableArray<OutagePoint> Curve(DateTimeOffset start, double atOpening, IEnumerable<double> counts)
    {
        var curve = ImmutableArray.CreateBuilder<OutagePoint>();
        curve.Add(new OutagePoint(0, atOpening));
        foreach (var ((time, _), customersOut) in steps.Zip(counts))
        {
            var point = new OutagePoint(Math.Max(0, (time - start).TotalHours), customersOut);
            if (point.Hours == curve[^1].Hours)
            {
                curve[^1] = point;
            }
            else
            {
                curve.Add(point);
            }
        }

        return curve.ToImmutable();
    }

    /// <summary>An amended network is a corrected model, so it holds from the start.</summary>
    private void BeginAgainWith(Case amended, DateTimeOffset start)
    {
        opening = opening with { Case = amended, JobsState = opening.JobsState.In(amended), Backups = Backups.None };
        opening = opening.WithBackupsAt(start);
        folded = opening;
        checkpoints = new FoldCheckpoints(opening);
        counter = new OutageCounter(amended.Network);
        steps.Clear();
    }

    private void Revise()
    {
        var (removed, added, from) = revised.TakeChanges();
        if (steps.Count > 0 && from <= steps[^1].Time)
        {
            RewindToBefore(from);
        }

        // A job's own entries give way to its states.
        var later = changes
            .Skip(steps.Count)
            .Where(change => change.State is { } known ? !removed.Contains(known) : !IsRevised(change.Entry!))
            .ToList();
        changes.RemoveRange(steps.Count, changes.Count - steps.Count);
        changes.AddRange([.. later, .. added.Select(known => new Change(known.Time, null, known))]);
        awaitsRevision = false;
    }

    private bool IsRevised(Entry entry) => entry.Event.Job is { } job && revised.Contains(job);

    private void RewindToBefore(DateTimeOffset time)
    {
        var checkpoint = checkpoints.RewindToBefore(time);
        steps.RemoveRange(checkpoint.Steps, steps.Count - checkpoint.Steps);
        folded = checkpoint.State;
        counter = new OutageCounter(opening.Case.Network);
    }

    private void AddStep(Change change, RecoveryState after)
    {
        if (steps.Count > 0 && change.Time > steps[^1].Time)
        {
            checkpoints.Offer(new FoldCheckpoint(steps.Count, steps[^1].Time, folded));
        }

        var count = counter.Count(after, change.Job);
        OnStep?.Invoke(new(steps.Count, new(change.Time, change.Job, change.Entry is null), folded, after, count));
        folded = after;
        if (!after.Case.Network.BesidePower.IsEmpty)
        {
            stepsByNetwork.RemoveRange(steps.Count, stepsByNetwork.Count - steps.Count);
            stepsByNetwork.Add(after.OutByNetwork(count));
        }

        steps.Add((change.Time, count));
    }

    /// <summary>An entry, or for a revised job one of its states.</summary>
    private readonly record struct Change(DateTimeOffset Time, Entry? Entry, RevisedJobState? State)
    {
        public ComponentId? Job => State?.Job ?? Entry!.Event.Job;

        public RecoveryState ApplyTo(RecoveryState before)
        {
            var timed = before.WithBackupsAt(Time);
            var after = State is null ? timed.WithFactsOf(Entry!) : timed.WithOrder(State.Job, State.Order);
            return after.WithBackupsAfter(after.Backups.AsOf ?? Time);
        }
    }
}
