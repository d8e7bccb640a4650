namespace Recovery.Domain;

/// <summary>
/// A fast <see cref="RecoveryState.CountCustomersOut"/> for a run of states that each differ from the last in one job.
/// Tickets can have customers in common only if links join them, so only that job's group is looked at again.
/// </summary>
internal sealed class OutageCounter(Network network)
{
    private readonly HashSet<(ComponentId Job, ComponentId Named)> links = [];

    /// <summary>For each id, all that links have ever joined it with. Members of one group share one list.</summary>
    private readonly Dictionary<ComponentId, List<ComponentId>> groups = [];
    private readonly HashSet<int> namedComponents = [];
    private readonly Dictionary<List<ComponentId>, Overlap> overlaps = [];
    private readonly HashSet<ComponentId> changed = [];
    private bool followsLastState;

    /// <summary>Must be told of each event before it counts a state that holds it.</summary>
    public void NoteLinksOf(RecoveryEvent happened)
    {
        var details = happened.FieldsGiven?.Details;
        foreach (var named in (ReadOnlySpan<ComponentId?>)[details?.Parent, details?.At, (happened as JobMerged)?.Into])
        {
            if (named is { } id)
            {
                Link(happened.Job!.Value, id);
            }
        }
    }

    /// <summary>A counter with the same links, for an amended network.</summary>
    public OutageCounter For(Network amended)
    {
        var counter = new OutageCounter(amended);
        foreach (var (job, named) in links)
        {
            counter.Link(job, named);
        }

        return counter;
    }

    /// <summary>The next state may differ from the last in any way.</summary>
    public void Restart() => followsLastState = false;

    /// <param name="job">The job in which the state differs from the last one; null if it differs in none.</param>
    public double Count(RecoveryState state, ComponentId? job)
    {
        if (!followsLastState)
        {
            overlaps.Clear();
            changed.UnionWith(state.NestedTickets);
            followsLastState = true;
        }

        if (job is { } id && groups.ContainsKey(id))
        {
            changed.Add(id);
        }

        foreach (var group in changed.Select(GroupOf).Distinct())
        {
            FindOverlap(state, group);
        }

        changed.Clear();
        var energized = state.Energized();
        var count = state.SumOfOutages(energized);
        foreach (var overlap in overlaps.Values)
        {
            count -= overlap.Given(energized);
        }

        return count;
    }

    private void FindOverlap(RecoveryState state, List<ComponentId> group)
    {
        var nested =
            group.Count < state.NestedTickets.Count
                ? group.FindAll(state.NestedTickets.Contains)
                : [.. state.NestedTickets.Where(id => groups.GetValueOrDefault(id) == group)];
        overlaps.Remove(group);
        if (nested.Count > 0)
        {
            overlaps[group] = new TicketNesting(state, nested).FindOverlap();
        }
    }

    private void Link(ComponentId job, ComponentId named)
    {
        if (!links.Add((job, named)))
        {
            return;
        }

        Join(job, named);

        // A ticket at a component shares its customers with the tickets further down the feeder.
        if (network.Find(named) is not null && namedComponents.Add(network.IndexOf(named)))
        {
            foreach (var index in network.Feeders.AtAndBehind(network.IndexOf(named)))
            {
                Join(named, network.Components[index].Id);
            }
        }
    }

    private void Join(ComponentId one, ComponentId other)
    {
        var larger = GroupOf(one).Count >= GroupOf(other).Count ? groups[one] : groups[other];
        var smaller = larger == groups[one] ? groups[other] : groups[one];
        if (smaller != larger)
        {
            larger.AddRange(smaller);
            smaller.ForEach(id => groups[id] = larger);
            overlaps.Remove(smaller);
            changed.Add(one);
        }
    }

    private List<ComponentId> GroupOf(ComponentId id)
    {
        if (!groups.TryGetValue(id, out var group))
        {
            group = [id];
            groups[id] = group;
        }

        return group;
    }
}
