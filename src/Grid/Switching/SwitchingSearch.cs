namespace Recovery.Grid;

/// <summary>
/// Finds safe positions of the switches that are worth the most, by ruin and recreate. It isolates all damage and feeds
/// as much as the limits allow. Then, again and again, it opens a few switches at random and feeds anew what that has
/// cut off. That moves load between feeders, and trades one part of a section for another.
/// </summary>
/// <remarks>
/// While it searches, every operable switch in a dead area counts as open, and costs nothing unless it is next to a
/// fed one. One thread owns it, and its loop allocates nothing.
/// </remarks>
internal sealed class SwitchingSearch
{
    // The next two were chosen on random faults of the 33-bus feeder, other than those that are reported.
    private const int MaxCuts = 3;

    /// <summary>
    /// A round's result is built on if it falls short of the best by less than this share of a mean load.
    /// </summary>
    private const double Patience = 0.5;

    private const double Unsafe = double.NegativeInfinity;

    private readonly SectionGraph graph;
    private readonly SafetyRules rules;
    private readonly Energization ideal;
    private readonly Energization isolated;
    private readonly Random random = new(0);
    private readonly PickUpOrder pickUp;
    private readonly int[] operable;
    private readonly bool[] idealPositions;
    private readonly bool[] isOpen;
    private readonly bool[] isUsable;
    private readonly bool[] isReached;
    private readonly bool[] isLive;
    private readonly bool[] isTried;
    private readonly bool[] isInvolved;
    private readonly List<int> candidates;
    private SwitchingValues values = null!;
    private double score;
    private long lastStep;

    /// <param name="rules">Their conditions may change between searches, but not which switches are operable.</param>
    public SwitchingSearch(SectionGraph graph, SafetyRules rules)
    {
        this.graph = graph;
        this.rules = rules;
        var isOperable = rules.Conditions.IsOperable;
        operable = [.. graph.Devices.Where(node => isOperable[node])];
        bool[] endsZone = [.. graph.Nodes.Select(node => graph.EndsZone[node] || isOperable[node])];
        ideal = new Energization(graph, endsZone);
        isolated = new Energization(graph, endsZone);
        idealPositions = [.. graph.Nodes.Select(node => rules.Conditions.IsOpen[node] && !isOperable[node])];
        pickUp = new PickUpOrder(graph, random);
        isOpen = new bool[graph.Count];
        isUsable = new bool[graph.Count];
        isReached = new bool[graph.Count];
        isLive = new bool[graph.Count];
        isTried = new bool[graph.Count];
        isInvolved = new bool[graph.Count];
        candidates = new List<int>(graph.Count);
    }

    private Conditions Conditions => rules.Conditions;

    private bool IsSpent => rules.Steps > lastStep;

    /// <summary>What could have power if there were no limits. No positions feed more.</summary>
    public Energization TraceWithoutLimits(bool[] isDamaged) => ideal.Trace(idealPositions, isDamaged);

    /// <param name="seeds">Positions to begin from. Of two that lead equally far, the first is taken.</param>
    /// <param name="effort">When to stop.</param>
    /// <returns>Null if no positions are safe.</returns>
    public bool[]? Find(SwitchingValues weighed, IEnumerable<bool[]> seeds, SearchEffort effort)
    {
        values = weighed;
        lastStep = rules.Steps + effort.MaxSteps;
        var mostPower = TraceWithoutLimits(Conditions.IsDamaged).SumOverLive(values.OfPower);
        Array.ForEach(operable, node => isUsable[node] = !Conditions.IsDamaged[node]);
        if (BestOf(seeds) is not { } best)
        {
            return null;
        }

        var bestScore = ScoreOf(best);
        var isShort = rules.Supply.SumOverLive(values.OfPower) < mostPower * (1 - 1e-12);
        var tolerance = Patience * values.OfPower.Where(value => value > 0).DefaultIfEmpty().Average();
        var current = best.ToArray();
        for (var round = 0; round < (isShort ? effort.RoundsForPower : effort.RoundsForCost); round++)
        {
            current.CopyTo(isOpen, 0);
            if (IsSpent || !RuinAndRecreate())
            {
                break;
            }

            if (score > bestScore + 1e-9)
            {
                bestScore = score;
                isOpen.CopyTo(best, 0);
                isShort = rules.Trace(best).SumOverLive(values.OfPower) < mostPower * (1 - 1e-12);
            }

            if (score >= bestScore - (isShort ? tolerance * random.NextDouble() : 0))
            {
                isOpen.CopyTo(current, 0);
            }
        }

        return best;
    }

    /// <summary>The positions as they would really stand, without the moves that bring nothing.</summary>
    /// <param name="maxSteps">See <see cref="SafetyRules.Steps"/>.</param>
    public bool[] WithoutNeedlessMoves(bool[] found, long maxSteps)
    {
        lastStep = rules.Steps + maxSteps;
        var best = WithDeadAreasAsTheyAre(found);
        var bestScore = ScoreOf(best);
        for (var isBetter = true; isBetter;)
        {
            isBetter = false;
            foreach (var node in operable.Where(node => best[node] != Conditions.IsOpen[node] && !IsSpent))
            {
                best.CopyTo(isOpen, 0);
                isOpen[node] = Conditions.IsOpen[node];
                var without = WithDeadAreasAsTheyAre(isOpen);
                if (ScoreOf(without) is var other && other >= bestScore)
                {
                    best = without;
                    bestScore = other;
                    isBetter = true;
                }
            }
        }

        return best;
    }

    /// <returns>Negative infinity for positions that are not safe.</returns>
    public double ScoreOf(bool[] positions)
    {
        if (!rules.Allow(positions))
        {
            return Unsafe;
        }

        var sum = 0.0;
        foreach (var node in rules.Supply.Live)
        {
            sum += values.OfPower[node];
            sum -= Conditions.IsOpen[node] ? values.CostOfMoving[node] : 0;
            sum -= rules.IsSwitchedIn[node] && rules.WasLive[node] ? values.CostOfTransfer[node] : 0;
        }

        foreach (var node in rules.Supply.Boundary)
        {
            sum -= Conditions.IsOpen[node] ? 0 : values.CostOfMoving[node];
        }

        return sum;
    }

    private bool[]? BestOf(IEnumerable<bool[]> seeds)
    {
        bool[]? best = null;
        var bestScore = Unsafe;
        foreach (var seed in seeds)
        {
            Begin(seed);
            Feed(prefersClosed: true);
            if (score > bestScore + 1e-9)
            {
                best = [.. isOpen];
                bestScore = score;
            }
        }

        return best;
    }

    /// <summary>
    /// Keeps what would have power in the seed if all damage were isolated, or nothing if that is not safe.
    /// </summary>
    private void Begin(bool[] seed)
    {
        Conditions.IsOpen.CopyTo(isOpen, 0);
        Array.ForEach(operable, node => isOpen[node] = seed[node]);
        var live = isolated.Trace(isOpen, Conditions.IsDamaged).IsLive;
        bool IsFault(int node) => !live[node] && !isOpen[node] && !graph.IsFuse[node] && !Conditions.IsOperable[node];
        foreach (var node in operable)
        {
            isTried[node] = !live[node] || Array.Exists(graph.Neighbours[node], IsFault);
        }

        Array.ForEach(operable, node => isOpen[node] = isTried[node]);
        Settle();
        if (score == Unsafe)
        {
            Array.ForEach(operable, node => isOpen[node] = true);
            Settle();
        }
    }

    /// <returns>False if there is nothing to try.</returns>
    private bool RuinAndRecreate()
    {
        FindClosedSwitchesInvolved();
        if (candidates.Count == 0)
        {
            return false;
        }

        for (var cuts = 1 + random.Next(MaxCuts); cuts > 0; cuts--)
        {
            var cut = candidates[random.Next(candidates.Count)];
            isOpen[cut] = true;
            isUsable[cut] = false;
        }

        // The switches that were cut come last, or most rounds would only put back what was there.
        var prefersClosed = random.Next(2) == 0;
        Settle();
        Feed(prefersClosed);
        foreach (var node in operable)
        {
            isTried[node] = isUsable[node] && isTried[node];
            isUsable[node] = !Conditions.IsDamaged[node];
        }

        FeedFromUntried(prefersClosed);
        return true;
    }

    /// <summary>Those of the feeders that have a switch moved, or that end where more could be fed.</summary>
    private void FindClosedSwitchesInvolved()
    {
        var supply = rules.Trace(isOpen);
        Array.Clear(isInvolved);
        foreach (var node in operable)
        {
            var isMoved = isOpen[node] != Conditions.IsOpen[node];
            var couldFeed = false;
            foreach (var next in graph.Neighbours[node])
            {
                couldFeed |= ideal.IsLive[next] && !supply.IsLive[next] && !isOpen[next];
            }

            foreach (var next in graph.Neighbours[node])
            {
                isInvolved[supply.Sources[next]] |= supply.IsLive[next] && (isMoved || couldFeed);
            }
        }

        candidates.Clear();
        foreach (var node in operable)
        {
            if (supply.IsLive[node] && isInvolved[supply.Sources[node]])
            {
                candidates.Add(node);
            }
        }
    }

    private void Feed(bool prefersClosed)
    {
        Array.Clear(isTried);
        FeedFromUntried(prefersClosed);
    }

    private void FeedFromUntried(bool prefersClosed)
    {
        while (score != Unsafe && !IsSpent && NextFeedPoint(prefersClosed) is not Circuit.None and var point)
        {
            isTried[point] = true;
            pickUp.Find(point, isReached, isUsable, rules, prefersClosed);
            if (pickUp.Count > 0)
            {
                CloseAsManyAsPay();
            }
        }
    }

    /// <summary>An open switch with power on one side only and no fault next to it, drawn at random.</summary>
    private int NextFeedPoint(bool prefersClosed)
    {
        var chosen = Circuit.None;
        var lowestDraw = double.PositiveInfinity;
        foreach (var node in operable)
        {
            if (isOpen[node] && isUsable[node] && !isTried[node] && IsFeedPoint(node))
            {
                var draw = random.NextDouble() + (prefersClosed && Conditions.IsOpen[node] ? 1 : 0);
                chosen = draw < lowestDraw ? node : chosen;
                lowestDraw = Math.Min(draw, lowestDraw);
            }
        }

        return chosen;
    }

    private bool IsFeedPoint(int node)
    {
        var reached = 0;
        var live = 0;
        var faulted = 0;
        foreach (var next in graph.Neighbours[node])
        {
            reached += isReached[next] ? 1 : 0;
            live += isLive[next] ? 1 : 0;
            faulted += ideal.IsLive[next] || isOpen[next] || graph.IsFuse[next] ? 0 : 1;
        }

        var feeds = graph.Circuit.Elements[graph.ElementOf(node)].IsSource ? 0 : 1;
        return reached == feeds && live == feeds && faulted == 0;
    }

    /// <summary>More load is never safer, so the most that can be fed is found by bisection.</summary>
    private void CloseAsManyAsPay()
    {
        var safe = 0;
        var tooMany = pickUp.Count + 1;
        var bestCount = 0;
        while (safe + 1 < tooMany)
        {
            // Mostly it is none or all, so those are tried first.
            var count = safe == 0 ? 1 : (safe + tooMany) / 2;
            count = safe == 1 && tooMany > pickUp.Count ? pickUp.Count : count;
            CloseFirst(count);
            var other = ScoreOf(isOpen);
            safe = other == Unsafe ? safe : count;
            tooMany = other == Unsafe ? count : tooMany;
            if (other > score)
            {
                score = other;
                bestCount = count;
                KeepSupply();
            }
        }

        CloseFirst(bestCount);
        if (bestCount == safe && safe < pickUp.Count)
        {
            isTried[pickUp[safe]] = true;
        }
    }

    private void CloseFirst(int count)
    {
        for (var place = 0; place < pickUp.Count; place++)
        {
            isOpen[pickUp[place]] = place >= count;
        }
    }

    /// <summary>Scores the positions, and opens the switches that have been cut off.</summary>
    private void Settle()
    {
        score = ScoreOf(isOpen);
        KeepSupply();
        foreach (var node in operable)
        {
            isOpen[node] |= !isReached[node];
        }
    }

    private void KeepSupply()
    {
        rules.Supply.IsReached.CopyTo(isReached, 0);
        rules.Supply.IsLive.CopyTo(isLive, 0);
    }

    private bool[] WithDeadAreasAsTheyAre(bool[] positions)
    {
        var supply = rules.Trace(positions);
        var real = graph.Nodes.Select(node => Conditions.IsOpen[node] && !supply.IsReached[node]).ToArray();
        foreach (var node in supply.Boundary)
        {
            real[node] = true;
        }

        return real;
    }
}

/// <param name="RoundsForPower">While limits or costs keep some node dark that could have power.</param>
/// <param name="RoundsForCost">Once only the number of operations can be bettered.</param>
/// <param name="MaxSteps">Ends the search sooner in a large network. See <see cref="SafetyRules.Steps"/>.</param>
internal readonly record struct SearchEffort(int RoundsForPower, int RoundsForCost, long MaxSteps);
