using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Rollout;

/// <summary>How a policy plans switching.</summary>
internal enum SwitchingMode
{
    /// <summary>It proposes nothing, and ranks repairs on the zones as they are.</summary>
    None,

    /// <summary>
    /// It feeds what it can with no search, and ranks repairs as if it did not. Benchmarks compare with it.
    /// </summary>
    Greedy,

    /// <summary>It searches the steps, and ranks repairs given the switching that is to come.</summary>
    GivenSwitching,

    /// <summary>It also searches the order of repairs together with that switching.</summary>
    Joint,
}

/// <summary>The steps to take now, and what each repair would restore with them and with later ones.</summary>
/// <param name="Steps">Null where the network has no switch.</param>
internal sealed record SwitchingDecision(IReadOnlyList<ProposedStep>? Steps, SupplyForest Supply)
{
    /// <summary>More damaged nodes than this are split into so many batches, since each stage takes a search.</summary>
    private const int MaxBatches = 24;

    // Rounds were chosen on random faults of the 33-bus feeder, other than those that are reported. The steps keep a
    // decision on a feeder of 10,000 components within a second.
    private static readonly SearchEffort EffortNow = new(RoundsForPower: 300, RoundsForCost: 40, MaxSteps: 10_000_000);
    private static readonly SearchEffort EffortLater = new(RoundsForPower: 30, RoundsForCost: 0, MaxSteps: 400_000);

    /// <summary>Those that are to follow once crews are clear, or other hazards have ended.</summary>
    public IReadOnlyList<ProposedStep> Held { get; private init; } = [];

    /// <summary>The best of all orders of the repairs, at their expected hours; null unless all were tried.</summary>
    public IReadOnlyList<ComponentId>? BestOrder { get; private init; }

    /// <summary>The devices of the zones that stay dark until they are patrolled.</summary>
    public HashSet<ComponentId> AwaitedPatrols =>
        [
            .. from hazard in Supply.Grid.Hazards
            where hazard.Kind == HazardKind.UnexplainedTrip
                || (hazard.Kind == HazardKind.HiddenDamage && hazard.Components.Any(IsFedByStep))
            select hazard.Subject,
            .. from step in Steps is [_, ..] ? new StepTracer(Supply.Grid).Trace(Steps, out _) : []
            from hazard in step.Hazards
            where hazard.Kind == HazardKind.HiddenDamage
            select hazard.Subject,
        ];

    private bool IsFedByStep(int component) => Supply.FedAfterHours.ContainsKey(Supply.Grid.Graph.NodeOf[component]);

    /// <returns>Null for a network with no zones.</returns>
    public static SwitchingDecision? Make(RecoveryState state, SwitchingMode mode)
    {
        var effort =
            mode == SwitchingMode.Greedy ? EffortNow with { RoundsForPower = 0, RoundsForCost = 0 } : EffortNow;
        return Make(state, mode, problem =>
            new HeldSteps(problem, effort).AddTo(new StepProposer(problem, effort).Propose())
        );
    }

    /// <summary>With the steps of the plan in force.</summary>
    /// <inheritdoc cref="Make(RecoveryState, SwitchingMode)"/>
    public static SwitchingDecision? InForce(RecoveryState state, SwitchingMode mode) =>
        Make(state, mode, problem =>
        {
            var steps = StepFitting.Fit(state, StepFitting.ProposalOf(state)).Proposed;
            return state.Plan?.SwitchingHeld is [_, ..] ? new HeldSteps(problem, EffortNow).AddTo(steps) : steps;
        });

    private static SwitchingDecision? Make(
        RecoveryState state,
        SwitchingMode mode,
        Func<SwitchingProblem, List<ProposedStep>> propose
    )
    {
        var network = state.Case.Network;
        if (!network.HasZones)
        {
            return null;
        }

        var grid = new SwitchingState(state);
        if (mode == SwitchingMode.None || !(network.HasSwitches || MayMoveFuse(grid)) || state.IsClosed)
        {
            var asItIs = SupplyForest.ByLeastWork(grid, PositionsOnceReset(grid), new bool[grid.Graph.Count]);
            return new SwitchingDecision(network.HasSwitches ? [] : null, asItIs);
        }

        var problem = new SwitchingProblem(grid);
        var steps = propose(problem);
        var hazards = steps.ConvertAll(_ => new List<SwitchingHazard>());
        var count = steps.Count;
        if (steps.Exists(step => step.IsHeld || grid.Graph.IsFuse[grid.NodeOf(step.Component)]))
        {
            var fitted = StepFitting.Fit(state, steps);
            steps = [.. fitted.Safe.Concat(fitted.Later).Select(each => each.Proposed)];
            hazards = [.. fitted.Safe.Concat(fitted.Later).Select(each => each.Hazards)];
            count = fitted.Safe.Count;
        }

        var decision =
            mode == SwitchingMode.Greedy
                ? new SwitchingDecision(steps, problem.WithoutSwitching)
                : LookAhead(problem, steps, StepForest.Of(problem, steps, hazards), mode == SwitchingMode.Joint);
        return decision with
        {
            Steps = steps[..count],
            Held = steps[count..].ConvertAll(step => step with { IsHeld = true }),
        };
    }

    /// <summary>Where damage is looked for, somebody will close a tripped device once its zone is sound.</summary>
    private static bool[] PositionsOnceReset(SwitchingState grid)
    {
        bool IsTripped(int node) =>
            grid.Network.EndsZone(grid.Graph.ElementOf(node))
            && grid.State.LogOf(grid.ComponentOf(node).Id).LastMove is { IsTrip: true };
        return grid.Risk is null
            ? grid.Conditions.IsOpen
            : [.. grid.Conditions.IsOpen.Select((isOpen, node) => isOpen && !IsTripped(node))];
    }

    private static bool MayMoveFuse(SwitchingState grid) =>
        grid.Graph.Devices.Any(node => grid.Conditions.IsOpen[node] && grid.Conditions.IsOperable[node])
        || grid.Hazards.Exists(hazard => hazard.Kind == HazardKind.WireDown);

    private static SwitchingDecision LookAhead(
        SwitchingProblem problem,
        List<ProposedStep> steps,
        SupplyForest forest,
        bool searchesOrder
    )
    {
        var conditions = ConditionsAfter(problem, steps, forest);
        if (problem.IsLarge)
        {
            // No later back-feed is counted on, but what has been opened to isolate damage will be closed again.
            bool[] isolates =
            [
                .. problem.Graph.Nodes.Select(node => conditions.IsOpen[node] && !problem.NormalPositions[node]),
            ];
            forest.GrowByLeastWork(
                [.. conditions.IsOpen.Zip(isolates, (isOpen, closes) => isOpen && !closes)],
                isolates
            );
            return new SwitchingDecision(steps, forest);
        }

        var work = problem.Work;
        var unlimited = new WorkableJobs(problem.Grid.State, problem.WithoutLimits);
        var batches = BatchesOf(problem, new RatioOrder(unlimited, unlimited.Weight).Order);
        var jobsOfBatch = Array.ConvertAll(batches, batch => WorkFor(problem, batch));
        var stages = new RestorationStages(problem, conditions, batches, EffortLater);
        var orders = new RepairOrderSearch(stages, problem, jobsOfBatch);
        if (searchesOrder)
        {
            orders.Improve(
                problem
                    .OrderWithoutSwitching.Select(job => Array.FindIndex(jobsOfBatch, jobs => jobs.Contains(job)))
                    .Distinct()
            );
        }

        var staged = new StagedForest(problem, conditions, forest, stages.SupplyAt(0));
        var stage = 0u;
        foreach (var batch in orders.BestByFinish().Union(Enumerable.Range(0, batches.Length)))
        {
            stages.Search(stage | (1u << batch), stage);
            stage |= 1u << batch;
            staged.Add(batches[batch], stages.SupplyAt(stage));
        }

        var jobsInOrder = orders.Best.SelectMany(batch => jobsOfBatch[batch]).Distinct();
        var order = jobsInOrder.Select(job => work.Jobs[job].Id).ToList();
        return new SwitchingDecision(steps, forest)
        {
            BestOrder = orders.HasTriedAll && order.Count == work.Count ? order : null,
        };
    }

    /// <summary>
    /// All hazards will have ended by then. A manual tie that could feed a sound section now, and is not proposed, is
    /// not counted on later either.
    /// </summary>
    private static Conditions ConditionsAfter(SwitchingProblem problem, List<ProposedStep> steps, SupplyForest forest)
    {
        var graph = problem.Graph;
        var after = problem.ConditionsAfter(steps, hazards: []);
        var isOpen = after.IsOpen;
        bool IsPassedOver(int node) =>
            isOpen[node]
            && graph.NormallyOpen[node]
            && problem.IsManual(node)
            && Array.Exists(graph.Neighbours[node], next => forest.IsFed[next])
            && Array.Exists(graph.Neighbours[node], next => problem.WithoutLimits.IsFed[next] && !forest.IsFed[next]);

        return after with
        {
            IsOperable = [.. graph.Nodes.Select(node => after.IsOperable[node] && !IsPassedOver(node))],
        };
    }

    /// <summary>
    /// The damaged nodes in the order of their jobs. Those that nobody can repair now come last, as one batch.
    /// </summary>
    private static int[][] BatchesOf(SwitchingProblem problem, int[] order)
    {
        var work = problem.Work;
        var damaged = problem.Graph.Nodes.Where(node => problem.Conditions.IsDamaged[node]).ToList();
        var stalled = damaged.FindAll(node => !problem.WithoutSwitching.JobsAt(node).All(work.JobNumbers.ContainsKey));
        var nodes = order
            .Select(job => work.Jobs[job])
            .Where(job => job.Ticket is null)
            .Select(job => problem.Grid.NodeOf(job.Id))
            .Except(stalled)
            .ToList();
        var batches = nodes.Chunk(Math.Max(1, (nodes.Count + MaxBatches - 1) / MaxBatches));
        return stalled.Count == 0 ? [.. batches] : [.. batches, [.. stalled]];
    }

    /// <summary>
    /// The jobs of a batch, each after those that it waits for; none if any of them cannot be done now.
    /// </summary>
    private static int[] WorkFor(SwitchingProblem problem, int[] batch)
    {
        var work = problem.Work;
        var ids = batch.SelectMany(problem.WithoutSwitching.JobsAt).ToList();
        return ids.TrueForAll(work.JobNumbers.ContainsKey)
            ? work.Prerequisites.WithAllBefore(ids.Select(id => work.JobNumbers[id]))
            : [];
    }
}
