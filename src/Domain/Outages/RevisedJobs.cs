namespace Recovery.Domain;

/// <summary>
/// The jobs whose past a later event has changed, each with its <see cref="RevisedJobHistory"/>. Most jobs are not
/// among them, and cost nothing here.
/// </summary>
internal sealed class RevisedJobs(Case opening)
{
    private readonly Dictionary<ComponentId, Family> families = [];
    private readonly HashSet<Family> changed = [];

    /// <summary>For each id that is named as a parent, the earliest event of any ticket behind it.</summary>
    private readonly Dictionary<ComponentId, DateTimeOffset> linkedFrom = [];

    /// <summary>The earliest event of the jobs that have been revised for the first time.</summary>
    private DateTimeOffset earliestReplaced = DateTimeOffset.MaxValue;

    /// <summary>The events of the other jobs. It is made when the first job is revised.</summary>
    private Dictionary<ComponentId, List<JobEvent>>? plainEvents;

    public bool Contains(ComponentId job) => families.ContainsKey(job);

    /// <param name="earlier">Every entry that was added before.</param>
    /// <returns>Is the entry about a revised job?</returns>
    public bool Add(Entry entry, IEnumerable<Entry> earlier)
    {
        var job = entry.Event.Job!.Value;
        if (!Contains(job) && !(entry.Format.RevisesPast && RevisedJobHistory.Revises(entry.Event)))
        {
            plainEvents?.TryAdd(job, []);
            plainEvents?[job].Add(JobEvent.Of(entry));
            return false;
        }

        plainEvents ??= opening
            .Damage.Select(JobEvent.Of)
            .Concat(earlier.Where(known => known.Event.Job is not null).Select(JobEvent.Of))
            .GroupBy(known => known.Job)
            .ToDictionary(events => events.Key, events => events.ToList());
        var family = FamilyOf(job);
        family.Events.Add(JobEvent.Of(entry));
        if (entry.Event is JobMerged merged && FamilyOf(merged.Into) is var other && other != family)
        {
            family = family.Events.Count < other.Events.Count ? Join(other, family) : Join(family, other);
        }

        changed.Add(family);
        return true;
    }

    /// <summary>What has changed since the last call.</summary>
    /// <returns>
    /// The states that no longer hold, those that now do, and the earliest time that either concerns.
    /// </returns>
    public (HashSet<RevisedJobState> Removed, List<RevisedJobState> Added, DateTimeOffset From) TakeChanges()
    {
        PassTimesToParents();
        var removed = new HashSet<RevisedJobState>(ReferenceEqualityComparer.Instance);
        var added = new List<RevisedJobState>();
        foreach (var family in changed)
        {
            var states = RevisedJobHistory.StatesOf(family.Events, LinkedFrom(family));
            var same = family.States.Zip(states).TakeWhile(pair => CountsTheSame(pair.First, pair.Second)).Count();
            removed.UnionWith(family.States.Skip(same).Concat(family.Obsolete));
            added.AddRange(states.Skip(same));
            family.States = [.. family.States.Take(same), .. states.Skip(same)];
            family.Obsolete.Clear();
        }

        var from = removed.Concat(added).Select(state => state.Time).Append(earliestReplaced).Min();
        changed.Clear();
        earliestReplaced = DateTimeOffset.MaxValue;
        return (removed, added, from);
    }

    /// <summary>A ticket may be out before its parent is reported, and lies behind what that one lies behind.</summary>
    private void PassTimesToParents()
    {
        // The earliest goes first, so that no time is passed up a chain only for an earlier one to follow.
        var pending = new PriorityQueue<Family, DateTimeOffset>(changed.Select(family => (family, Earliest(family))));
        var done = new HashSet<Family>();
        while (pending.TryDequeue(out var family, out var from))
        {
            if (!done.Add(family))
            {
                continue;
            }

            var parents = family.Events.Select(known => known.Event.FieldsGiven?.Details.Parent).OfType<ComponentId>();
            foreach (
                var parent in parents.Where(id => from < linkedFrom.GetValueOrDefault(id, DateTimeOffset.MaxValue))
            )
            {
                linkedFrom[parent] = from;
                if (families.TryGetValue(parent, out var above))
                {
                    changed.Add(above);
                    pending.Enqueue(above, from);
                }
            }
        }
    }

    private DateTimeOffset Earliest(Family family) =>
        family.Events.Select(known => known.Stamp.Time).Append(LinkedFrom(family)).Min();

    private DateTimeOffset LinkedFrom(Family family) =>
        family.Jobs.Min(job => linkedFrom.GetValueOrDefault(job, DateTimeOffset.MaxValue));

    private static bool CountsTheSame(RevisedJobState one, RevisedJobState other)
    {
        static object Essence(RevisedJobState state) =>
            (
                state.Time,
                state.Job,
                state.Order.IsOpen,
                state.Order.MergedInto,
                state.Order.NestingGivenAt,
                state.Order.Fields
            );
        return Essence(one).Equals(Essence(other));
    }

    private Family FamilyOf(ComponentId job)
    {
        if (!families.TryGetValue(job, out var family))
        {
            plainEvents!.Remove(job, out var events);
            family = new Family([job], events ?? []);
            families[job] = family;
            earliestReplaced = family.Events.Select(known => known.Stamp.Time).Append(earliestReplaced).Min();
        }

        return family;
    }

    private Family Join(Family family, Family other)
    {
        family.Jobs.AddRange(other.Jobs);
        family.Events.AddRange(other.Events);
        family.Obsolete.AddRange(other.States.Concat(other.Obsolete));
        other.Jobs.ForEach(job => families[job] = family);
        changed.Remove(other);
        return family;
    }

    private sealed class Family(List<ComponentId> jobs, List<JobEvent> events)
    {
        public List<ComponentId> Jobs => jobs;

        public List<JobEvent> Events => events;

        public List<RevisedJobState> States { get; set; } = [];

        /// <summary>The states of families that have since been joined to this one.</summary>
        public List<RevisedJobState> Obsolete { get; } = [];
    }
}
