namespace Recovery.Domain;

/// <summary>The time since a crew with no shift was last rested.</summary>
/// <param name="Since">When it was then sent to work.</param>
/// <param name="FreeSince">Null while it has orders.</param>
/// <param name="Rule">Null where the case has none, and so nothing ends it but a long time with no orders.</param>
internal sealed record WorkStint(DateTimeOffset Since, DateTimeOffset? FreeSince, RestRule? Rule)
{
    /// <summary>A crew that keeps its job through a rest begins its next stint as that ends.</summary>
    internal Shift? AsShift => Rule is null ? null : Shift.Following(Since, Rule);

    /// <summary>Null while it has orders.</summary>
    internal DateTimeOffset? RestedAt => FreeSince?.AddHours((Rule ?? RestRule.Usual).Hours);

    /// <summary>A crew that is freed while it rests has had no work since the rest began.</summary>
    public WorkStint Freed(DateTimeOffset time)
    {
        time = Progress.Later(time, Since);
        if (Rule is null)
        {
            return this with { FreeSince = time };
        }

        var since = Since.AddHours(Math.Floor((time - Since).TotalHours / Rule.CycleHours) * Rule.CycleHours);
        var end = since.AddHours(Rule.AfterHours);
        return new(since, time < end ? time : end, Rule);
    }
}

/// <summary>Begins and ends stints as crews get orders and finish them.</summary>
internal static class StintEvolution
{
    public static RecoveryState WithStintsUpdated(this RecoveryState state, List<CrewChange> changed, Entry entry)
    {
        if (!entry.Format.CountsHoursAtWork)
        {
            return state;
        }

        var time = entry.Time < state.Now ? entry.Time : state.Now;
        var crews = entry.Event is RecoveryAmended ? state.Crews.Values : changed.Select(change => change.Crew);
        foreach (var crew in crews)
        {
            var stint = StintOf(state, crew, time);
            state = stint == crew.Stint ? state : state.With(crew with { Stint = stint });
        }

        return state;
    }

    /// <summary>With no rule it waits for the crew's next orders, and so costs no walk for each event.</summary>
    public static RecoveryState WithRestsEnded(this RecoveryState state) =>
        state.Settings.Rest is null
            ? state
            : state.ChangeEachCrew(crew => crew.Stint?.RestedAt <= state.Now ? crew with { Stint = null } : crew);

    public static RecoveryState WithStintsMoved(this RecoveryState state, TimeSpan jump) =>
        state.ChangeEachCrew(crew =>
            crew.Stint is { } stint
                ? crew with { Stint = stint with { Since = stint.Since + jump, FreeSince = stint.FreeSince + jump } }
                : crew
        );

    private static WorkStint? StintOf(RecoveryState state, Crew crew, DateTimeOffset time)
    {
        if (crew.Shift is { IsAllDay: false })
        {
            return null;
        }

        var rule = state.Settings.Rest;
        var stint = crew.Stint?.RestedAt <= time ? null : crew.Stint;
        if (stint is not null && stint.Rule != rule)
        {
            // A crew that is over a new limit rests from now, and is not taken to have rested already.
            var earliest = rule is null ? stint.Since : state.Now.AddHours(-rule.AfterHours);
            stint = stint with { Since = Progress.Later(stint.Since, earliest), Rule = rule };
        }

        if (crew.Destination is not null)
        {
            return stint is null ? new WorkStint(time, null, rule) : stint with { FreeSince = null };
        }

        return stint is { FreeSince: null } ? stint.Freed(time) : stint;
    }
}
