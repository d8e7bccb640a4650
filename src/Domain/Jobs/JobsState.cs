using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>All that has been said of a recovery's jobs, with the sums and indexes that follow from it.</summary>
internal sealed record JobsState
{
    public static JobsState None { get; } = new();

    public ImmutableDictionary<ComponentId, RepairFacts> Facts { get; init; } = [];

    [JsonIgnore]
    public ImmutableSortedDictionary<ComponentId, Job> Open { get; init; } =
        ImmutableSortedDictionary<ComponentId, Job>.Empty;

    /// <summary>Work on open jobs by crews that have since left them.</summary>
    public ImmutableDictionary<ComponentId, ImmutableList<WorkPeriod>> WorkPeriods { get; init; } = [];

    /// <summary>Each under the id of one of its members.</summary>
    [JsonIgnore]
    public ImmutableDictionary<ComponentId, JobFamily> Families { get; init; } = [];

    /// <summary>Every id that a link has ever named. No other can be in a circle, unless it has duplicates.</summary>
    [JsonIgnore]
    public ImmutableHashSet<ComponentId> Linked { get; private init; } = [];

    /// <summary>The open tickets that have a <c>parent</c> or an <c>at</c>.</summary>
    public ImmutableSortedSet<ComponentId> Nested { get; private init; } = [];

    /// <summary>The open jobs that have an <c>after</c>.</summary>
    public ImmutableSortedSet<ComponentId> Sequenced { get; private init; } = [];

    /// <summary>The open jobs that are no tickets.</summary>
    public ImmutableSortedSet<ComponentId> Damaged { get; private init; } = [];

    /// <summary>The open jobs that are urgent, or name a hazard.</summary>
    public ImmutableSortedSet<ComponentId> Dangerous { get; private init; } = [];

    /// <summary>The open jobs that wait for a time, with the first that each waits for.</summary>
    [JsonIgnore]
    public ImmutableSortedSet<(DateTimeOffset End, ComponentId Job)> Waiting { get; private init; } = [];

    [JsonIgnore]
    public DateTimeOffset? NextWaitEnd => Waiting.IsEmpty ? null : Waiting.Min.End;

    // Running sums are decimal, so that they return to exactly zero whatever the order.
    public decimal TicketCustomers { get; init; }

    public decimal TicketCustomersOut { get; private init; }

    public static JobsState Of(Case opening, EntryFormat format) =>
        opening.Damage.Aggregate(None, (jobs, damage) => jobs.After(JobEvent.Of(damage), opening, format));

    /// <summary>Works out the jobs from the events in these facts.</summary>
    public static JobsState Of(Dictionary<ComponentId, RepairFacts> facts, Case opening)
    {
        var folded = facts.ToDictionary();
        var families = FamilyEvolution.FoldFamilies(folded);
        foreach (var (id, known) in facts.Where(job => folded[job.Key].Family is null))
        {
            folded[id] = known with { Order = new JobTimeline(known.Events)[id] };
        }

        var jobs = folded.Select(job => job.Value.Order.OpenJob(job.Key, opening)).OfType<Job>().ToList();
        return new JobsState
        {
            Facts = folded.ToImmutableDictionary(),
            Families = families,
            Linked = [.. facts.Values.SelectMany(known => known.Events).SelectMany(LinkedBy)],
            Open = jobs.ToImmutableSortedDictionary(job => job.Id, job => job),
            TicketCustomers = folded.Values.Sum(known => Exact(known.Order.CustomersOfItsOwn)),
            TicketCustomersOut = jobs.Sum(job => Exact(job.Ticket?.Customers)),
            Nested = [.. jobs.Where(IsNested).Select(job => job.Id)],
            Sequenced = [.. jobs.Where(IsSequenced).Select(job => job.Id)],
            Damaged = [.. jobs.Where(IsDamage).Select(job => job.Id)],
            Dangerous = [.. jobs.Where(IsDangerous).Select(job => job.Id)],
            Waiting = [.. jobs.SelectMany(WaitOf)],
        };
    }

    public static decimal Exact(double? customers) => (decimal)Math.Round(customers ?? 0, 9);

    /// <param name="opening">The case as the entry has left it.</param>
    public JobsState Evolve(Entry entry, Case opening) =>
        entry.Event switch
        {
            RecoveryAmended => In(opening),
            { Job: not null } => After(JobEvent.Of(entry), opening, entry.Format),
            _ => this,
        };

    /// <summary>The open jobs take their usual hours, skills and places from the case.</summary>
    public JobsState In(Case amended)
    {
        var open = Open.Keys.ToImmutableSortedDictionary(id => id, id => OrderOf(id).OpenJob(id, amended)!);
        return this with { Open = open, Waiting = [.. open.Values.SelectMany(WaitOf)] };
    }

    /// <summary>Without the waits that end by then. Each event about a job gives it all its waits anew.</summary>
    public JobsState At(DateTimeOffset now, Case opening)
    {
        var over = Waiting.TakeWhile(wait => wait.End <= now).ToList();
        var jobs = over.ConvertAll(wait => OrderOf(wait.Job).OpenJob(wait.Job, opening, now)!);
        return over.Count == 0
            ? this
            : this with
            {
                Open = Open.SetItems(jobs.Select(job => KeyValuePair.Create(job.Id, job))),
                Waiting = Waiting.Except(over).Union(jobs.SelectMany(WaitOf)),
            };
    }

    public RepairFacts FactsOf(ComponentId id) => Facts.TryGetValue(id, out var facts) ? facts : RepairFacts.None;

    public WorkOrder OrderOf(ComponentId id) => FactsOf(id).Order;

    /// <summary>Null for a job that no merger names.</summary>
    public JobFamily? FamilyOf(ComponentId id) => FactsOf(id).Family is { } key ? Families[key] : null;

    /// <summary>The job that an id stands for, once mergers have been followed.</summary>
    public ComponentId OriginalOf(ComponentId id)
    {
        while (OrderOf(id).MergedInto is { } into)
        {
            id = FamilyOf(id)?.Originals is [var only] ? only : into;
        }

        return id;
    }

    /// <summary>For facts whose order is as it was, so that no job, sum or index changes.</summary>
    public JobsState Noting(ComponentId id, RepairFacts facts) => this with { Facts = Facts.SetItem(id, facts) };

    /// <summary>With the job, the sums and the indexes that follow from these facts.</summary>
    public JobsState With(ComponentId id, RepairFacts facts, Case opening, EntryFormat format)
    {
        var known = FactsOf(id);
        var before = Open.GetValueOrDefault(id);
        var job = facts.Order.OpenJob(id, opening);
        var periods = WorkPeriods;
        if (job is null && !periods.IsEmpty && periods.TryGetValue(id, out var done))
        {
            facts = format.KeepsWorkOfEndedJobs ? facts with { WorkBeforeEnd = done } : facts;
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

        return this with
        {
            Facts = Facts.SetItem(id, facts),
            Open = job is null ? Open.Remove(id) : Open.SetItem(id, job),
            WorkPeriods = periods,
            TicketCustomers =
                TicketCustomers - Exact(known.Order.CustomersOfItsOwn) + Exact(facts.Order.CustomersOfItsOwn),
            TicketCustomersOut = TicketCustomersOut - Exact(before?.Ticket?.Customers) + Exact(job?.Ticket?.Customers),
            Nested = Updated(Nested, id, IsNested(before), IsNested(job)),
            Sequenced = Updated(Sequenced, id, IsSequenced(before), IsSequenced(job)),
            Damaged = Updated(Damaged, id, IsDamage(before), IsDamage(job)),
            Dangerous = Updated(Dangerous, id, IsDangerous(before), IsDangerous(job)),
            Waiting = (before?.WaitsUntil ?? job?.WaitsUntil) is null
                ? Waiting
                : Waiting.Except(WaitOf(before)).Union(WaitOf(job)),
        };
    }

    /// <summary>With the time that a crew has spent at a job that it has now left.</summary>
    public JobsState WithWorkDone(ComponentId job, IEnumerable<WorkPeriod> periods, EntryFormat format)
    {
        var done = periods.Where(period => period.To > period.From).ToList();
        if (done.Count == 0)
        {
            return this;
        }

        if (Open.ContainsKey(job))
        {
            var all = WorkPeriods.GetValueOrDefault(job, []).AddRange(done);
            return this with { WorkPeriods = WorkPeriods.SetItem(job, all) };
        }

        var facts = FactsOf(job);
        return format.KeepsWorkOfEndedJobs
            ? Noting(job, facts with { WorkBeforeEnd = facts.WorkBeforeEnd.AddRange(done) })
            : this;
    }

    private JobsState After(JobEvent next, Case opening, EntryFormat format)
    {
        var linked = Linked.Union(LinkedBy(next));
        var jobs = linked == Linked ? this : this with { Linked = linked };
        var known = FactsOf(next.Job);
        if (known.Family is not null || next.Event is JobMerged)
        {
            return jobs.WithFamilyEvent(next, opening, format);
        }

        var facts = known.With(next);
        var isLatest = ReferenceEquals(facts.Events[^1], next) && next.Event is not JobReopened;
        var order = isLatest ? known.Order.After(next) : new JobTimeline(facts.Events)[next.Job];
        return jobs.With(next.Job, facts with { Order = order }, opening, format);
    }

    private static (DateTimeOffset, ComponentId)[] WaitOf(Job? job) =>
        job?.WaitsUntil is { } last ? [(new[] { job.NotBefore, job.BlockedUntil }.Min() ?? last, job.Id)] : [];

    private static bool IsNested(Job? job) => job is { Ticket: not null, Details.IsNested: true };

    /// <summary>For a planning state. See <see cref="PlanningTask"/>.</summary>
    public JobsState WithPlanningTasks(List<Job> tasks) =>
        this with
        {
            Open = Open.AddRange(tasks.Select(task => KeyValuePair.Create(task.Id, task))),
            Sequenced = Sequenced.Union(tasks.Where(IsSequenced).Select(task => task.Id)),
        };

    private static bool IsSequenced(Job? job) => job?.Details.After is not null;

    private static bool IsDamage(Job? job) => job is { Ticket: null };

    private static bool IsDangerous(Job? job) => job is { Urgent: true } or { Details.Hazard: not null };

    private static IEnumerable<ComponentId> LinkedBy(JobEvent next) =>
        next.Event.FieldsGiven?.Details is { } details && details != JobDetails.None ? details.Linked : [];

    private static ImmutableSortedSet<ComponentId> Updated(
        ImmutableSortedSet<ComponentId> index,
        ComponentId id,
        bool wasIn,
        bool isIn
    ) =>
        (wasIn, isIn) switch
        {
            (false, true) => index.Add(id),
            (true, false) => index.Remove(id),
            _ => index,
        };
}
