namespace Recovery.Domain;

/// <summary>
/// A plan sends a crew to a switch, on patrol or on guard. That ends when it is done, with other work, or by a plan.
/// </summary>
internal static class DeviceTaskEvolution
{
    public static RecoveryState WithDeviceTasksUpdated(this RecoveryState state, RecoveryState before, Entry entry)
    {
        var mayHaveTasks =
            before.Case.Network.HasZones || before.HiddenDamage is not null || !before.JobsState.Dangerous.IsEmpty;
        if (!mayHaveTasks || entry.Event is EstimatesIssued)
        {
            return state;
        }

        var stamp = Stamp.Of(entry);

        // A switch that is damaged is a job too, and then the rules for jobs say whether the refusal holds.
        if (
            entry.Event is AssignmentDeclined refusal
            && !state.Jobs.ContainsKey(refusal.Component)
            && (MayDeclineSwitch(state, refusal.Component, entry.Format) || MayBePatrolled(state, refusal.Component))
        )
        {
            var end = Refusals.EndOf(refusal, entry.Time, state.Settings.TimeZone);
            state = end > state.Now ? state.WithRefusalUntil(refusal.Crew, refusal.Component, end) : state;
        }

        return state.ChangeEachCrew(crew =>
        {
            var task = entry.Event is PlanIssued issued
                ? TaskIn(issued.Plan, before, crew.Id)
                : TaskAfter(entry.Event, state, crew);
            return task == crew.DeviceTask ? crew : Moved(crew, task, entry.Event, state, stamp);
        });
    }

    public static RecoveryState WithDeviceTasksMoved(this RecoveryState state, TimeSpan jump) =>
        state.ChangeEachCrew(crew =>
            crew.DeviceTask is { } task
                ? crew with
                {
                    DeviceTask = task with { LeftAt = task.LeftAt + jump, ArrivesAt = task.ArrivesAt + jump },
                }
                : crew
        );

    private static bool MayDeclineSwitch(RecoveryState state, ComponentId id, EntryFormat format) =>
        state.IsManualSwitch(id) && (format.LetsCrewsDeclineFuses || !state.Case.Network.Find(id)!.IsFuse);

    private static bool MayBePatrolled(RecoveryState state, ComponentId id) =>
        state.HiddenDamage is not null && state.Case.Network.Find(id) is { IsDevice: true } or { IsSource: true };

    private static DeviceTask? TaskIn(Plan plan, RecoveryState state, CrewId id)
    {
        var crew = state.Crews[id];
        if (plan.Assignments.FirstOrDefault(row => !row.IsRepair && row.Crew == id) is not { Open: var open } order)
        {
            return null;
        }

        var isGuard = order.Task == GuardWork.Skill;
        if (crew.DeviceTask is { } task && task.Is(order.Component, open, isGuard))
        {
            return task;
        }

        var from = state.PlaceOf(crew);
        var arrival = state.Now.AddHours(state.HoursToDrive(from, order.Place));
        return new DeviceTask(order.Component, open, order.SinceEpoch, from, order.Place, state.Now, arrival)
        {
            IsGuard = isGuard,
        };
    }

    private static DeviceTask? TaskAfter(RecoveryEvent happened, RecoveryState state, Crew crew)
    {
        if (crew.DeviceTask is not { } task)
        {
            return null;
        }

        var stands =
            crew is { Holding: null, IsAvailable: true }
            && !state.IsClosed
            && !crew.Declined.Contains(task.Component)
            && task switch
            {
                { IsGuard: true } => crew.IsGuard && GuardWork.IsNeededAt(state, task.Component),
                { IsPatrol: true } => MayPatrol(happened, state, crew, task),
                _ => MayMove(state, task),
            };
        var isAccepted = happened is AssignmentAccepted e && e.Crew == crew.Id && e.Component == task.Component;
        return stands ? task with { IsAccepted = task.IsAccepted || isAccepted } : null;
    }

    private static bool MayMove(RecoveryState state, DeviceTask task) =>
        state.IsManualSwitch(task.Component)
        && state.BlockOn(task.Component) is null
        && state.IsOpenSwitch(state.Case.Network.Find(task.Component)!) != task.Open;

    private static bool MayPatrol(RecoveryEvent happened, RecoveryState state, Crew crew, DeviceTask task) =>
        state.HiddenDamage is not null
        && (crew.Skills.IsEmpty || crew.Skills.Contains(Patrols.Skill))
        && !(happened is PatrolCompleted done && done.Component == task.Component);

    /// <summary>
    /// A crew that leaves its task is where the drive has brought it, unless the event says where it is.
    /// </summary>
    private static Crew Moved(Crew crew, DeviceTask? next, RecoveryEvent happened, RecoveryState state, Stamp stamp)
    {
        if (crew.DeviceTask is { } task && next?.Component != task.Component && crew.KnownPlace?.Stamp != stamp)
        {
            var hasDoneIt =
                happened is SwitchOperated or PatrolCompleted
                && happened.SwitchNamed == task.Component
                && (happened.CrewNamed ?? crew.Id) == crew.Id;
            crew = crew.At(task.PlaceAt(hasDoneIt ? task.ArrivesAt : state.Now, state.Travel), stamp);
        }

        return crew with
        {
            DeviceTask = next,
        };
    }
}
