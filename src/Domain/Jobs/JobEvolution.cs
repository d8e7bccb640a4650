using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// What events do to a recovery's jobs, and to the sums and indexes that follow from them. It changes no crew.
/// </summary>
internal static class JobEvolution
{
    public static RecoveryState WithJobEvent(this RecoveryState state, JobEvent next)
    {
        var known = state.FactsOf(next.Job);
        var isLatest = known.Events.IsEmpty || known.Events[^1].CompareTo(next) <= 0;
        if (isLatest && known.Family is null && next.Event is not (JobMerged or JobReopened))
        {
            return state.WithFacts(
                next.Job,
                known with
                {
                    Events = known.Events.Add(next),
                    Order = known.Order.After(next),
                }
            );
        }

        var index = known.Events.BinarySearch(next);
        var events = known.Events.Insert(index < 0 ? ~index : index, next);
        state = state with { Facts = state.Facts.SetItem(next.Job, known with { Events = events }) };
        var family = next.Event is JobMerged merged
            ? new IdSet([.. state.FamilyOf(merged.Component), .. state.FamilyOf(merged.Into)])
            : known.Family;
        var members = family?.Ids ?? [next.Job];
        var timeline = new JobTimeline(members.SelectMany(id => state.FactsOf(id).Events));
        foreach (var id in members)
        {
            state = state.WithFacts(id, state.FactsOf(id) with { Family = family, Order = timeline[id] });
        }

        return state;
    }

    /// <summary>
    /// For a state that has no jobs yet: gives it these facts, and works out their orders from their events.
    /// </summary>
    public static RecoveryState WithAllFacts(this RecoveryState state, Dictionary<ComponentId, RepairFacts> facts)
    {
        var folded = facts.ToDictionary();
        foreach (
            var family in facts
                .Select(job => job.Value.Family ?? new IdSet([job.Key]))
                .DistinctBy(family => family.Ids[0])
        )
        {
            var timeline = new JobTimeline(family.Ids.SelectMany(id => facts[id].Events));
            foreach (var id in family.Ids)
            {
                folded[id] = facts[id] with { Order = timeline[id] };
            }
        }

        var jobs = folded.Select(job => job.Value.Order.OpenJob(job.Key, state.Case)).OfType<Job>().ToList();
        return state with
        {
            Facts = folded.ToImmutableDictionary(),
            Jobs = jobs.ToImmutableSortedDictionary(job => job.Id, job => job),
            TicketCustomers = folded.Values.Sum(known => Exact(known.Order.CustomersOfItsOwn)),
            TicketCustomersOut = jobs.Sum(job => Exact(job.Ticket?.Customers)),
            NestedTickets = [.. jobs.Where(IsNested).Select(job => job.Id)],
            SequencedJobs = [.. jobs.Where(IsSequenced).Select(job => job.Id)],
        };
    }

    public static RecoveryState WithFacts(this RecoveryState state, ComponentId id, RepairFacts facts)
    {
        var known = state.FactsOf(id);
        var before = state.Jobs.GetValueOrDefault(id);
        var job = facts.Order.OpenJob(id, state.Case);
        var periods = state.WorkPeriods;
        if (job is null && !periods.IsEmpty && periods.TryGetValue(id, out var done))
        {
            facts = state.Format == EntryFormat.One ? facts : facts with { WorkBeforeEnd = done };
            periods = periods.Remove(id);
        }
        else if (
            job is not null
            && facts.WorkBeforeEnd is [.., var last]
            && last.To > facts.Order.OpenedAt
            && !(facts.Order.EndedAt >= last.From)
        )
        {
            periods = periods.SetItem(id, facts.WorkBeforeEnd.AddRange(periods.GetValueOrDefault(id, [])));
            facts = facts with { WorkBeforeEnd = [] };
        }

        return state with
        {
            Facts = state.Facts.SetItem(id, facts),
            Jobs = job is null ? state.Jobs.Remove(id) : state.Jobs.SetItem(id, job),
            WorkPeriods = periods,
            TicketCustomers =
                state.TicketCustomers - Exact(known.Order.CustomersOfItsOwn) + Exact(facts.Order.CustomersOfItsOwn),
            TicketCustomersOut =
                state.TicketCustomersOut - Exact(before?.Ticket?.Customers) + Exact(job?.Ticket?.Customers),
            NestedTickets = IsNested(job) ? state.NestedTickets.Add(id) : state.NestedTickets.Remove(id),
            SequencedJobs = IsSequenced(job) ? state.SequencedJobs.Add(id) : state.SequencedJobs.Remove(id),
        };
    }

    public static RepairFacts FactsOf(this RecoveryState state, ComponentId id) =>
        state.Facts.GetValueOrDefault(id, RepairFacts.None);

    public static WorkOrder OrderOf(this RecoveryState state, ComponentId id) => state.FactsOf(id).Order;

    /// <summary>The job, and all others that an event about it can change.</summary>
    public static ImmutableArray<ComponentId> FamilyOf(this RecoveryState state, ComponentId id) =>
        state.FactsOf(id).Family?.Ids ?? [id];

    /// <summary>The job that an id stands for, once mergers have been followed.</summary>
    public static ComponentId OriginalOf(this RecoveryState state, ComponentId id)
    {
        while (state.OrderOf(id).MergedInto is { } into)
        {
            id = into;
        }

        return id;
    }

    /// <summary>A crew's or a dispatcher's word on a duplicate, as a word on its original.</summary>
    public static RecoveryEvent Redirected(this RecoveryState state, RecoveryEvent happened)
    {
        if (happened.JobNamed is not { } named || state.OriginalOf(named) is var id && id == named)
        {
            return happened;
        }

        return happened switch
        {
            RepairStarted e => e with { Component = id },
            RepairCompleted e => e with { Component = id },
            RepairBlocked e => e with { Component = id },
            AssignmentAccepted e => e with { Component = id },
            AssignmentDeclined e => e with { Component = id },
            AssignmentPinned e => e with { Component = id },
            _ => happened,
        };
    }

    private static bool IsNested(Job? job) => job is { Ticket: not null, Details.IsNested: true };

    private static bool IsSequenced(Job? job) => job?.Details.After is not null;

    public static decimal Exact(double? customers) => (decimal)Math.Round(customers ?? 0, 9);
}
