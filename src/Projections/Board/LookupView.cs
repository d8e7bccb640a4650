using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Projections;

/// <summary>All that is known of one job, ticket or component: the answer to "when is my power back?".</summary>
internal sealed record LookupView
{
    public required ComponentId Component { get; init; }

    /// <summary><c>ticket</c>, or the component's kind.</summary>
    public required string Kind { get; init; }

    /// <summary>Null while its job is open, and if it has had none.</summary>
    public Ending? Ending { get; init; }

    public DateTimeOffset? EndedAt { get; init; }

    public ComponentId? MergedInto { get; init; }

    /// <summary>Service in its own network. False in a probable outage too. It is not for safety.</summary>
    public bool HasPower { get; init; }

    /// <summary>Its own, without those behind it.</summary>
    public double Customers { get; init; }

    public Place? Place { get; init; }

    public string? Address { get; init; }

    public string? Area { get; init; }

    /// <summary>Of its job, whether that is open or has ended.</summary>
    public RecordView? Record { get; init; }

    /// <summary>For a ticket that has ended, that of what it lies behind. Null where there is none.</summary>
    public JobEstimate? Etr { get; init; }

    /// <summary>Newer estimates are on their way. Otherwise waiting brings no <see cref="Etr"/>.</summary>
    public bool IsBeingEstimated { get; init; }

    /// <summary>For an open job, why it has its crew or its place in the queue.</summary>
    public string? Reason { get; init; }

    /// <summary>The work that is expected to be left of an open job, with what has been learned.</summary>
    public double? HoursLeft { get; init; }

    /// <summary>The crew in whose route it lies. That is no order yet.</summary>
    public CrewId? PlannedFor { get; init; }

    /// <summary>The jobs that must be done before its own, and the other repairs that its power needs.</summary>
    public required List<Awaited> WaitsFor { get; init; }

    /// <summary>The devices on its usual way of supply that have tripped with no known cause.</summary>
    public IReadOnlyList<ComponentId> BehindTrips { get; init; } = [];

    /// <inheritdoc cref="LifelineView.Of"/>
    public LifelineView? Lifeline { get; init; }

    public DeviceView? Device { get; init; }

    /// <summary>Null unless the recovery expects hidden damage.</summary>
    public ComponentPrediction? Prediction { get; init; }

    /// <inheritdoc cref="JobView.Protects"/>
    public IReadOnlyList<ComponentId> Protects { get; init; } = [];

    /// <inheritdoc cref="JobView.IsolationPoints"/>
    public IReadOnlyList<ComponentId> IsolationPoints { get; init; } = [];

    /// <inheritdoc cref="JobView.CrewsBehind"/>
    public IReadOnlyList<CrewId> CrewsBehind { get; init; } = [];

    /// <inheritdoc cref="JobIsolation.CrewsAtRisk"/>
    public IReadOnlyList<CrewId> CrewsAtRisk { get; init; } = [];

    /// <summary>The latest first.</summary>
    public List<EventRow> History { get; init; } = [];

    /// <summary>Without its history. Null for an id that is neither a component nor a ticket.</summary>
    public static LookupView? Of(RecoveryState state, Policy policy, ComponentId id)
    {
        var component = state.Case.Network.Find(id);
        var order = state.OrderOf(id);
        if (component is null && !order.IsReported)
        {
            return null;
        }

        // The customers of a duplicate wait for the job that stayed.
        var original = state.OriginalOf(id);
        var prediction = ComponentPrediction.Of(state, component);
        var hasPower = prediction?.Outage is null && state.PowerTest()(component is null ? original : id);
        var supplies = PowerWait.SuppliesOf(state, component is null ? original : id);
        var work = policy.WorkAsPlanned(state);
        var job = state.Jobs.GetValueOrDefault(id);
        var isolation = JobIsolation.In(state);
        var isWorkable = work.JobNumbers.TryGetValue(id, out var number);
        LoadGroup? Estimate() =>
            prediction?.Outage is null
                ? PowerWait.EstimateOf(state, work, supplies)
                : JobEstimate.GroupOf(state, id) ?? prediction.EstimateIn(state);

        return new LookupView
        {
            Component = id,
            Kind = component?.Kind ?? Kinds.Ticket,
            Ending = order.OpenedAt is null ? null : order.Ending,
            EndedAt = order.Ending is null ? null : order.EndedAt,
            MergedInto = order.MergedInto,
            HasPower = hasPower,
            Customers = component?.Customers ?? order.Fields.Customers ?? 0,
            Place = job?.Place ?? component?.Place ?? order.Fields.Place,
            Address = order.Fields.Details.Address,
            Area = state.AreaOf(id),
            Record = RecordView.Of(order.Fields.Details.Record),
            Etr = hasPower && job is null ? null : JobEstimate.Of(state, id, Estimate()),
            IsBeingEstimated = !state.IsClosed && !(state.Estimates?.Epoch >= state.Epoch),
            Reason = job is null ? null : ReasonFor(state, work, job),
            HoursLeft = isWorkable ? Math.Round(work.HoursLeft[number], 2) : null,
            PlannedFor = state.Plan?.Routes?.FirstOrDefault(route => route.Jobs.Contains(id))?.Crew,
            WaitsFor = AwaitedBy(state, work, id, [.. supplies.Prepend(original).Distinct()]),
            BehindTrips = hasPower ? [] : TripsBefore(state, supplies.Prepend(job?.Details.At ?? id)),
            Lifeline = LifelineView.Of(state, component),
            Device = DeviceView.Of(state, component),
            Prediction = prediction,
            Protects = job is null ? [] : isolation.Protects(id),
            IsolationPoints = job is null ? [] : isolation.IsolationPoints(id),
            CrewsBehind = job is null ? [] : isolation.CrewsBehind(id),
            CrewsAtRisk = job is null ? [] : isolation.CrewsAtRisk(id),
        };
    }

    /// <summary>The plan has reasons only for the head of the queue.</summary>
    private static string ReasonFor(RecoveryState state, WorkableJobs work, Job job)
    {
        var holder = state.CrewsOn(job.Id).FirstOrDefault()?.Id;
        var planned = holder is null
            ? new PlanReasons(state).Obstacle(job)
                ?? state.Plan?.Waiting.FirstOrDefault(row => row.Component == job.Id)?.Reason
            : state.Plan?.Assignments.FirstOrDefault(row => row.Crew == holder && row.Component == job.Id)?.Reason;
        if (planned is not null || !work.JobNumbers.TryGetValue(job.Id, out var number))
        {
            return planned ?? "The next plan is being made.";
        }

        var served = new CustomersServedText(work, EngineVersions.Current, state.Plan?.Switching is not null);
        var text = served.Of(number, StatusText(work.State).Of);
        return state.NeedsPlan ? text : $"Behind the first {Fitting.StoredWaiting} in the queue. {text}";
    }

    private static List<Awaited> AwaitedBy(
        RecoveryState state,
        WorkableJobs work,
        ComponentId id,
        ComponentId[] supplies
    )
    {
        var text = StatusText(work.State);
        var sequence = new JobSequence(state);
        var jobs = supplies
            .Where(supply => supply != id && state.Jobs.ContainsKey(supply))
            .Union(supplies.SelectMany(supply => sequence.PrerequisitesOf(supply)))
            .Union(supplies.SelectMany(supply => SupplyChain.JobsBefore(work, supply)));
        return [.. jobs.Select(job => new Awaited(job, text.Of(job)))];
    }

    private static List<ComponentId> TripsBefore(RecoveryState state, IEnumerable<ComponentId> ids)
    {
        var network = state.Case.Network;
        var trips = UnexplainedTrips.Of(state);
        var way = new HashSet<int>();
        foreach (var id in ids.Where(id => trips.Count > 0 && network.Find(id) is not null))
        {
            var index = network.IndexOf(id);
            while (index >= 0 && way.Add(index))
            {
                index = network.Circuit.NormalSuppliers[index];
            }
        }

        return [.. trips.Select(trip => trip.Device).Where(device => way.Contains(network.IndexOf(device)))];
    }

    private static JobStatusText StatusText(RecoveryState state) => new(state, job => [.. state.CrewsOn(job.Id)]);

    internal sealed record Awaited(ComponentId Component, string Text);
}
