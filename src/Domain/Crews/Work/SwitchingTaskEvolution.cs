namespace Recovery.Domain;

/// <summary>
/// A plan sends a crew to a switch. Its task ends with the step, with other work, or with the next plan.
/// </summary>
internal static class SwitchingTaskEvolution
{
    public static RecoveryState WithSwitchingTasksUpdated(this RecoveryState state, RecoveryState before, Entry entry)
    {
        if (!before.Case.Network.HasZones || entry.Event is EstimatesIssued)
        {
            return state;
        }

        var stamp = Stamp.Of(entry);

        // A switch that is damaged is a job too, and then the rules for jobs say whether the refusal holds.
        if (
            entry.Event is AssignmentDeclined refusal
            && state.IsManualSwitch(refusal.Component)
            && !state.Jobs.ContainsKey(refusal.Component)
            && (entry.Format.LetsCrewsDeclineFuses || !state.Case.Network.Find(refusal.Component)!.IsFuse)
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
            return task == crew.SwitchingTask ? crew : Moved(crew, task, entry.Event, state, stamp);
        });
    }

    public static RecoveryState WithSwitchingTasksMoved(this RecoveryState state, TimeSpan jump) =>
        state.ChangeEachCrew(crew =>
            crew.SwitchingTask is { } task
                ? crew with
                {
                    SwitchingTask = task with { LeftAt = task.LeftAt + jump, ArrivesAt = task.ArrivesAt + jump },
                }
                : crew
        );

    private static SwitchingTask? TaskIn(Plan plan, RecoveryState state, CrewId id)
    {
        var crew = state.Crews[id];
        if (
            plan.Assignments.FirstOrDefault(row => row.Open is not null && row.Crew == id)
            is not { Open: { } open } order
        )
        {
            return null;
        }

        if (crew.SwitchingTask is { } task && task.Is(order.Component, open))
        {
            return task;
        }

        var from = state.PlaceOf(crew);
        var arrival = state.Now.AddHours(state.HoursToDrive(from, order.Place));
        return new SwitchingTask(order.Component, open, order.SinceEpoch, from, order.Place, state.Now, arrival);
    }

    private static SwitchingTask? TaskAfter(RecoveryEvent happened, RecoveryState state, Crew crew)
    {
        if (crew.SwitchingTask is not { } task)
        {
            return null;
        }

        var stands =
            crew is { Holding: null, IsAvailable: true }
            && !state.IsClosed
            && !crew.Declined.Contains(task.Component)
            && state.IsManualSwitch(task.Component)
            && state.BlockOn(task.Component) is null
            && state.IsOpenSwitch(state.Case.Network.Find(task.Component)!) != task.Open;
        var isAccepted = happened is AssignmentAccepted e && e.Crew == crew.Id && e.Component == task.Component;
        return stands ? task with { IsAccepted = task.IsAccepted || isAccepted } : null;
    }

    /// <summary>
    /// A crew that leaves its task is where the drive has brought it, unless the event says where it is.
    /// </summary>
    private static Crew Moved(Crew crew, SwitchingTask? next, RecoveryEvent happened, RecoveryState state, Stamp stamp)
    {
        if (crew.SwitchingTask is { } task && next?.Component != task.Component && crew.KnownPlace?.Stamp != stamp)
        {
            var hasDoneIt =
                happened is SwitchOperated e && e.Component == task.Component && (e.Crew ?? crew.Id) == crew.Id;
            crew = crew.At(task.PlaceAt(hasDoneIt ? task.ArrivesAt : state.Now, state.Travel), stamp);
        }

        return crew with
        {
            SwitchingTask = next,
        };
    }
}
