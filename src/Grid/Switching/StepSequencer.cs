namespace Recovery.Grid;

/// <summary>
/// Steps that only pay together, such as those that isolate a section and the one that then feeds it.
/// </summary>
/// <param name="Switches">In order. Each is moved from where it stands.</param>
/// <param name="IsCorrective">It ends a loop or a broken limit.</param>
internal sealed record StepGroup(int[] Switches, bool IsCorrective = false)
{
    /// <summary>The value of what it restores, over the time that it takes.</summary>
    public double GainPerHour { get; init; }
}

/// <summary>
/// Puts the moves from the present positions to others in an order in which each is safe. A section is parted from its
/// old supply before it gets a new one, and what restores the most for its time comes first.
/// </summary>
/// <param name="values">Of each node's power.</param>
/// <param name="hours">What moving each switch takes.</param>
internal sealed class StepSequencer(
    SectionGraph graph,
    StepChecker checker,
    Conditions conditions,
    double[] values,
    double[] hours
)
{
    /// <summary>Keeps the ratio finite for steps that take no time.</summary>
    private const double MinHours = 1e-3;

    /// <summary>It ends early if no safe order is found for the rest.</summary>
    public IEnumerable<StepGroup> GroupsTo(bool[] target)
    {
        var positions = conditions.IsOpen;
        while ((checker.IsSafe(positions) ? NextGroup(positions, target) : Correction(positions, target)) is { } group)
        {
            yield return group;
            positions = StepChecker.Moved(positions, group.Switches);
        }
    }

    /// <summary>
    /// One sequence from those of separate feeders, each in its own order. Corrections come first, and then what
    /// restores the most for its time.
    /// </summary>
    public static IEnumerable<StepGroup> Merge(IEnumerable<IEnumerable<StepGroup>> sequences)
    {
        var heads = sequences.Select(sequence => sequence.GetEnumerator()).Where(head => head.MoveNext()).ToList();
        while (heads.MaxBy(head => (head.Current.IsCorrective, head.Current.GainPerHour)) is { } best)
        {
            yield return best.Current;
            if (!best.MoveNext())
            {
                heads.Remove(best);
            }
        }
    }

    private StepGroup? Correction(bool[] positions, bool[] target)
    {
        var openings = Fewest(Openings(positions, target), few => checker.IsSafe(StepChecker.Moved(positions, few)));

        // Where no opening helps, closing the rest of a mesh may.
        var switches =
            openings is not null && AreSafe(positions, openings) ? openings : NextGroup(positions, target)?.Switches;
        return switches is null ? null : new StepGroup(switches, IsCorrective: true);
    }

    private StepGroup? NextGroup(bool[] positions, bool[] target)
    {
        var groups = Candidates(positions, target).OrderByDescending(group => group.GainPerHour).ToList();
        var openings = Openings(positions, target);

        // A feeder may first have to shed load that a later step gives to another.
        int[]? WithLoadShed(int[] switches, bool mayAwaitMesh) =>
            Fewest([.. openings.Except(switches)], shed => AreSafe(positions, [.. shed, .. switches], mayAwaitMesh))
                is { } needed
                ? [.. needed, .. switches]
                : null;

        StepGroup? First(Func<int[], int[]?> madeSafe) =>
            groups
                .Select(group => madeSafe(group.Switches) is { } safe ? group with { Switches = safe } : null)
                .FirstOrDefault(safe => safe is not null);

        return First(switches => InSafeOrder(positions, switches))
            ?? First(switches => WithLoadShed(switches, mayAwaitMesh: false))
            ?? (graph.Circuit.JudgedMesh.Any() ? First(switches => WithLoadShed(switches, mayAwaitMesh: true)) : null)
            ?? (groups.Count == 0 && openings.Length > 0 && AreSafe(positions, openings) ? new(openings) : null);
    }

    /// <summary>For each area that could get its final supply next: the openings round it, then its closing.</summary>
    private IEnumerable<StepGroup> Candidates(bool[] positions, bool[] target)
    {
        var isLive = checker.LiveWith(positions);
        var willBeLive = checker.LiveWith(target);
        var opened = StepChecker.Moved(positions, Openings(positions, target));
        var keepsSupply = checker.LiveWith(opened);
        var isSettled = isLive.Zip(keepsSupply, (now, later) => now && later).ToArray();
        foreach (var node in graph.Nodes)
        {
            var isClosing = positions[node] && !target[node];
            var isEntry = isClosing || (keepsSupply[node] && !isLive[node]);
            if (
                isEntry
                && (graph.Sources.Contains(node) || Array.Exists(graph.Neighbours[node], next => isSettled[next]))
            )
            {
                // An opening that interrupts somebody is left until last.
                var area = AreaFrom(node, opened, isSettled);
                var openings = area.Where(other => opened[other] && !positions[other])
                    .OrderBy(other => (isLive[other], other));
                int[] switches = isClosing ? [.. openings, node] : [.. openings];
                var fed = area.Where(other => willBeLive[other] && !isLive[other] && !opened[other]);
                if (switches.Length > 0)
                {
                    var time = MinHours + switches.Sum(each => hours[each]);
                    yield return new StepGroup(switches) { GainPerHour = fed.Sum(other => values[other]) / time };
                }
            }
        }
    }

    /// <summary>All that closed nodes join to one, with the open devices round it.</summary>
    private HashSet<int> AreaFrom(int entry, bool[] isOpen, bool[] isOutside)
    {
        var area = new HashSet<int> { entry };
        var frontier = new Stack<int>([entry]);
        while (frontier.TryPop(out var node))
        {
            foreach (var next in graph.Neighbours[node])
            {
                if (!isOutside[next] && area.Add(next) && !isOpen[next])
                {
                    frontier.Push(next);
                }
            }
        }

        return area;
    }

    private int[] Openings(bool[] positions, bool[] target) =>
        [.. graph.Devices.Where(node => target[node] && !positions[node])];

    /// <summary>
    /// An opening that shrinks a fault's zone gives power, so it may have to wait for those that bound what it feeds.
    /// </summary>
    /// <returns>Null if there is no such order.</returns>
    private int[]? InSafeOrder(bool[] positions, int[] switches)
    {
        var ordered = new List<int>();
        var left = switches.ToList();
        while (left.Count > 0)
        {
            var place = left.FindIndex(node =>
                (!positions[node] || left.Count == 1) && checker.Move(positions, node) is { AwaitsMesh: false }
            );
            if (place < 0)
            {
                return null;
            }

            positions = StepChecker.Moved(positions, left[place]);
            ordered.Add(left[place]);
            left.RemoveAt(place);
        }

        return [.. ordered];
    }

    private bool AreSafe(bool[] positions, int[] switches, bool mayAwaitMesh = false) =>
        switches
            .Index()
            .Select(step => checker.Move(StepChecker.Moved(positions, switches[..step.Index]), step.Item))
            .All(result => result is not null && (mayAwaitMesh || !result.AwaitsMesh));

    /// <summary>Some of the switches that suffice, of which none can be spared; null if not even all suffice.</summary>
    private static int[]? Fewest(int[] switches, Func<int[], bool> suffice)
    {
        if (!suffice(switches))
        {
            return null;
        }

        var kept = switches;
        foreach (var node in switches)
        {
            var others = Array.FindAll(kept, other => other != node);
            kept = suffice(others) ? others : kept;
        }

        return kept;
    }
}
