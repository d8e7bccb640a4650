namespace Recovery.Domain;

/// <summary>
/// The alerts that time alone brings. Each is given with the time at which it begins, which may be still to come.
/// </summary>
internal static class TimedAlerts
{
    /// <summary>
    /// Until so many have been timed, work is held against the table. A job that overruns must not excuse itself.
    /// </summary>
    private const int LeastRepairsToLearnFrom = 5;

    /// <summary>Work that is due later than this is looked at again before then.</summary>
    private const double MaxHoursAhead = 24 * 14;

    private static readonly TimeSpan TimeToAccept = TimeSpan.FromMinutes(15);

    private static readonly TimeSpan TimeToConfirm = TimeSpan.FromMinutes(15);

    /// <summary>A road is cleared, or a part fetched, in less.</summary>
    private static readonly TimeSpan OldBlock = TimeSpan.FromHours(3);

    public static IEnumerable<Alert> Of(RecoveryState state)
    {
        var blocks =
            from job in state.Jobs.Values
            where job.IsBlockedWithoutEnd
            let since = state.OrderOf(job.Id).Block!.Stamp.Time
            select new Alert(
                AlertKind.OldBlock,
                since + OldBlock,
                $"{job.Id} has been blocked since {Words.Time(since)}: {Words.Cut(job.BlockedBy!, TextLimits.Reason)}"
            )
            {
                Component = job.Id,
            };
        var holders = state.Crews.Values.Where(crew => crew.Holding is not null).ToList();
        return blocks
            .Concat(Unaccepted(state))
            .Concat(Overruns(state, holders))
            .Concat(OverdueStep(state))
            .Concat(LongHours(state));
    }

    /// <summary>
    /// When the next of them begins, to the minute, so that many together take one look at the clock.
    /// </summary>
    public static DateTimeOffset? Next(RecoveryState state) =>
        Of(state).Where(alert => alert.Since > state.Now).Min(alert => (DateTimeOffset?)alert.Since) is { } next
            ? next.AddTicks(TimeSpan.TicksPerMinute - (next.UtcTicks % TimeSpan.TicksPerMinute))
            : null;

    /// <summary>For crews that nothing sends to rest. Those of the paper's model never tire.</summary>
    private static IEnumerable<Alert> LongHours(RecoveryState state) =>
        from crew in state.Crews.Values
        where crew.Stint is { FreeSince: null, Rule: null } && state.Settings is not { Preemption: true, TravelKmh: 0 }
        select new Alert(
            AlertKind.LongHours,
            crew.Stint!.Since.AddHours(RestRule.Usual.AfterHours),
            $"{crew.Id} has been at work since {state.InWords(crew.Stint.Since)}, for over "
                + $"{Words.Count(RestRule.Usual.AfterHours, "hour")}. Stand it down, give it a shift, or set rest."
        )
        {
            Crew = crew.Id,
        };

    /// <summary>Only the first, since the others wait for it.</summary>
    private static IEnumerable<Alert> OverdueStep(RecoveryState state) =>
        from step in StepFitting.Current(state)?.Take(1) ?? []
        let due = FirstDue(state, step)
        select new Alert(
            AlertKind.SwitchingOverdue,
            due + TimeToConfirm,
            $"{step.Component} was due to be {(step.Open ? "opened" : "closed")} at {Words.Time(due)}. "
                + "Confirm the step, or block the switch."
        )
        {
            Component = step.Component,
        };

    /// <summary>Each new plan puts a late step later still, while its crew has stood at the switch all along.</summary>
    private static DateTimeOffset FirstDue(RecoveryState state, SwitchingStep step)
    {
        var tasks = state.Crews.Values.Select(crew => crew.DeviceTask);
        if (tasks.FirstOrDefault(task => task?.Is(step.Component, step.Open) == true) is not { } sent)
        {
            return step.ExpectedAt;
        }

        var lastMove = state.LastMoveAt();
        var due =
            Progress.Later(sent.ArrivesAt, lastMove) + TimeSpan.FromMinutes(state.Settings.Switching.ManualMinutes);
        return due < step.ExpectedAt ? due : step.ExpectedAt;
    }

    private static IEnumerable<Alert> Unaccepted(RecoveryState state) =>
        state.AlertLog.CrewsAccept ? state.Crews.Values.Select(Unaccepted).OfType<Alert>() : [];

    private static Alert? Unaccepted(Crew crew)
    {
        Alert About(ComponentId component, DateTimeOffset sent) =>
            new(
                AlertKind.NotAccepted,
                sent + TimeToAccept,
                $"{crew.Id} has not accepted {component} in {Words.Count(TimeToAccept.TotalMinutes, "minute")}."
            )
            {
                Component = component,
                Crew = crew.Id,
            };

        return crew switch
        {
            { DeviceTask: { IsAccepted: false } task } => About(task.Component, task.LeftAt),
            { Holding: { IsAccepted: false, IsStarted: false } held, AssignedAt: { } sent } =>
                About(held.Component, sent),
            _ => null,
        };
    }

    private static IEnumerable<Alert> Overruns(RecoveryState state, List<Crew> holders)
    {
        var worked = state.WorkedHours();
        var hasLearned = holders.Count > 0 && state.Timings.Repairs.Values.Sum() >= LeastRepairsToLearnFrom;
        var learned = hasLearned ? state.Learn() : [];
        foreach (var crews in holders.GroupBy(crew => crew.Holding!.Component))
        {
            var job = state.Jobs[crews.Key];
            var known = learned.GetValueOrDefault(WorkGroup.Of(job, state.Case));
            var expected = job.Estimate?.RemainingHours ?? (job.ExpectedHours * (known?.Factor ?? 1));
            var sigma = state.SigmaOf(job with { Sigma = known?.Sigma });
            var limit = expected * FactorAt90(state.Settings with { Sigma = sigma });
            var crew = crews.OrderBy(member => member.Trip?.WorkFrom).ElementAtOrDefault(job.CrewsNeeded - 1);
            if (crew is null || (crew.Trip?.WorkFrom ?? job.StartedAt) is not { } began)
            {
                continue;
            }

            var from = Progress.Later(began, job.Estimate?.At);
            var earlier = crew.Trip is null
                ? 0
                : worked.GetValueOrDefault(job.Id) - state.DutyHours(crew, from, state.Now);
            var left = Math.Max(0, limit - earlier);
            if (left <= MaxHoursAhead + (state.Now - from).TotalHours)
            {
                var due = crew.Hours?.After(from, left, state.ShiftClock) ?? from.AddHours(left);
                var text =
                    $"{crew.Id} has worked on {job.Id} for over {Words.Count(limit, "hour")}, "
                    + "longer than nine such jobs in ten take. Ask for an estimate.";
                yield return new Alert(AlertKind.Overrun, due.AddSeconds(1), text)
                {
                    Component = job.Id,
                    Crew = crew.Id,
                };
            }
        }
    }

    /// <summary>Real over expected work, at the 90th percentile.</summary>
    internal static double FactorAt90(Settings settings) =>
        settings.RepairTimes switch
        {
            RepairTimes.Exponential => Math.Log(10),
            RepairTimes.Lognormal => Math.Exp(settings.Sigma * (StandardNormal.P90 - (settings.Sigma / 2))),
            _ => 1,
        };
}
