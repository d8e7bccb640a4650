namespace Recovery.Domain;

/// <summary>Patrols as jobs among the others, so that matching and rollouts weigh them against repairs.</summary>
internal static class PatrolWork
{
    /// <summary>As in an assignment's <c>task</c>.</summary>
    public const string Task = "patrol";

    private const string Prefix = PlanningTask.Prefix + "patrol from ";

    /// <summary>A patrol goes at a steady pace, where a repair's time is open.</summary>
    private const double Sigma = 0.1;

    /// <summary>A crew that is nearer than this to the end of its patrol is never called off.</summary>
    private const double HoursWorthFinishing = 0.1;

    public static bool Is(ComponentId job) => job.Value.StartsWith(Prefix, StringComparison.Ordinal);

    public static ComponentId JobAt(ComponentId device) => new(Prefix + device.Value);

    public static ComponentId DeviceOf(ComponentId job) => new(job.Value[Prefix.Length..]);

    /// <summary>
    /// With a job for each patrol, held by the crew that is on it. A patrol that is no longer among them is called off.
    /// </summary>
    /// <param name="patrols">Null for just those under way.</param>
    public static RecoveryState WithPatrols(this RecoveryState state, IReadOnlyList<Patrol>? patrols)
    {
        var onPatrol = state.Crews.Values.Where(crew => crew.DeviceTask is { IsPatrol: true }).ToList();
        if (state.IsClosed || (onPatrol.Count == 0 && patrols is null or []))
        {
            return state;
        }

        var devices = (patrols ?? [])
            .Where(patrol => patrol.LastAt == state.LogOf(patrol.Device).PatrolledAt)
            .Select(patrol => patrol.Device)
            .ToHashSet();
        bool GoesOn(DeviceTask task) =>
            patrols is null || devices.Contains(task.Component) || IsNearlyDone(state, task);

        var holders = onPatrol.FindAll(crew => state.IsOnShift(crew) && GoesOn(crew.DeviceTask!));
        devices.UnionWith(holders.Select(crew => crew.DeviceTask!.Component));
        var planning = state.With(state.JobsState.WithPlanningTasks([.. devices.Select(id => JobFor(state, id))]));
        return holders
            .Aggregate(planning, (next, crew) => next.With(OnPatrol(state, crew)))
            .ChangeEachCrew(crew => crew.Declined.Overlaps(devices) ? WithRefusalsOf(crew, devices) : crew);
    }

    public static Assignment AssignmentOf(RecoveryState state, Crew crew, ComponentId device, string reason)
    {
        var isKept = crew.DeviceTask?.Is(device, open: null) ?? false;
        var since = isKept ? crew.DeviceTask!.SinceEpoch : state.Epoch;
        return new Assignment(crew.Id, device, reason, since, state.Case.Network.Find(device)!.Place) { Task = Task };
    }

    /// <summary>When the crew should be back at the device.</summary>
    public static DateTimeOffset EndOf(RecoveryState state, DeviceTask task) =>
        task.ArrivesAt.AddHours(Patrols.HoursAt(state, task.Component));

    private static bool IsNearlyDone(RecoveryState state, DeviceTask task) =>
        Math.Abs((EndOf(state, task) - state.Now).TotalHours) < HoursWorthFinishing;

    private static Job JobFor(RecoveryState state, ComponentId device) =>
        new(JobAt(device), Patrols.HoursAt(state, device))
        {
            Ticket = new Ticket(JobAt(device), 0),
            Skill = Patrols.Skill,
            Place = state.Case.Network.Find(device)!.Place,
            Sigma = Sigma,
        };

    private static Crew OnPatrol(RecoveryState state, Crew crew)
    {
        var task = crew.DeviceTask!;
        return crew with
        {
            Holding = new Holding(JobAt(task.Component), task.SinceEpoch) { IsStarted = task.ArrivesAt <= state.Now },
            Trip = new Trip(task.From, task.LeftAt, task.ArrivesAt),
            DeviceTask = null,
        };
    }

    /// <summary>A crew declines a patrol by its device.</summary>
    private static Crew WithRefusalsOf(Crew crew, HashSet<ComponentId> devices) =>
        crew with
        {
            Declined = crew.Declined.Union(crew.Declined.Where(devices.Contains).Select(JobAt)),
            RefusalEnds = crew.RefusalEnds.SetItems(
                crew.RefusalEnds.Where(end => devices.Contains(end.Key))
                    .Select(end => KeyValuePair.Create(JobAt(end.Key), end.Value))
            ),
        };
}
