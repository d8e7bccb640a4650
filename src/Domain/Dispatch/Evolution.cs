using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// What each stored event does to a recovery. It refuses nothing: <see cref="Decision"/> has had its say.
/// </summary>
public static class Evolution
{
    /// <param name="state">Null before <c>recovery.opened</c>.</param>
    public static RecoveryState Evolve(RecoveryState? state, Entry entry) =>
        entry.Event is PlanIssued or EstimatesIssued ? Follow(state, entry) : Follow(state, entry).WithReceipt(entry);

    /// <summary>
    /// <see cref="Evolve"/> without the receipt by which a resend is known. It is most of the cost, and a reader that
    /// judges no resends has no use for it.
    /// </summary>
    public static RecoveryState Follow(RecoveryState? state, Entry entry)
    {
        if (state is null)
        {
            return entry.Event is RecoveryOpened opened
                ? Open(opened.Case, entry)
                : throw new ArgumentException("A journal begins with recovery.opened.", nameof(entry));
        }

        // What the planner concludes is no input: it moves neither the clock nor the epoch.
        var stamp = Stamp.Of(entry);
        var isInput = entry.Event is not (PlanIssued or EstimatesIssued);
        if (isInput && SetsClock(state, entry))
        {
            var jump = entry.Time - state.Now;
            state = state.WithTripsMoved(jump).WithSwitchingTasksMoved(jump).WithLineReportsMoved(jump);
        }

        var timed = state.Format == entry.Format ? state : state.InFormat(entry.Format);
        timed = isInput ? timed.AtTimeOf(entry).WithOvertimeSince(state).WithRefusalsEnded() : timed;
        var next = timed.After(entry).WithSwitchingTasksUpdated(timed, entry).WithTripsUpdated(timed, stamp) with
        {
            Position = entry.Sequence,
        };
        next = next.WithOvertimeAfter(entry).WithLineReportsOf(entry, timed);
        if (!isInput)
        {
            return next;
        }

        next = next.WithTimingsNoted(timed, entry);
        next = entry.Format == EntryFormat.One ? next : AlertRaising.After(state, next, entry);
        next = entry.Format == EntryFormat.Two ? SecondFormat.WithNotClearAlerts(state, next, entry) : next;
        var isUnexpected = IsUnexpectedChange(state, next, entry.Event);
        var epoch = state.Epoch + (isUnexpected || Differs(state, next, entry.Event) ? 1 : 0);
        return next with { Epoch = epoch, UnexpectedChangeEpoch = isUnexpected ? epoch : state.UnexpectedChangeEpoch };
    }

    /// <summary>What an event does to jobs and switches, and so to who has power. It changes no crew.</summary>
    internal static RecoveryState WithFactsOf(this RecoveryState state, Entry entry) =>
        entry.Event switch
        {
            { SwitchNamed: { } id } => state.WithSwitchEvent(id, entry),
            { Job: not null } => state.WithJobEvent(JobEvent.Of(entry)),
            _ => state,
        };

    private static RecoveryState After(this RecoveryState state, Entry entry)
    {
        var stamp = Stamp.Of(entry);
        switch (entry.Event)
        {
            case RecoveryClosed:
                return state.ChangeEachCrew(crew => crew with { Holding = null }) with { IsClosed = true };
            case RecoveryReopened:
                return state with { IsClosed = false };
            case RecoveryAmended amended:
                return state.WithAmendment(amended, stamp).WithRefusalsOfNewCrews(state);
            case EstimatesIssued issued:
                return state with { Estimates = issued.Estimates };
            case RoadChanged road:
                return (state with { RoadClosures = state.RoadClosures.With(stamp, road) }).WithDrivesRerouted(
                    state,
                    stamp
                );
            case PlanIssued issued:
                state = state.WithProposalsOf(issued.Plan, entry.Time);
                break;
        }

        var next = state.WithFactsOf(entry);
        if (entry.Format == EntryFormat.One)
        {
            return HoldingsByArrival.After(state, next.CrewsAfter(entry.Event, stamp), entry.Event);
        }

        var happened = next.Redirected(entry.Event);
        return HoldingsByTime
            .After(state, next.CrewsAfter(happened, stamp), entry)
            .WithRefusalsOfNewCrews(state)
            .WithDrivesBegunAnew(state, happened)
            .WithUnmatchedIdCounted(entry);
    }

    private static RecoveryState Open(Case opening, Entry entry)
    {
        var settings = opening.Settings;
        var empty = new RecoveryState(entry.Recovery, opening)
        {
            Position = entry.Sequence,
            Format = entry.Format,
            HasShifts = opening.Crews.Any(profile => profile.Shift is not null),
            Start = settings.Start ?? entry.Time,
            Now = settings.Clock == Clock.Wall ? entry.Recorded ?? entry.Time : settings.Start ?? entry.Time,
            IsClockSet = settings.Clock == Clock.Wall || settings.Start is not null,
        };
        return opening.Damage.Aggregate(empty, (state, damage) => state.WithJobEvent(JobEvent.Of(damage))) with
        {
            Crews = opening.Crews.ToImmutableSortedDictionary(profile => profile.Id, Crew.Of),
        };
    }

    private static RecoveryState InFormat(this RecoveryState state, EntryFormat format) =>
        format < EntryFormat.Three
            ? state with { Format = format }
            : SecondFormat.Upgraded(state with { Format = format });

    private static bool SetsClock(RecoveryState state, Entry entry) => !state.IsClockSet && entry.Recorded is null;

    private static RecoveryState AtTimeOf(this RecoveryState state, Entry entry)
    {
        var setsClock = SetsClock(state, entry);
        var time = entry.Recorded ?? entry.Time;
        return state with
        {
            Now = setsClock || time > state.Now ? time : state.Now,
            IsClockSet = state.IsClockSet || setsClock,
            CustomerHoursSoFar =
                state.Settings.Objective == Objective.Benefit && !setsClock && time > state.Now
                    ? state.CustomerHoursSoFar + (state.CountCustomersOut() * (time - state.Now).TotalHours)
                    : state.CustomerHoursSoFar,
            Start = state.Settings.Start is null && entry.Time < state.Start ? entry.Time : state.Start,
        };
    }

    private static RecoveryState WithReceipt(this RecoveryState state, Entry entry) =>
        state with
        {
            Receipts = state.Receipts.SetItem(
                entry.Key.Source,
                state
                    .Receipts.GetValueOrDefault(entry.Key.Source, [])
                    .SetItem(
                        entry.Key.Id,
                        new Receipt(Resends.FingerprintOf(entry.Event), entry.Time, entry.Format)
                    )
            ),
        };

    /// <summary>
    /// Has anything changed that a plan is made from? A late report that newer ones have overtaken changes nothing.
    /// </summary>
    private static bool IsUnexpectedChange(RecoveryState before, RecoveryState after, RecoveryEvent happened) =>
        before.IsClosed != after.IsClosed
        || before.Jobs.Count != after.Jobs.Count
        || happened is RecoveryAmended or JobMerged or JobReopened or JobAmended { Fields.Details.IsNested: true }
        || before.TicketCustomers != after.TicketCustomers
        || (
            happened.Job is { } id
            && after
                .JobsChangedWith(id)
                .Any(job =>
                    Unstarted(before.Jobs.GetValueOrDefault(job)) != Unstarted(after.Jobs.GetValueOrDefault(job))
                )
        )
        || (
            happened.SwitchNamed is { } moved
            && before.Case.Network.Find(moved) is { } part
            && before.IsOpenSwitch(part) != after.IsOpenSwitch(part)
        )
        || (happened.SwitchNamed is { } named && before.BlockOn(named) != after.BlockOn(named))
        || (after.Case.Network.HasSwitches && before.AlertLog.NotClear != after.AlertLog.NotClear)
        || (
            happened is RoadChanged
            && after.Case.Roads is { } map
            && before.RoadClosures.SegmentsIn(map) != after.RoadClosures.SegmentsIn(map)
        )
        || after.CrewsChangedSince(before).Any(change => !change.Crew.PlansSameAs(change.Was))
        || (before.StandByEnd is { } end && before.Now < end && end <= after.Now)
        || ShiftChanged(before, after)
        || (before.Now != after.Now && LoadLimits.NextChange(before) <= after.Now)
        || SafetyChanges.CallForPlan(before, after, happened);

    /// <summary>
    /// Has anything else changed that a dispatcher would see? An acceptance only confirms the plan, and from the third
    /// format on calls for no new one.
    /// </summary>
    private static bool Differs(RecoveryState before, RecoveryState after, RecoveryEvent happened) =>
        !(happened is AssignmentAccepted && after.Format >= EntryFormat.Three)
        && (
            (happened.Job is not null && before.Jobs != after.Jobs)
            || after.CrewsChangedSince(before).Any(change => !change.Crew.LooksSameAs(change.Was))
        );

    private static Job? Unstarted(Job? job) => job is null ? null : job with { StartedAt = null };

    private static bool ShiftChanged(RecoveryState before, RecoveryState after)
    {
        bool IsCalledBack(Crew crew, Crew? was) => was is not null && !before.IsOnDuty(was) && after.IsOnDuty(crew);
        bool HasChanged(Crew crew) => crew.Shift is not null && before.IsOnDuty(crew) != after.IsOnDuty(crew);

        return before.HasShifts
            && (
                (before.Now != after.Now && after.Crews.Values.Any(HasChanged))
                || (
                    after.Format >= EntryFormat.Three
                    && after.CrewsChangedSince(before).Any(change => IsCalledBack(change.Crew, change.Was))
                )
            );
    }
}
