namespace Recovery.Domain;

/// <summary>One <c>repair.blocked</c>.</summary>
internal sealed record TimedBlock(DateTimeOffset At, WrittenTime? Until, string Reason)
{
    /// <summary>Null also for an end that cannot be meant. A block is never lifted on a doubt.</summary>
    public DateTimeOffset? EndIn(TimeZoneInfo? zone) => Until?.TryIn(zone) is { } end && end > At ? end : null;
}

/// <summary>Waits with an end: a block's <c>until</c>, and a job's <c>not_before</c>. Time alone ends them.</summary>
internal static class Waits
{
    /// <summary>The job with those of its waits that are not over.</summary>
    public static Job Applied(Job job, ValueList<TimedBlock>? blocks, TimeZoneInfo? zone, DateTimeOffset now)
    {
        var notBefore = job.Details.NotBefore?.TryIn(zone);
        job = notBefore > now ? job with { NotBefore = notBefore } : job;
        if (job.BlockedBy is null || blocks is null)
        {
            return job;
        }

        var standing = blocks.Where(block => !(block.EndIn(zone) <= now)).ToList();
        var ends = standing.ConvertAll(block => block.EndIn(zone));
        return job with
        {
            BlockedBy = standing.Aggregate(default(string), (all, block) =>
                WorkOrderEvolution.Joined(all, block.Reason, TextLimits.Reason)
            ),
            BlockedUntil = ends.Contains(null) ? null : ends.Max(),
        };
    }

    /// <summary>With the jobs whose time has come, and the starts that were reported on them meanwhile.</summary>
    public static RecoveryState WithWaitsEnded(this RecoveryState state)
    {
        if (!(state.JobsState.NextWaitEnd <= state.KnownTime))
        {
            return state;
        }

        var next = state.With(state.JobsState.At(state.Now, state.Case));
        var lifted = state.JobsState.Waiting.Select(wait => wait.Job).Where(id =>
            state.Jobs[id].BlockedBy is not null && next.Jobs[id].BlockedBy is null
        );
        return lifted
            .Aggregate(next, (known, id) => HoldingsByTime.AfterLifting(state, known, id))
            .WithTripsUpdated(state, new Stamp(state.Now, new EventKey(EventKey.Planner, "")));
    }

    /// <summary>What to tell the sender of a wait that will not be kept as it was given; null if it will.</summary>
    public static string? WarningOn(Entry entry, TimeZoneInfo? zone) =>
        entry.Event switch
        {
            RepairBlocked { Until: { } until } when WhyUnusable("until", until, entry.Time, zone) is { } cause =>
                $"{cause} The block stands until it is lifted.",
            { FieldsGiven.Details.NotBefore: { } time }
                when WhyUnusable("not_before", time, entry.Time, zone) is { } cause =>
                $"{cause} The job does not wait for it.",
            _ => null,
        };

    /// <summary>Null for a time that is known, and later than its event.</summary>
    public static string? WhyUnusable(string field, WrittenTime time, DateTimeOffset now, TimeZoneInfo? zone) =>
        time.TryIn(zone) switch
        {
            null => $"{field} '{time}' needs Z or an offset.",
            var instant when instant <= now => $"{field} '{time}' is in the past: it is {Words.Time(now)}.",
            _ => null,
        };
}
