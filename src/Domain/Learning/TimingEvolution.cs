namespace Recovery.Domain;

/// <summary>Notes how long repairs and drives have taken, as their reports come in.</summary>
internal static class TimingEvolution
{
    public static RecoveryState WithTimingsNoted(this RecoveryState state, RecoveryState before, Entry entry)
    {
        if (entry.Event.Job is not { } named || !state.Settings.IsLearning)
        {
            return state;
        }

        if (entry.Event is RepairStarted && DriveRatio(before, state, state.OriginalOf(named), entry) is { } ratio)
        {
            state = state with { Timings = state.Timings.WithDrive(ratio) };
        }

        foreach (var id in state.JobsChangedWith(named))
        {
            state = state.WithRepairCounted(id, before);
        }

        return state;
    }

    private static RecoveryState WithRepairCounted(this RecoveryState state, ComponentId id, RecoveryState before)
    {
        var facts = state.FactsOf(id);
        var counted = CountedOf(state, id, facts, before);
        if (counted == facts.Counted)
        {
            return state;
        }

        // The repair of an earlier outage of the same id still happened.
        var takenBack = facts.Counted?.EndedAt < facts.Order.OpenedAt ? null : facts.Counted;
        return state with
        {
            JobsState = state.JobsState.Noting(id, facts with { Counted = counted }),
            Timings = state.Timings.WithRepair(takenBack, -1).WithRepair(counted, 1),
        };
    }

    /// <summary>Null unless the job has been repaired, and the log shows how long that took.</summary>
    private static CountedRepair? CountedOf(
        RecoveryState state,
        ComponentId id,
        RepairFacts facts,
        RecoveryState before
    )
    {
        var order = facts.Order;
        if (
            order is not { Ending: Ending.Completed, OpenedAt: not null, Fields.State: not DamageState.None }
            || order.Endings is not [{ Event: RepairCompleted completed, Stamp.Time: var end }, ..]
        )
        {
            return null;
        }

        var hours = HoursOfHolders(state, facts, completed, before.CrewsOn(id)) ?? HoursSinceStart(facts, end);
        if (hours is not > 0 || order.Fields.RepairHours == 0)
        {
            return null;
        }

        var group = order.IsTicket
            ? new WorkGroup(Kinds.Ticket, null)
            : new WorkGroup(state.Case.Network.Find(id)!.Kind, order.Fields.State);
        var own = order.Fields.RepairHours;
        var step = FieldTimings.StepOf(hours.Value / (own ?? 1));
        return new CountedRepair(new WorkTiming(group, own is not null, step), end, EstimateStep(state, facts, end));
    }

    private static int? EstimateStep(RecoveryState state, RepairFacts facts, DateTimeOffset end)
    {
        if (
            !state.Format.LearnsFromEstimates
            || facts.Order.Estimate is not { RemainingHours: > 0 } estimate
            || estimate.At < facts.Order.OpenedAt
        )
        {
            return null;
        }

        var periods = facts.WorkBeforeEnd.ConvertAll(period =>
            period with { From = Progress.Later(period.From, estimate.At) }
        );
        var hours = periods.IsEmpty
            ? (end - estimate.At).TotalHours
            : state.HoursOfWork(periods, facts.Order.Fields.Details.CrewsNeeded ?? 1);
        return hours > 0 ? FieldTimings.StepOf(hours / estimate.RemainingHours) : null;
    }

    /// <summary>Null if no crew was sent, or if another than those that were sent did the work.</summary>
    private static double? HoursOfHolders(
        RecoveryState state,
        RepairFacts facts,
        RepairCompleted completed,
        IEnumerable<Crew> holders
    )
    {
        if (facts.WorkBeforeEnd.IsEmpty)
        {
            return null;
        }

        var sent = holders.Select(crew => crew.Id).ToList();
        var periods = FromFirstStart(facts, facts.WorkBeforeEnd.Where(period => period.To > facts.Order.OpenedAt));
        var isByAnother = sent.Count > 0 && completed.Crew is { } named && !sent.Contains(named);
        return periods.Count == 0 || isByAnother
            ? null
            : state.HoursOfWork(periods, facts.Order.Fields.Details.CrewsNeeded ?? 1);
    }

    /// <summary>A start that is reported, however late it arrives, overrules the start that was reckoned.</summary>
    internal static List<WorkPeriod> FromFirstStart(RepairFacts facts, IEnumerable<WorkPeriod> periods)
    {
        var first = facts.Events.Find(each => each.Event is RepairStarted && each.Stamp.Time >= facts.Order.OpenedAt);
        if (first?.Stamp.Time is not { } start)
        {
            return [.. periods];
        }

        var later = periods.Where(period => period.To > start).OrderBy(period => period.From);
        return
        [
            .. later.Select(
                (period, index) => index == 0 || period.From < start ? period with { From = start } : period
            ),
        ];
    }

    /// <summary>Null if no start was reported, or a block has interrupted the work since.</summary>
    internal static double? HoursSinceStart(RepairFacts facts, DateTimeOffset until) =>
        facts.Order.Start?.Stamp.Time is { } start
        && start >= facts.Order.OpenedAt
        && !(facts.Order.Block?.Stamp.Time > start)
            ? (until - start).TotalHours
            : null;

    /// <summary>The real over the modelled time of the drive that a start ends; null if it tells nothing.</summary>
    private static double? DriveRatio(RecoveryState before, RecoveryState after, ComponentId id, Entry start)
    {
        var named = ((RepairStarted)start.Event).Crew;
        var arrived = before
            .CrewsOn(id)
            .FirstOrDefault(crew =>
                (named ?? crew.Id) == crew.Id
                && !crew.Holding!.IsStarted
                && after.Crews[crew.Id].Holding is { IsStarted: true }
            );
        if (!before.IsClockSet || arrived?.Trip is not { IsBlind: false } trip)
        {
            return null;
        }

        var modelled = before.Travel.Hours(trip.From, before.Jobs[id].Place);
        var real = before.DutyHours(arrived, trip.LeftAt, start.Time);
        return modelled >= DriveLearning.ShortestHours && real > 0 ? real / modelled : null;
    }
}
