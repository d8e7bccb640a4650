namespace Recovery.Domain;

/// <summary>
/// Raises the epoch when an input calls for a new plan. A late report that newer ones have overtaken calls for none.
/// </summary>
internal static class Replanning
{
    public static RecoveryState Evolve(
        RecoveryState before,
        RecoveryState after,
        RecoveryEvent happened,
        List<CrewChange> crews
    )
    {
        var replan = happened.Type.ReplanAfter(happened);
        var isUnexpected =
            replan == Replan.Always
            || before.IsClosed != after.IsClosed
            || JobsChanged(before, after, happened)
            || SwitchesChanged(before, after, happened)
            || RoadsChanged(before, after, happened)
            || crews.Exists(change => !change.Crew.PlansSameAs(change.Was))
            || DutyChanged(before, after, crews)
            || before.JobsState.NextWaitEnd <= after.KnownTime
            || before.Backups.NextEnd <= after.KnownTime
            || PlanRanOut(before, after)
            || SafetyChanges.CallForPlan(before, after, happened)
            || PowerReportEvolution.CallsForPlan(before, after, happened);
        if (isUnexpected)
        {
            return after with
            {
                Epoch = before.Epoch + 1,
                UnexpectedChangeEpoch = before.Epoch + 1,
                PowerReports = after.PowerReports.AtEpoch(),
            };
        }

        var onlyConfirms = replan == Replan.OnSurprise && after.Format.KeepsConfirmedPlan;
        var isSeen = (happened.Job is not null && before.Jobs != after.Jobs)
            || crews.Exists(change => !change.Crew.LooksSameAs(change.Was));
        return isSeen && !onlyConfirms ? after with { Epoch = before.Epoch + 1 } : after;
    }

    /// <summary>That a job has been started was expected.</summary>
    private static bool JobsChanged(RecoveryState before, RecoveryState after, RecoveryEvent happened)
    {
        static Job? Unstarted(RecoveryState state, ComponentId id) =>
            state.Jobs.GetValueOrDefault(id) is { } job ? job with { StartedAt = null } : null;

        return before.Jobs.Count != after.Jobs.Count
            || before.JobsState.TicketCustomers != after.JobsState.TicketCustomers
            || (
                happened.Job is { } named
                && after.JobsChangedWith(named).Any(id => Unstarted(before, id) != Unstarted(after, id))
            );
    }

    private static bool SwitchesChanged(RecoveryState before, RecoveryState after, RecoveryEvent happened)
    {
        bool HasMoved(ComponentId id) =>
            before.Case.Network.Find(id) is { } part && before.IsOpenSwitch(part) != after.IsOpenSwitch(part);

        return (happened.SwitchNamed is { } id && (HasMoved(id) || before.BlockOn(id) != after.BlockOn(id)))
            || (after.Case.Network.HasSwitches && before.AlertLog.NotClear != after.AlertLog.NotClear);
    }

    private static bool RoadsChanged(RecoveryState before, RecoveryState after, RecoveryEvent happened) =>
        happened is RoadChanged
        && after.Case.Roads is { } map
        && before.RoadClosures.SegmentsIn(map) != after.RoadClosures.SegmentsIn(map);

    private static bool DutyChanged(RecoveryState before, RecoveryState after, List<CrewChange> crews)
    {
        bool HasChanged(Crew crew) => crew.Hours is not null && before.IsOnDuty(crew) != after.IsOnDuty(crew);
        bool IsCalledBack(CrewChange change) =>
            change.Was is { } was && !before.IsOnDuty(was) && after.IsOnDuty(change.Crew);

        return before.HasShifts
            && (
                (before.Now != after.Now && after.Crews.Values.Any(HasChanged))
                || (after.Format.GrantsOvertimeLate && crews.Exists(IsCalledBack))
            );
    }

    /// <summary>A crew has been held back long enough, or a limit on load has changed with the time.</summary>
    private static bool PlanRanOut(RecoveryState before, RecoveryState after) =>
        (before.StandByEnd is { } end && before.Now < end && end <= after.Now)
        || (before.Now != after.Now && LoadLimits.NextChange(before) <= after.Now);
}
