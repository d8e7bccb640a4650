using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Rollout;

/// <summary>What switching could gain and would cost in one state, in weighted customer-hours.</summary>
internal sealed class SwitchingProblem
{
    /// <summary>The wait of a node that no repair in sight will feed.</summary>
    private const double LongHours = 1000;

    /// <summary>
    /// Even a step that takes no time must save this much, so that of equal plans the shorter is taken.
    /// </summary>
    private const double MinCostOfMoving = 0.1;

    /// <summary>A step that is proposed already costs this share, so that plans keep to it.</summary>
    private const double ShareOfProposedCost = 0.5;

    /// <summary>
    /// Where capacity is short it goes to the most customers, and not to those who would wait longest, since it can be
    /// shared out anew later. So waits count only up to this many times what two steps take. Of 1, 2, 4 and 10 it did
    /// best on trial faults of mv_oberrhein.
    /// </summary>
    private const double PaybackSteps = 4;

    /// <summary>
    /// Customers whose normal supply is sound count this many times, so are cut off only to feed clearly more.
    /// </summary>
    private const double SoundSupplyFactor = 1.1;

    /// <summary>Loads of priority zero get power too, where that costs nothing.</summary>
    private const double MinPriority = 1e-6;

    /// <summary>Three times mv_oberrhein, whose full search takes some tenths of a second.</summary>
    private const int MaxNodesForFullSearch = 2500;

    private readonly HashSet<int> proposed;
    private readonly double[] finishes;
    private readonly double typicalDriveHours;
    private readonly double crewsOnDuty;

    public SwitchingProblem(SwitchingState grid)
    {
        Grid = grid;
        var state = grid.State;
        var graph = grid.Graph;
        var nesting = TicketNesting.Of(state);
        Weights = graph.Sum(index =>
            nesting.CustomersAt(index) * Math.Max(MinPriority, grid.Network.Components[index].Priority)
        );
        foreach (var (ticket, index) in nesting.ComponentOf)
        {
            // Switching is needed for these customers too, though it is not enough.
            Weights[graph.NodeOf[index]] += MinPriority * state.Jobs[ticket].Ticket!.Customers;
        }

        bool IsOperable(int node) => (graph.IsSwitch[node] || grid.Conditions.IsOpen[node]) && MayBeMoved(node);
        Conditions = grid.Conditions with { IsOperable = [.. graph.Nodes.Select(IsOperable)] };
        NormalPositions =
        [
            .. graph.Nodes.Select(node =>
                Conditions.IsOperable[node] ? graph.NormallyOpen[node] : Conditions.IsOpen[node]
            ),
        ];
        proposed =
        [
            .. from step in state.Plan?.Switching ?? []
            where grid.Network.Find(step.Component) is not null
            let node = grid.NodeOf(step.Component)
            where Conditions.IsOperable[node] && Conditions.IsOpen[node] != step.Open
            select node,
        ];

        var withoutSwitching = SupplyForest.ByLeastWork(grid, NormalPositions, new bool[graph.Count]);
        Work = new WorkableJobs(state, withoutSwitching);
        var ratio = new RatioOrder(Work, Work.Weight);
        OrderWithoutSwitching = ratio.Order;
        typicalDriveHours = DecisionProblem.TypicalDriveHoursIn(Work);
        var data = new ProblemData(Work, typicalDriveHours);
        crewsOnDuty = Math.Max(1, Math.Round(data.Crews.Sum(crew => crew.Shift.ShareOfDay)));
        Schedule = new Schedule(data);
        Schedule.Run(new BasePolicy(Work, ratio.GroupRatio, RatioTravelRule.DriveWeight, JobPrecedence.Of(Work.State)));
        finishes = [.. Work.All.Select(Schedule.FinishOf)];
        Waits = Array.ConvertAll(withoutSwitching.Waits(FinishOf), wait => Math.Min(wait, LongHours));
        WithoutSwitching = withoutSwitching;
        StepHours = graph.Devices.Where(node => Conditions.IsOperable[node]).Select(HoursToMove).DefaultIfEmpty().Max();
        Horizon = Math.Max(Waits.Where(wait => wait > 0).DefaultIfEmpty(1).Min(), PaybackSteps * 2 * StepHours);
        LastRepairHours = finishes.DefaultIfEmpty().Max();
        var waiting = graph.Nodes.Where(node => Waits[node] is > 0 and < LongHours).ToList();
        MeanWait =
            waiting.Sum(node => Weights[node] * Waits[node])
            / Math.Max(MinPriority, waiting.Sum(node => Weights[node]));
        WithoutLimits = SupplyForest.ByLeastWork(
            grid,
            [.. graph.Nodes.Select(node => Conditions.IsOpen[node] && !Conditions.IsOperable[node])],
            Conditions.IsOperable
        );

        // An hour that a crew spends on switching puts off all that the crews have still to restore.
        var stillDark = graph
            .Nodes.Where(node => !WithoutLimits.IsFed[node] && Waits[node] < LongHours)
            .Sum(node => Weights[node]);
        var tickets = Work.Jobs.Sum(job =>
            job.Ticket is { } ticket ? nesting.CustomersOf(ticket) * ticket.Priority : 0
        );
        var isLive = LiveAfter([]);
        bool MayBeFault(SwitchingHazard hazard) =>
            hazard.Kind == HazardKind.WireDown
            || (hazard.Kind != HazardKind.Crew && hazard.Components.Any(index => !isLive[graph.NodeOf[index]]));
        IsOver = !Conditions.IsDamaged.Contains(true) && Work.All.All(Work.IsHeld) && !grid.Hazards.Exists(MayBeFault);
        CostOfCrewHour = Work.Count < crewsOnDuty ? 0 : (stillDark + tickets) / crewsOnDuty;
    }

    public SwitchingState Grid { get; }

    public SectionGraph Graph => Grid.Graph;

    /// <summary>A closed fuse is not operable, and nor is a manual switch that no available crew may move.</summary>
    public Conditions Conditions { get; }

    /// <summary>As far as the switches can be moved.</summary>
    public bool[] NormalPositions { get; }

    /// <summary>Those that the steps of the plan in force lead to.</summary>
    public bool[] ProposedPositions => field ??= StepChecker.Moved(Conditions.IsOpen, proposed);

    /// <summary>Each is searched alone.</summary>
    public List<FeederGroup> FeederGroups => field ??= IsLarge ? Split() : [new FeederGroup(Graph, Grid.Limits)];

    /// <summary>Each node's customers times their priority.</summary>
    public double[] Weights { get; }

    public SupplyForest WithoutSwitching { get; }

    public SupplyForest WithoutLimits { get; }

    /// <summary>The jobs as they stand with every switch in its normal position.</summary>
    public WorkableJobs Work { get; }

    public int[] OrderWithoutSwitching { get; }

    /// <summary>Of <see cref="Work"/>, for trying orders of repairs.</summary>
    public Schedule Schedule { get; }

    /// <summary>
    /// The hours until each node would have power with no switching. Zero if its normal supply is sound.
    /// </summary>
    public double[] Waits { get; }

    public double CostOfCrewHour { get; }

    /// <summary>Then a search of every stage, or of every needless step, would take seconds.</summary>
    public bool IsLarge => Graph.Count > MaxNodesForFullSearch;

    /// <summary>The way back comes when nothing is damaged, and no ticket waits for a crew.</summary>
    public bool IsOver { get; }

    /// <summary>What the slowest kind of step takes.</summary>
    public double StepHours { get; }

    /// <summary>See <see cref="PaybackSteps"/>. It is never shorter than the first wait.</summary>
    private double Horizon { get; }

    private Energization Supply => field ??= new Energization(Graph);

    private double LastRepairHours { get; }

    /// <summary>Of the customers who wait for a repair.</summary>
    private double MeanWait { get; }

    /// <summary>The hours until it is done, with no switching. Infinite for a job that nobody can do now.</summary>
    public double FinishOf(ComponentId job) =>
        Work.JobNumbers.TryGetValue(job, out var number) ? finishes[number] : double.PositiveInfinity;

    public bool IsProposed(int node) => proposed.Contains(node);

    public bool IsManual(int node) => Grid.ComponentOf(node).Equipment.Switch != SwitchKind.Remote;

    /// <summary>Any switch or fuse that has no tag, and that somebody could move.</summary>
    public bool MayBeMoved(int node) =>
        Grid.Conditions.IsOperable[node]
        && (!IsManual(node) || Grid.State.Crews.Values.Any(crew => MayOperate(crew, node)));

    public bool[] PositionsAfter(IEnumerable<ProposedStep> steps) =>
        StepChecker.Moved(Conditions.IsOpen, steps.Select(step => Grid.NodeOf(step.Component)));

    public bool[] LiveAfter(IEnumerable<ProposedStep> steps) => LiveWith(PositionsAfter(steps));

    public bool[] LiveWith(bool[] positions) => [.. Supply.Trace(positions, Conditions.IsDamaged).IsLive];

    /// <param name="hazards">
    /// Those that are left by then. A fuse that the steps have opened can be closed again.
    /// </param>
    public Conditions ConditionsAfter(List<ProposedStep> steps, IEnumerable<SwitchingHazard> hazards)
    {
        var isOpen = PositionsAfter(steps);
        var isOperable = Conditions.IsOperable.Select((may, node) => may || isOpen[node] != Conditions.IsOpen[node]);
        return new Conditions(isOpen, Conditions.IsDamaged, Grid.NodesOf(hazards), [.. isOperable]);
    }

    /// <inheritdoc cref="SwitchingState.MayOperate"/>
    public bool MayOperate(Crew crew, int node) => Grid.MayOperate(crew, node);

    /// <summary>With a typical drive for the nearest of the crews.</summary>
    public double HoursToMove(int node) =>
        Grid.State.Settings.Switching.HoursFor(Grid.ComponentOf(node).Equipment.Switch)
        + (IsManual(node) ? typicalDriveHours / Math.Sqrt(crewsOnDuty) : 0);

    /// <summary>A switch that leaves its normal position has to come back, so it costs twice.</summary>
    public SwitchingValues ValuesForRestoring() =>
        new(
            [.. Graph.Nodes.Select(node => Weights[node] * HoursThatCount(node, from: 0))],
            [.. Graph.Nodes.Select(node => CostOfMoving(node, HoursToMove(node)) * (IsOffNormal(node) ? 1 : 2))],
            [.. Weights.Select(weight => weight * StepHours)]
        );

    /// <summary>
    /// Until when a node's power is put down to switching that is done at about <paramref name="from"/>.
    /// </summary>
    public double HoursThatCount(int node, double from) =>
        Waits[node] == 0 ? from + (SoundSupplyFactor * Horizon) : Math.Min(Waits[node], from + Horizon);

    /// <param name="crewHours">The drive and the work, if the switch is manual.</param>
    public double CostOfMoving(int node, double crewHours)
    {
        // Gains count only up to the horizon, so the cost shrinks alike. What an opened switch keeps dark stays so to
        // the end.
        var share = Horizon / Math.Max(Horizon, IsOffNormal(node) ? LastRepairHours : MeanWait);
        var cost = MinCostOfMoving + (IsManual(node) ? share * crewHours * CostOfCrewHour : 0);
        return IsProposed(node) ? ShareOfProposedCost * cost : cost;
    }

    /// <summary>Each switch that goes back to normal is a gain, and power outweighs them all.</summary>
    public SwitchingValues ValuesForTheWayBack() =>
        new(
            [.. Weights.Select(weight => weight > 0 ? Graph.Count + weight : 0)],
            [.. Graph.Nodes.Select(node => IsOffNormal(node) ? -1.0 : 1.0)],
            new double[Graph.Count]
        );

    private List<FeederGroup> Split()
    {
        var isLive = LiveAfter([]);
        bool StaysOpen(int node) => Graph.NormallyOpen[node] && Conditions.IsOpen[node] && !IsProposed(node);
        double[] dark = [.. Graph.Nodes.Select(node => isLive[node] ? 0 : Weights[node])];
        return FeederGroup.Split(Graph, Grid.Limits, [.. Graph.Nodes.Select(StaysOpen)], dark);
    }

    private bool IsOffNormal(int node) => Conditions.IsOpen[node] != Graph.NormallyOpen[node];
}
