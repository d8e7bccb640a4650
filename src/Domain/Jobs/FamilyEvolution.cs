using System.Collections.Immutable;
using Change = Recovery.Domain.JobTimeline.Change;

namespace Recovery.Domain;

/// <summary>
/// What an event does to a <see cref="JobFamily"/>. The result is always that of its whole <see cref="JobTimeline"/>.
/// For the usual events there are shorter ways to it, whose cost does not grow with the family.
/// </summary>
internal static class FamilyEvolution
{
    private static readonly Comparer<Change> ByCause = Comparer<Change>.Create(
        (one, other) => one.Cause.CompareTo(other.Cause)
    );

    /// <summary>For a merger, or an event about a member of a family.</summary>
    public static JobsState WithFamilyEvent(this JobsState jobs, JobEvent next, Case opening, EntryFormat format)
    {
        ComponentId[] named = next.Event is JobMerged merger ? [next.Job, merger.Into] : [next.Job];
        var originals = Array.ConvertAll(named, id => (id, jobs.OriginalOf(id)));
        jobs = jobs.WithFamilyFounded(next.Job);
        if (next.Event is JobMerged merged)
        {
            jobs = jobs.WithFamilyFounded(merged.Into).WithFamiliesJoined(next.Job, merged.Into);
        }

        var known = jobs.FactsOf(next.Job).With(next);
        var family = jobs.Families[known.Family!.Value];
        jobs = jobs.Noting(next.Job, known);
        var changed = AfterLatest(jobs, family, next, originals)
            ?? AfterLateDuplicate(jobs, family, next)
            ?? FoldedAnew(jobs, family);

        family = family.With(next);
        foreach (var (id, facts) in changed)
        {
            jobs = jobs.With(id, facts, opening, format);
            family = family.With(id, facts.Order);
        }

        return jobs.With(known.Family.Value, family with { LastChanged = [.. changed.Keys] });
    }

    /// <summary>Works out the families of these facts, and the orders of their members.</summary>
    public static ImmutableDictionary<ComponentId, JobFamily> FoldFamilies(Dictionary<ComponentId, RepairFacts> facts)
    {
        var mergers = facts.Values.SelectMany(job => job.Events).Select(each => each.Event).OfType<JobMerged>();
        var ties = mergers
            .SelectMany(merger => new[] { (merger.Component, merger.Into), (merger.Into, merger.Component) })
            .ToLookup(tie => tie.Item1, tie => tie.Item2);
        var families = ImmutableDictionary.CreateBuilder<ComponentId, JobFamily>();
        foreach (var key in ties.Select(tie => tie.Key).Where(id => facts[id].Family is null))
        {
            var members = JobSequence.Reached(key, id => ties[id]).ToList();
            var family = members
                .SelectMany(id => facts[id].Events)
                .Aggregate(JobFamily.Empty, (known, each) => known.With(each));
            foreach (var (id, folded) in Folded(members, id => facts[id] with { Family = key }))
            {
                facts[id] = folded;
                family = family.With(id, folded.Order);
            }

            families[key] = family;
        }

        return families.ToImmutable();
    }

    /// <summary>An event that is later than all others goes on from the present. Null for any other.</summary>
    private static Dictionary<ComponentId, RepairFacts>? AfterLatest(
        JobsState jobs,
        JobFamily family,
        JobEvent next,
        (ComponentId Job, ComponentId Original)[] originals
    )
    {
        if (next.Event is JobReopened || family.Latest?.CompareTo(next) > 0)
        {
            return null;
        }

        var timeline = new JobTimeline([next], jobs.OrderOf, originals);
        var changed = new Dictionary<ComponentId, RepairFacts>();
        foreach (var change in timeline.Changes)
        {
            if (!change.Before.IsReported && family.Targets.Contains(change.Job))
            {
                // Mergers may have been waiting for it.
                return null;
            }

            changed[change.Job] = changed.GetValueOrDefault(change.Job, jobs.FactsOf(change.Job)).With(change);
        }

        return changed;
    }

    /// <summary>
    /// A duplicate that has none of its own is folded by itself, if its original has nothing to take back for that.
    /// Null for any other.
    /// </summary>
    private static Dictionary<ComponentId, RepairFacts>? AfterLateDuplicate(
        JobsState jobs,
        JobFamily family,
        JobEvent next
    )
    {
        var id = next.Job;
        var events = jobs.FactsOf(id).Events;
        if (
            family.Targets.Contains(id)
            || events[^1] is not { Event: JobMerged merged } merger
            || events.Count(each => each.Event is JobMerged or JobReopened) > 1
        )
        {
            return null;
        }

        var probe = new Change(0, merger, id, WorkOrder.None, WorkOrder.None);
        int IndexIn(ComponentId other) => jobs.FactsOf(other).Changes.BinarySearch(probe, ByCause);
        WorkOrder AtMerger(ComponentId other) =>
            IndexIn(other) is var index && (index < 0 ? ~index : index) is > 0 and var count && other != id
                ? jobs.FactsOf(other).Changes[count - 1].After
                : WorkOrder.None;

        var timeline = new JobTimeline(events, AtMerger, []);
        var own = timeline.Changes.Where(change => change.Job == id);
        var changed = new Dictionary<ComponentId, RepairFacts> { [id] = jobs.FactsOf(id).WithOnly(own) };
        if (timeline.Changes.SingleOrDefault(change => change.Job != id) is not { } absorbing)
        {
            var stillWaits = jobs.OrderOf(merged.Into) is { IsReported: false, MergedInto: null };
            return stillWaits ? changed : null;
        }

        var place = IndexIn(absorbing.Job);
        if (place >= 0 || WithLateMerger(jobs, absorbing, ~place) is not { } original)
        {
            return null;
        }

        changed[absorbing.Job] = original;
        return changed;
    }

    /// <summary>
    /// Mergers only add, so a later one that was void stays so, and only the few others are applied again.
    /// </summary>
    /// <param name="place">Of the merger among the original's changes.</param>
    /// <returns>Null if it adds something, and other events than mergers follow it.</returns>
    private static RepairFacts? WithLateMerger(JobsState jobs, Change absorbing, int place)
    {
        var known = jobs.FactsOf(absorbing.Job);
        var facts = known;
        if (!absorbing.IsVoid)
        {
            facts = (known with { Changes = known.Changes.GetRange(0, place) }).With(absorbing);
            foreach (var later in known.Changes.Skip(place))
            {
                var merged = jobs.FactsOf(later.Cause.Job).Changes.Find(own => own.Cause == later.Cause);
                var isPlain = later is { Cause.Event: JobMerged, After.IsOpen: true }
                    && !jobs.FamilyOf(later.Job)!.Targets.Contains(later.Cause.Job);
                if (!isPlain || merged?.After.MergedInto is null)
                {
                    return null;
                }

                var order = facts.Order.Absorbing(merged.Before, later.Cause);
                facts = facts.With(later with { Before = facts.Order, After = order });
            }
        }

        var changedAt = new[] { known.Order.ChangedAt, absorbing.After.ChangedAt }.Max();
        return facts with { Order = facts.Order with { ChangedAt = changedAt } };
    }

    private static Dictionary<ComponentId, RepairFacts> FoldedAnew(JobsState jobs, JobFamily family) =>
        Folded(family.Members, jobs.FactsOf).Where(job => !job.Value.HasPastOf(jobs.FactsOf(job.Key))).ToDictionary();

    private static Dictionary<ComponentId, RepairFacts> Folded(
        IReadOnlyCollection<ComponentId> members,
        Func<ComponentId, RepairFacts> factsOf
    )
    {
        var facts = members.ToDictionary(id => id, factsOf);
        var changes = new JobTimeline(facts.Values.SelectMany(job => job.Events)).Changes.ToLookup(each => each.Job);
        return facts.ToDictionary(job => job.Key, job => job.Value.WithOnly(changes[job.Key]));
    }

    private static JobsState WithFamilyFounded(this JobsState jobs, ComponentId id)
    {
        var facts = jobs.FactsOf(id);
        if (facts.Family is not null)
        {
            return jobs;
        }

        var family = facts.Events.Aggregate(JobFamily.Empty.With(id, facts.Order), (known, each) => known.With(each));
        var member = facts.WithOnly(new JobTimeline(facts.Events).Changes) with { Family = id };
        return jobs.With(id, family).Noting(id, member);
    }

    private static JobsState WithFamiliesJoined(this JobsState jobs, ComponentId one, ComponentId other)
    {
        var larger = jobs.FactsOf(one).Family!.Value;
        var smaller = jobs.FactsOf(other).Family!.Value;
        if (larger == smaller)
        {
            return jobs;
        }

        if (jobs.Families[larger].Members.Count < jobs.Families[smaller].Members.Count)
        {
            return jobs.WithFamiliesJoined(other, one);
        }

        var joining = jobs.Families[smaller];
        var members = joining.Members.Select(id => KeyValuePair.Create(id, jobs.Facts[id] with { Family = larger }));
        return jobs with
        {
            Facts = jobs.Facts.SetItems(members),
            Families = jobs.Families.Remove(smaller).SetItem(larger, jobs.Families[larger].With(joining)),
        };
    }

    private static JobsState With(this JobsState jobs, ComponentId key, JobFamily family) =>
        jobs with
        {
            Families = jobs.Families.SetItem(key, family),
        };
}
