namespace Recovery.Domain;

/// <summary>
/// Which open jobs wait for which. A link follows mergers, and counts only while the job that it names is open. Of the
/// links in a circle the latest is ignored.
/// </summary>
internal sealed class JobSequence
{
    private readonly Dictionary<ComponentId, List<ComponentId>> prerequisites = [];

    public JobSequence(RecoveryState state)
    {
        foreach (var id in state.JobsState.Sequenced)
        {
            prerequisites[id] = [.. OpenPrerequisites(state, id)];
        }

        InOrder = Sorted();
        if (InOrder.Count < prerequisites.Count)
        {
            BreakCircles(state, [.. prerequisites.Keys.Except(InOrder)]);
            InOrder = Sorted();
        }

        InOrder.RemoveAll(id => prerequisites[id].Count == 0);
    }

    /// <summary>The jobs that wait, each after all that it waits for.</summary>
    public List<ComponentId> InOrder { get; }

    /// <summary>The links that are ignored.</summary>
    public List<(ComponentId Job, ComponentId After)> Circular { get; } = [];

    /// <summary>The open jobs that a job names, circles included.</summary>
    public static IEnumerable<ComponentId> OpenPrerequisites(RecoveryState state, ComponentId id) =>
        (
            from named in state.Jobs[id].Details.After?.Ids ?? []
            let original = state.OriginalOf(named)
            // A job that waited for its own duplicate has nothing left to wait for.
            where state.Jobs.ContainsKey(original) && (original != id || named == id)
            select original
        ).Distinct();

    /// <summary>A job, and each that one can get to from there by following links.</summary>
    public static IEnumerable<ComponentId> Reached(
        ComponentId from,
        Func<ComponentId, IEnumerable<ComponentId>> linksOf
    )
    {
        var seen = new HashSet<ComponentId> { from };
        var frontier = new Stack<ComponentId>([from]);
        while (frontier.TryPop(out var id))
        {
            yield return id;
            foreach (var next in linksOf(id).Where(seen.Add))
            {
                frontier.Push(next);
            }
        }
    }

    public IReadOnlyList<ComponentId> PrerequisitesOf(ComponentId id) =>
        prerequisites.TryGetValue(id, out var jobs) ? jobs : Array.Empty<ComponentId>();

    public bool Waits(ComponentId id) => PrerequisitesOf(id).Count > 0;

    /// <summary>Kahn's sort. It leaves out the jobs that are in a circle, or behind one.</summary>
    private List<ComponentId> Sorted()
    {
        var links = prerequisites
            .SelectMany(job =>
                job.Value.Where(prerequisites.ContainsKey).Select(first => (First: first, Then: job.Key))
            )
            .ToList();
        var followers = links.ToLookup(link => link.First, link => link.Then);
        var unsorted = links.CountBy(link => link.Then).ToDictionary();
        var sorted = prerequisites.Keys.Where(id => !unsorted.ContainsKey(id)).ToList();
        for (var index = 0; index < sorted.Count; index++)
        {
            foreach (var follower in followers[sorted[index]])
            {
                unsorted[follower]--;
                if (unsorted[follower] == 0)
                {
                    sorted.Add(follower);
                }
            }
        }

        return sorted;
    }

    private void BreakCircles(RecoveryState state, List<ComponentId> entangled)
    {
        var links = entangled
            .OrderBy(id => state.OrderOf(id).AfterGivenAt)
            .SelectMany(id => prerequisites[id].Select(first => (Job: id, After: first)))
            .ToList();
        entangled.ForEach(id => prerequisites[id] = []);
        var awaited = new HashSet<ComponentId>();
        foreach (var link in links)
        {
            awaited.Add(link.After);
            if (awaited.Contains(link.Job) && Reached(link.After, PrerequisitesOf).Contains(link.Job))
            {
                Circular.Add(link);
            }
            else
            {
                prerequisites[link.Job].Add(link.After);
            }
        }
    }
}
