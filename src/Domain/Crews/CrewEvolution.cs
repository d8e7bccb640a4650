namespace Recovery.Domain;

/// <summary>
/// What entries and time do to crews. A crew holds one job at most, and only open, unblocked work. Crews follow jobs,
/// switches and roads, so these rules see the whole recovery. Of a job they note only the claims on it and its work.
/// </summary>
internal static class CrewEvolution
{
    /// <param name="before">At the entry's time.</param>
    /// <param name="state">With all else that the entry has changed.</param>
    public static RecoveryState Evolve(RecoveryState before, RecoveryState state, Entry entry) =>
        entry.Event is CrewsLocated located
            ? state.WithPositions(located, entry)
            : state
                .WithHoldingsAfter(before, entry)
                .WithStaysAsOfNow()
                .WithDeviceTasksUpdated(before, entry)
                .WithTripsUpdated(before, Stamp.Of(entry))
                .WithOvertimeAfter(entry);

    /// <summary>Shifts, rests, stays and refusals have ended while the clock moved on.</summary>
    public static RecoveryState AfterTime(RecoveryState before, RecoveryState state) =>
        state.WithOvertimeSince(before).WithRefusalsEnded().WithRestsEnded().WithStaysEnded();

    /// <summary>For crews that were sent out before event time was known. The jump is no work or waiting.</summary>
    public static RecoveryState AfterJumpOfClock(RecoveryState state, TimeSpan jump) =>
        state.WithTripsMoved(jump).WithDeviceTasksMoved(jump).WithLineReportsMoved(jump).WithStintsMoved(jump);

    private static RecoveryState WithHoldingsAfter(this RecoveryState state, RecoveryState before, Entry entry)
    {
        var stamp = Stamp.Of(entry);
        switch (entry.Event)
        {
            case RecoveryReopened or EstimatesIssued:
                return state;
            case RecoveryClosed:
                return state.ChangeEachCrew(crew => crew with { Holding = null });
            case RoadChanged:
                return state.WithDrivesRerouted(before, stamp);
            case RecoveryAmended amended:
                return amended
                    .Crews.Aggregate(state, (next, row) => next.With(next.CrewsState.After(row, stamp, entry.Format)))
                    .WithTripsAsSettingsNeed()
                    .WithDrivesRerouted(before, stamp)
                    .WithDrivesBegunAnew(before, amended)
                    .WithoutUnableCrews()
                    .WithRefusalsOfNewCrews(before);
            case var happened when !entry.Format.OrdersClaimsByTime:
                return HoldingsByArrival.After(before, state.WithWordOfCrews(happened, stamp), happened);
            default:
                var redirected = state.Redirected(entry.Event);
                return HoldingsByTime
                    .After(before, state.WithWordOfCrews(redirected, stamp), redirected, entry)
                    .WithRefusalsOfNewCrews(before)
                    .WithDrivesBegunAnew(before, redirected);
        }
    }

    /// <summary>What an event says of crews in every format. Claims are for the format's own rules.</summary>
    private static RecoveryState WithWordOfCrews(this RecoveryState state, RecoveryEvent happened, Stamp stamp) =>
        happened switch
        {
            CrewAvailabilityChanged e => state.With(state.CrewsState.After(e, stamp)),
            RepairStarted { Crew: { } crew } e => state.SeenAt(crew, e.Component, stamp),
            RepairCompleted { Crew: { } crew } e => state.SeenAt(crew, e.Component, stamp),
            AssignmentAccepted e => state.ChangeCrew(e.Crew, crew =>
                crew.Holding?.Component == e.Component
                    ? crew with
                    {
                        Holding = crew.Holding with { IsAccepted = true },
                    }
                    : crew
            ),
            PlanIssued e => state.Follow(e.Plan),
            _ => state,
        };

    private static RecoveryState Follow(this RecoveryState state, Plan plan)
    {
        var assignments = plan.Assignments.Where(row => row.IsRepair).ToDictionary(row => row.Crew);
        return state.ChangeEachCrew(crew =>
            assignments.GetValueOrDefault(crew.Id) switch
            {
                var assignment when assignment?.Component == crew.Holding?.Component => crew,
                null => crew with { Holding = null },
                var assignment => crew.SentTo(new Holding(assignment.Component, assignment.SinceEpoch), state),
            }
        );
    }

    private static RecoveryState SeenAt(this RecoveryState state, CrewId id, ComponentId job, Stamp stamp)
    {
        var order = state.OrderOf(job);
        var component = order.IsTicket ? order.Fields.Details.At : job;
        var site = (order.IsReported ? order.Fields.Place : null)
            ?? (component is { } at ? state.Case.Network.Find(at)?.Place : null);

        var isDoubtful = site is not null && new DoubtfulPlaces(state).IsDoubtful(new Job(job, 0) { Place = site });
        var place = isDoubtful ? null : site;
        return state.ChangeCrew(id, crew =>
            crew.At(place, stamp) with
            {
                LastSeenAt = crew.LastSeenAt > stamp.Time ? crew.LastSeenAt : stamp.Time,
            }
        );
    }
}
