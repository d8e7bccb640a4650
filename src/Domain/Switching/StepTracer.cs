using Recovery.Grid;

namespace Recovery.Domain;

/// <summary>Follows steps one after another through the network, and finds what each would put power on.</summary>
internal sealed class StepTracer
{
    private readonly SwitchingState grid;
    private readonly StepChecker checker;
    private readonly Exposure exposure;
    private readonly StepRemarks remarks;
    private readonly bool[] isWireDown;

    /// <summary>For a node that a step feeds, what that step waits for.</summary>
    private readonly Dictionary<int, List<SwitchingHazard>> waitsOfNode = [];
    private bool[] positions;
    private bool[] live;

    /// <summary>Now, or once every wire down has been made dead.</summary>
    private bool[] hadPower;

    /// <summary>Among the steps since the last that fed anything.</summary>
    private bool hasManualWork;

    public StepTracer(SwitchingState grid)
    {
        this.grid = grid;
        checker = grid.CreateChecker(left: []);
        exposure = new Exposure(grid.Graph);
        remarks = new StepRemarks(grid);
        positions = grid.Conditions.IsOpen;
        live = checker.LiveWith(positions);
        hadPower = live;
        isWireDown = grid.NodesOf(grid.Hazards.Where(hazard => hazard.Kind == HazardKind.WireDown));
    }

    /// <summary>Without those that are done, and up to the first that is not sound.</summary>
    /// <param name="isWhole">Are all sound?</param>
    public List<TracedStep> Trace(IEnumerable<ProposedStep> steps, out bool isWhole)
    {
        var traced = new List<TracedStep>();
        isWhole = false;
        foreach (var step in steps)
        {
            if (grid.Network.Find(step.Component) is null)
            {
                return traced;
            }

            var node = grid.NodeOf(step.Component);
            if (positions[node] == step.Open)
            {
                continue;
            }

            if ((step.IsUrgent ? MoveUrgently(node) : checker.Move(positions, node)) is not { } result)
            {
                return traced;
            }

            traced.Add(Take(step, traced.Count + 1, node, result));
        }

        isWhole = true;
        return traced;
    }

    /// <summary>No limit keeps a wire down live. Null once none is.</summary>
    private StepResult? MoveUrgently(int node)
    {
        if (!grid.Conditions.IsOperable[node] || !grid.Graph.Nodes.Any(other => isWireDown[other] && live[other]))
        {
            return null;
        }

        var after = StepChecker.Moved(positions, node);
        return checker.Move(positions, node)
            ?? new StepResult(checker.LiveWith(after), checker.FlowWith(after), IsChecked: false);
    }

    private TracedStep Take(ProposedStep step, int number, int node, StepResult result)
    {
        var graph = grid.Graph;
        var wasLive = live;
        positions = StepChecker.Moved(positions, node);
        live = result.IsLive;
        hadPower = step.IsUrgent ? live : hadPower;

        bool IsFuseToBeOpened(int other) => graph.IsFuse[other] && positions[other] && !grid.Conditions.IsOpen[other];
        bool[] isSurelyOpen = [.. graph.Nodes.Select(other => positions[other] && !IsFuseToBeOpened(other))];
        isSurelyOpen[node] = positions[node];
        exposure.OfStep(node, isSurelyOpen, wasLive, live);
        int[] fed = [.. graph.Nodes.Where(other => live[other] && !wasLive[other])];
        var own = grid.HazardsIn(exposure);
        own = own.Count > 0 || grid.Risk is null ? own : [.. grid.Risk.HazardsIn(exposure)];
        var suppliers = fed.SelectMany(other => graph.Neighbours[other]).Where(other => wasLive[other]);
        var hazards = own.Union(suppliers.SelectMany(other => waitsOfNode.GetValueOrDefault(other, []))).ToList();
        Array.ForEach(fed, other => waitsOfNode[other] = hazards);

        var restored = Array.FindAll(fed, other => !hadPower[other]);
        var fuses = own.SelectMany(hazard => hazard.Components)
            .Where(index => exposure.Has(graph.NodeOf[index]) && exposure.IsBehindFuse(graph.NodeOf[index]))
            .Select(graph.FuseBefore)
            .Except([Circuit.None])
            .ToList();
        var isManualWorkFirst = step.Crew is not null && (!step.IsCrewSent || (fed.Length == 0 && !step.IsHeld));
        var waitsForManualWork = hasManualWork || isManualWorkFirst;
        hasManualWork = waitsForManualWork && fed.Length == 0;
        return new TracedStep(step, Described(step, number, wasLive, result), hazards, restored)
        {
            CustomersWaiting = grid.CustomersIn(restored),
            WaitsForManualWork = waitsForManualWork,
            Fuses = fuses.ConvertAll(fuse => grid.ComponentOf(fuse).Id),
            FusesToBeOpened = [.. fuses.Where(IsFuseToBeOpened).Select(fuse => grid.ComponentOf(fuse).Id)],
        };
    }

    private SwitchingStep Described(ProposedStep step, int number, bool[] wasLive, StepResult result)
    {
        double CustomersOf(bool[] some, bool[] notOthers) =>
            grid.CustomersIn(grid.Graph.Nodes.Where(node => some[node] && !notOthers[node]));
        double? Figure(double? value) => result.IsChecked && value is { } known ? Math.Round(known, 4) : null;

        return new SwitchingStep(
            number,
            step.Component,
            step.Open,
            step.Crew?.Value ?? SwitchingStep.Remote,
            CustomersOf(result.IsLive, wasLive),
            remarks.ReasonFor(step, wasLive, result),
            result.IsChecked,
            Figure(result.Flow.MinVoltage),
            Figure(result.Flow.MaxLoading)
        )
        {
            Interrupts = CustomersOf(wasLive, result.IsLive),
            ExpectedAt = step.ExpectedAt,
            Urgent = step.IsUrgent,
            Risk = exposure.Nodes.Length > 0 && grid.Risk?.Of(exposure) is { } risk ? Math.Round(risk, 3) : null,
        };
    }
}
