using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The jobs that crews can do now, as a forest in flat arrays: a job's customers have power once it and all its
/// ancestors are done. Jobs are numbered in the order of their ids. In a mesh each customer is given the path with the
/// least work.
/// </summary>
internal sealed class WorkableJobs
{
    public const int None = -1;

    /// <summary>Work of no length would have an infinite rate.</summary>
    private const double MinHours = 1.0 / 3600;

    private readonly HashSet<ComponentId> held;

    /// <summary>With no switching.</summary>
    public WorkableJobs(RecoveryState recovery)
        : this(recovery, SwitchingDecision.Make(recovery, SwitchingMode.None)?.Supply) { }

    /// <param name="supply">Null for a network with no zones.</param>
    /// <param name="steps">The crews that they send out are busy with them.</param>
    /// <param name="hidden">Null to leave out hidden damage, and all patrols but those under way.</param>
    public WorkableJobs(
        RecoveryState recovery,
        SupplyForest? supply,
        IReadOnlyList<ProposedStep>? steps = null,
        HiddenJobs? hidden = null
    )
        : this(OutageIn(recovery, supply, steps, hidden), hidden) { }

    private WorkableJobs((RecoveryState State, OutageGraph Graph) outage, HiddenJobs? hidden)
    {
        var state = outage.State;
        State = state;
        Graph = outage.Graph;
        Hidden = hidden;
        AvailableCrews = [.. state.Crews.Values.Where(crew => crew.IsAvailable && !state.IsClosed)];
        held = [.. AvailableCrews.Select(crew => crew.Holding).OfType<Holding>().Select(holding => holding.Component)];

        var sequence = new JobSequence(state);
        var workable = new Staffing(state).Workable(sequence);
        NodeOf = [.. Enumerable.Range(0, state.Jobs.Count).Where(node => workable.Contains(Graph.Nodes[node].Job!.Id))];
        Jobs = [.. NodeOf.Select(node => Graph.Nodes[node].Job!)];
        JobNumbers = All.ToDictionary(job => Jobs[job].Id);
        Prerequisites = new Prerequisites(state, sequence, JobNumbers, held);
        HiddenJobs =
        [
            .. from job in hidden?.All ?? [] where JobNumbers.ContainsKey(job.Id) select (JobNumbers[job.Id], job),
        ];
        var worked = state.WorkedHours();
        HoursWorked = [.. Jobs.Select(job => worked.GetValueOrDefault(job.Id))];
        var kept = AvailableCrews
            .Where(crew =>
                crew.Holding is { } holding && (holding.IsPinned || !state.Settings.Preemption || !state.IsOnDuty(crew))
            )
            .Select(crew => JobNumbers[crew.Holding!.Component])
            .ToHashSet();
        Committed = [.. kept.Order().Union(All.Where(job => Jobs[job].Urgent))];

        HoursLeft =
        [
            .. All.Select(job =>
                Math.Max(MinHours, WorkTimes.MeanHoursLeft(SpreadOf(job), Jobs[job].WorkHours, HoursWorked[job]))
            ),
        ];
        Hours =
        [
            .. All.Select(job =>
                Jobs[job].CrewsNeeded * (kept.Contains(job) ? Math.Max(MinHours, Jobs[job].WorkHours) : HoursLeft[job])
            ),
        ];
        HasTeams = Jobs.Any(job => job.CrewsNeeded > 1);
        HasSharedJobs = held.Count < AvailableCrews.Count(crew => crew.Holding is not null);
        Paths = new SupplyPaths(Graph, NodeOf, Hours);
        Parent = Enumerable.Repeat(None, Count).ToArray();
        Customers = new double[Count];
        Weight = new double[Count];
        foreach (var step in Paths.Steps.Where(step => step.LastJob != None))
        {
            Parent[step.LastJob] = step.IsJob ? step.JobAbove : Parent[step.LastJob];
            Customers[step.LastJob] += step.Customers;
            Weight[step.LastJob] += step.Weight;
        }

        // Jobs on an island restore nobody, but they are still work.
        TopDown = [.. Paths.Steps.Where(step => step.IsJob).Select(step => step.LastJob).Union(All)];
        AddWeightBesideNeeds();
        CustomersBehind = SumBehind(Customers);
        WeightBehind = SumBehind(Weight);
    }

    /// <summary>As <see cref="PlanningState"/> gives it.</summary>
    public RecoveryState State { get; }

    public Prerequisites Prerequisites { get; }

    /// <summary>Null where no hidden damage is counted.</summary>
    public HiddenJobs? Hidden { get; }

    /// <summary>The jobs that exist only in some futures.</summary>
    public List<(int Job, HiddenJob Hidden)> HiddenJobs { get; }

    public ExpectedWork Expected => field ??= new ExpectedWork(this);

    /// <summary>Does any job need several crews?</summary>
    public bool HasTeams { get; }

    /// <summary>Is any job held by several crews?</summary>
    public bool HasSharedJobs { get; }

    /// <summary>Is there more to dispatch than one crew's doing one job after another, from start to end?</summary>
    public bool HasWorkOrders =>
        Prerequisites.Any
        || Prerequisites.Timed.Length > 0
        || HasTeams
        || HasSharedJobs
        || Array.Exists(AvailableCrews, State.HasBreaks)
        || (UrgentMatching.Applies(State, Jobs) && Array.Exists(Jobs, job => job.Urgent));

    public OutageGraph Graph { get; }

    public SupplyPaths Paths { get; }

    /// <summary>The crews that have not dropped out. Some may be resting.</summary>
    public Crew[] AvailableCrews { get; }

    public Job[] Jobs { get; }

    public Dictionary<ComponentId, int> JobNumbers { get; }

    /// <summary>The hours that have been spent on each job.</summary>
    public double[] HoursWorked { get; }

    /// <summary>Each job's node in <see cref="Graph"/>.</summary>
    public int[] NodeOf { get; }

    public int Count => Jobs.Length;

    public IEnumerable<int> All => Enumerable.Range(0, Count);

    /// <summary>How many jobs can be worked on at once.</summary>
    public int CrewCount => Math.Min(AvailableCrews.Length, Count);

    /// <summary>The expected work that is left.</summary>
    public double[] HoursLeft { get; }

    /// <summary>
    /// The crew-hours as rules count them: a job that keeps its crew whatever they say counts as not begun, so its
    /// group keeps its place.
    /// </summary>
    public double[] Hours { get; }

    /// <summary>The next job towards the source, or <see cref="None"/>.</summary>
    public int[] Parent { get; }

    /// <summary>Every job, each after its parent.</summary>
    public int[] TopDown { get; }

    /// <summary>The customers between a job and its children.</summary>
    public double[] Customers { get; }

    /// <summary><see cref="Customers"/> times their priority.</summary>
    public double[] Weight { get; }

    /// <summary><see cref="Customers"/> of a job and all below it.</summary>
    public double[] CustomersBehind { get; }

    public double[] WeightBehind { get; }

    /// <summary>
    /// Jobs that get a crew whatever a policy says: pinned, urgent, or held where there is no pre-emption.
    /// </summary>
    public int[] Committed { get; }

    /// <summary>How many more customers need power for the threshold to be met; zero or less once it is.</summary>
    public double CustomersToThreshold =>
        Graph.CustomersOut - Measures.MostOutAt(State.Settings.Threshold, State.CustomersTotal);

    public WorkSpread SpreadOf(int job) => new(State.Settings.RepairTimes, State.SigmaOf(Jobs[job]));

    /// <summary>Does a crew hold this job?</summary>
    public bool IsHeld(int job) => held.Contains(Jobs[job].Id);

    /// <summary>May any crew be sent to this job? If none may, a crew that has started on it must stay.</summary>
    public bool HasAbleCrew(Job job) => Array.Exists(AvailableCrews, crew => crew.MayTake(job));

    /// <summary>The order in which crews will really take the jobs.</summary>
    public int[] CommittedFirst(int[] order) => Committed.Length == 0 ? order : [.. Committed.Union(order)];

    /// <summary>The same outage with other crews. That takes no walk over the network.</summary>
    public WorkableJobs With(CrewsState crews) => new((State.With(crews).WithStaysAsOfNow(), Graph), Hidden);

    /// <summary>This one is of no use afterwards.</summary>
    /// <param name="factors">By node of the <see cref="Graph"/>, on its weight.</param>
    public WorkableJobs Emphasized(double[] factors)
    {
        foreach (var (node, factor) in Graph.Nodes.Zip(factors))
        {
            node.Emphasize(factor);
        }

        return new((State, Graph), Hidden);
    }

    private static (RecoveryState, OutageGraph) OutageIn(
        RecoveryState recovery,
        SupplyForest? supply,
        IReadOnlyList<ProposedStep>? steps,
        HiddenJobs? hidden
    )
    {
        var state = WithSwitchingHours(PlanningState.Of(recovery, steps ?? [], hidden?.Patrols), supply);
        state = hidden?.AddTo(state) ?? state;
        return (state, supply is null ? new(state) : new(state, hidden?.AddTo(supply) ?? supply));
    }

    private static RecoveryState WithSwitchingHours(RecoveryState state, SupplyForest? supply)
    {
        Job Longer(Job job, double hours) =>
            job with
            {
                ExpectedHours = job.ExpectedHours + hours,
                Estimate = job.Estimate is { } estimate
                    ? estimate with
                    {
                        RemainingHours = estimate.RemainingHours + hours,
                    }
                    : null,
            };

        var longer =
            from added in supply?.SwitchingHours ?? []
            where added.Value > 0
            select KeyValuePair.Create(added.Key, Longer(state.Jobs[added.Key], added.Value));
        return supply is null ? state : state with { Jobs = state.Jobs.SetItems(longer) };
    }

    /// <summary>
    /// The forest cannot say that customers wait for two lines of repairs. So for the rules, the line that they do not
    /// hang from gets a part of their weight too. Simulations go by the graph, which is exact.
    /// </summary>
    private void AddWeightBesideNeeds()
    {
        var behind = new double[Graph.Dependents.Count == 0 ? 0 : Graph.Nodes.Count];
        foreach (var step in Enumerable.Reverse(behind.Length == 0 ? [] : Paths.Steps))
        {
            behind[step.Node] += step.Weight;
            foreach (var supplier in new[] { step.From, step.Need }.Where(node => node != None))
            {
                behind[supplier] += behind[step.Node];
            }

            if (step.JobBeside != None)
            {
                var own = Hours[step.JobBeside];
                Weight[step.JobBeside] += behind[step.Node] * own / (own + Hours[step.JobAbove]);
            }
        }
    }

    private double[] SumBehind(double[] own)
    {
        var sums = own.ToArray();
        foreach (var job in Enumerable.Reverse(TopDown).Where(job => Parent[job] != None))
        {
            sums[Parent[job]] += sums[job];
        }

        return sums;
    }
}
