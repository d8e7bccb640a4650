using Recovery.Domain;

namespace Recovery.History;

/// <summary>
/// Whose power each step of an <see cref="OutageHistory"/> took or gave back. The curve has only the sum, in which one
/// ticket's end cannot be told from another's. The customers of other networks are left out.
/// </summary>
internal sealed class InterruptionLog
{
    /// <summary>The step before the first.</summary>
    private const int Opening = -1;

    private readonly List<CountChange> changes = [];

    /// <summary>Each step's whole rise, which the changes of its loads may not add up to.</summary>
    private readonly List<(OutageCause Cause, decimal Rise)> steps = [];

    /// <summary>For an id that links have joined with others, one of these. They lead to one id of the group.</summary>
    private readonly Dictionary<ComponentId, ComponentId> leaders = [];
    private bool[] energized = [];
    private decimal customersOut;
    private int nextStep = -1;

    /// <param name="opened">The state straight after <c>recovery.opened</c>.</param>
    public InterruptionLog(RecoveryState opened) => RewindTo(0, opened);

    public void Add(OutageStep taken)
    {
        var (step, cause, before, after, count) = taken;
        if (step != nextStep || step == 0)
        {
            RewindTo(step, before);
        }

        nextStep = step + 1;
        var rise = OfPower(after, count) - customersOut;
        customersOut += rise;
        steps.Add((cause, rise));
        if (rise == 0)
        {
            return;
        }

        var isOfNetwork = cause.Job is not { } job || after.Case.Network.Find(job) is not null;
        var loads = isOfNetwork ? LoadsChangedIn(after) : [];
        if (loads.Count == 0)
        {
            changes.Add(new CountChange(step, cause, cause.Job ?? CountRise.Nowhere, rise));
            return;
        }

        // Those whom a ticket already counts are not interrupted again.
        var sum = loads.Sum(load => load.Rise);
        var share = sum == 0 ? 1 : Math.Clamp(rise / sum, 0, 1);
        changes.AddRange(loads.Select(load => new CountChange(step, cause, load.Id, share * load.Rise)));
    }

    public void NoteLinksOf(RecoveryEvent happened)
    {
        var details = happened.FieldsGiven?.Details;
        foreach (var named in (ReadOnlySpan<ComponentId?>)[details?.Parent, details?.At, (happened as JobMerged)?.Into])
        {
            if (named is { } id && LeaderOf(id) != LeaderOf(happened.Job!.Value))
            {
                leaders[LeaderOf(happened.Job!.Value)] = LeaderOf(id);
            }
        }
    }

    public Momentary Momentary(DateTimeOffset start)
    {
        var total = default(Momentary);
        var own = new Dictionary<ComponentId, OpenInterruptions>();
        var ofGroup = new Dictionary<ComponentId, OpenInterruptions>();
        foreach (var (_, cause, id, rise) in changes)
        {
            var time = cause.Time == Stamp.Opening.Time ? start : cause.Time;
            if (rise > 0)
            {
                var interruption = new Interruption(time, rise) { IsRevised = cause.IsRevised };
                OpenAt(own, id).Push(interruption);
                OpenAt(ofGroup, LeaderOf(id)).Push(interruption);
                continue;
            }

            // Customers may lose power under one ticket, and get it back with the ticket that it lies behind.
            var (momentary, others) = OpenAt(own, id).End(-rise, time, start);
            total += momentary + OpenAt(ofGroup, LeaderOf(id)).End(others, time, start).Momentary;
        }

        return total;
    }

    /// <summary>
    /// In the order of time, and adding up to the curve. The states of revised jobs within one instant are one change.
    /// </summary>
    public IEnumerable<OutageChange> Settled()
    {
        var byStep = changes.ToLookup(change => change.Step, change => new CountRise(change.Id, change.Rise));
        List<CountRise> rises = [.. byStep[Opening]];
        if (steps is not [var first, ..] || first.Cause.Time != Stamp.Opening.Time)
        {
            yield return new OutageChange(Stamp.Opening.Time, null, rises);
            rises = [];
        }

        foreach (var (index, (cause, rise)) in steps.Index())
        {
            rises.AddRange(byStep[index]);
            rises.Add(new CountRise(cause.Job ?? CountRise.Nowhere, rise - byStep[index].Sum(each => each.Rise)));
            if (!cause.IsRevised || index == steps.Count - 1 || steps[index + 1].Cause.Time != cause.Time)
            {
                yield return new OutageChange(cause.Time, cause.Job, rises);
                rises = [];
            }
        }
    }

    /// <summary>The sum of every rise in the outage.</summary>
    public double CustomersInterrupted() =>
        (double)Settled().Sum(change => Math.Max(0, change.Rises.Sum(each => each.Rise)));

    /// <summary>Have links ever joined the two?</summary>
    public bool AreLinked(ComponentId one, ComponentId other) => LeaderOf(one) == LeaderOf(other);

    private static decimal OfPower(RecoveryState state, double allOut) =>
        JobsState.Exact(state.Case.Network.BesidePower.IsEmpty ? allOut : state.OutByNetwork(allOut)[Lifeline.Power]);

    private static OpenInterruptions OpenAt(Dictionary<ComponentId, OpenInterruptions> all, ComponentId id) =>
        System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(all, id, out _) ??= new();

    private void RewindTo(int step, RecoveryState state)
    {
        var kept = step == 0 ? 0 : changes.FindLastIndex(known => known.Step < step) + 1;
        steps.RemoveRange(step, steps.Count - step);
        changes.RemoveRange(kept, changes.Count - kept);
        customersOut = OfPower(state, state.CountCustomersOut());
        if (step > 0)
        {
            energized = state.InService();
            return;
        }

        energized = [.. state.Case.Network.Components.Select(_ => true)];
        var opening = new OutageCause(Stamp.Opening.Time, null, IsRevised: false);
        changes.AddRange(LoadsChangedIn(state).Select(load => new CountChange(Opening, opening, load.Id, load.Rise)));
    }

    private List<(ComponentId Id, decimal Rise)> LoadsChangedIn(RecoveryState state)
    {
        var network = state.Case.Network;
        var now = state.InService();
        List<(ComponentId, decimal)> loads = [];
        for (var index = 0; index < now.Length; index++)
        {
            var hasChanged = now[index] != energized[index] && network.Components[index].Lifeline.IsPower;
            if (hasChanged && network.CustomersAt(index) is > 0 and var customers)
            {
                loads.Add((network.Components[index].Id, JobsState.Exact(now[index] ? -customers : customers)));
            }
        }

        energized = now;
        return loads;
    }

    private ComponentId LeaderOf(ComponentId id)
    {
        while (leaders.TryGetValue(id, out var next))
        {
            // Halving the path keeps a long chain of links cheap.
            leaders[id] = leaders.GetValueOrDefault(next, next);
            id = leaders[id];
        }

        return id;
    }

    /// <param name="Rise">Below zero where customers get power back.</param>
    private readonly record struct CountChange(int Step, OutageCause Cause, ComponentId Id, decimal Rise);
}
