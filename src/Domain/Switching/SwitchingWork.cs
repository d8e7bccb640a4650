namespace Recovery.Domain;

/// <summary>
/// A crew's manual steps as one job among the others, so that matching and rollouts count its time. Such a job exists
/// only in a <see cref="PlanningState"/>.
/// </summary>
internal static class SwitchingWork
{
    private const string Prefix = PlanningTask.Prefix + "switching by ";

    public static bool Is(ComponentId job) => job.Value.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>May the crew set out for a switch now?</summary>
    /// <param name="isUrgent">To make a wire down dead comes before all other work, that of its own ticket too.</param>
    public static bool IsFree(RecoveryState state, Crew crew, bool isUrgent) =>
        state.IsOnShift(crew)
        && crew.Holding switch
        {
            null => true,
            { IsPinned: true } => false,
            _ when isUrgent => true,
            var held when PatrolWork.Is(held.Component) => true,
            var held => state.Settings.Preemption && state.Jobs[held.Component] is { Urgent: false, CrewsNeeded: 1 },
        };

    /// <summary>The last step of each crew that is sent, and is still free for it.</summary>
    public static List<(Crew Crew, ProposedStep Last)> CrewsSent(
        RecoveryState state,
        IEnumerable<ProposedStep> steps
    ) =>
        [
            .. from step in steps
            where step.IsCrewSent
            group step by state.Crews[step.Crew!.Value] into own
            where IsFree(state, own.Key, own.Any(step => step.IsUrgent))
            select (own.Key, own.Last()),
        ];

    public static RecoveryState WithCrewAtSwitches(this RecoveryState state, CrewId crew, ProposedStep last)
    {
        var id = new ComponentId(Prefix + crew.Value);
        var place = state.Case.Network.Find(last.Component)?.Place;
        var job = new Job(id, Math.Max(0, (last.ExpectedAt - state.Now).TotalHours))
        {
            Ticket = new Ticket(id, 0),
            Place = place,
        };
        var holding = new Holding(id, state.Epoch) { IsPinned = true, IsStarted = true };
        return (state with { Jobs = state.Jobs.Add(id, job) }).ChangeCrew(crew, free =>
            free with
            {
                Holding = holding,
                Trip = new Trip(place, state.Now, state.Now),
                DeviceTask = null,
            }
        );
    }

    public static string OrdersFor(SwitchingStep step)
    {
        var turn = step.Step == 1 ? "It is the next step" : $"It is step {step.Step}, and others come first";
        return $"{(step.Open ? "Open" : "Close")} this switch when the operator orders it. {turn}. {step.Reason}";
    }

    /// <param name="step">The crew's first.</param>
    public static Assignment AssignmentOf(RecoveryState state, Crew crew, SwitchingStep step)
    {
        var isKept = crew.DeviceTask?.Is(step.Component, step.Open) ?? false;
        return new Assignment(
            crew.Id,
            step.Component,
            OrdersFor(step),
            isKept ? crew.DeviceTask!.SinceEpoch : state.Epoch,
            state.Case.Network.Find(step.Component)!.Place
        )
        {
            Open = step.Open,
            Step = step.Step,
        };
    }
}
