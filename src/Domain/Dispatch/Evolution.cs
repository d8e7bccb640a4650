namespace Recovery.Domain;

/// <summary>
/// What each stored event does to a recovery. It refuses nothing: <see cref="Decision"/> has had its say.
/// </summary>
public static class Evolution
{
    /// <param name="state">Null before <c>recovery.opened</c>.</param>
    public static RecoveryState Evolve(RecoveryState? state, Entry entry) =>
        Resends.NeedsReceipt(entry) ? Follow(state, entry).WithReceipt(entry) : Follow(state, entry);

    /// <summary>
    /// <see cref="Evolve"/> without the receipt by which a resend is known. It is most of the cost, and a reader that
    /// judges no resends has no use for it.
    /// </summary>
    public static RecoveryState Follow(RecoveryState? state, Entry entry)
    {
        if (state is null)
        {
            return Open(entry);
        }

        // What the planner concludes is no input: it moves neither the clock nor the epoch.
        var isInput = !entry.Event.Type.IsIssued;
        var before = isInput && SetsClock(state, entry)
            ? CrewEvolution.AfterJumpOfClock(state, entry.Time - state.Now)
            : state;
        var timed = before.InFormat(entry.Format);
        timed = isInput ? CrewEvolution.AfterTime(before, timed.AtTimeOf(entry)).WithWaitsEnded() : timed;
        timed = isInput && timed.IsClockSet ? timed.WithBackupsAt(Progress.Later(timed.Now, entry.Time)) : timed;

        var after = CrewEvolution.Evolve(timed, timed.AsWholeAfter(entry).WithFactsOf(entry), entry);
        var changedCrews = after.CrewsState.ChangedSince(before.CrewsState);
        after = after.WithStintsUpdated(changedCrews, entry);
        after = LineReportEvolution.Evolve(timed, after, entry, changedCrews);
        if (!isInput)
        {
            return after;
        }

        after = PowerReportEvolution.Evolve(timed, after, entry);
        after = BackupEvolution.Evolve(before, after, entry);
        after = after.WithUnmatchedIdCounted(entry).WithTimingsNoted(timed, entry);
        after = AlertRaising.Evolve(before, after, entry, changedCrews);
        return Replanning.Evolve(before, after, entry.Event, changedCrews);
    }

    /// <summary>What an entry does to jobs, switches, roads and generators. None depends on another.</summary>
    internal static RecoveryState WithFactsOf(this RecoveryState state, Entry entry) =>
        state with
        {
            JobsState = state.JobsState.Evolve(entry, state.Case).At(state.KnownTime, state.Case),
            SwitchesState = state.SwitchesState.Evolve(entry, state.Settings.Clock, state.IsClockSet),
            RoadClosures = state.RoadClosures.Evolve(entry),
            Backups = state.Backups.After(entry),
        };

    /// <summary>For a state whose jobs and crews have been made without regard to its time.</summary>
    internal static RecoveryState AsOfItsTime(this RecoveryState state)
    {
        state = state.With(state.JobsState.At(state.KnownTime, state.Case)).WithStaysAsOfNow();
        return state.IsClockSet ? state.WithBackupsAt(state.Start).WithBackupsAt(state.Now) : state;
    }

    private static RecoveryState AsWholeAfter(this RecoveryState state, Entry entry)
    {
        var next = entry.Event switch
        {
            RecoveryClosed => state with { IsClosed = true },
            RecoveryReopened => state with { IsClosed = false },
            RecoveryAmended amended => state.WithAmendment(amended, Stamp.Of(entry)),
            EstimateSet or EstimatesWithheld => state with { Promises = state.Promises.After(entry, state.Settings) },
            PlanIssued issued => state with { Plan = issued.Plan },
            EstimatesIssued issued => state with { Estimates = issued.Estimates },
            _ => state,
        };
        return next with { Position = entry.Sequence };
    }

    private static RecoveryState Open(Entry entry)
    {
        if (entry.Event is not RecoveryOpened { Case: var opening })
        {
            throw new ArgumentException("A journal begins with recovery.opened.", nameof(entry));
        }

        var settings = opening.Settings;
        var state = new RecoveryState(entry.Recovery, opening)
        {
            Position = entry.Sequence,
            Format = entry.Format,
            Start = settings.Start ?? entry.Time,
            Now = settings.Clock == Clock.Wall ? entry.Recorded ?? entry.Time : settings.Start ?? entry.Time,
            IsClockSet = settings.Clock == Clock.Wall || settings.Start is not null,
            JobsState = JobsState.Of(opening, entry.Format),
            CrewsState = CrewsState.Of(opening),
        };
        return state.AsOfItsTime();
    }

    private static RecoveryState InFormat(this RecoveryState state, EntryFormat format)
    {
        var next = state.Format == format ? state : state with { Format = format };
        return state.Format != format && format.GuardsLines ? SecondFormat.Upgraded(next) : next;
    }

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
}
