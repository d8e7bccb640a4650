using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>When a crew is told that it stops work, or begins.</summary>
internal static class ShiftChanges
{
    /// <summary>
    /// The end of its shift or stint, or while it rests or is yet to arrive the start of the next. Null for none.
    /// </summary>
    public static DateTimeOffset? NextOf(RecoveryState state, Crew crew)
    {
        if (!crew.IsAvailable)
        {
            return null;
        }

        if (crew.Stay?.From is { } arrival)
        {
            return crew.Shift is { IsAllDay: false } shift
                ? shift.PeriodsFrom(arrival, state.ShiftClock).First().Start
                : arrival;
        }

        // Long enough with no orders is a rest, after which the hours count anew.
        var change = crew.Hours?.NextChange(state.Now, state.ShiftClock);
        if (crew.Stint is { Rule: not null, RestedAt: { } rested } && rested <= change)
        {
            return state.IsOnShift(crew) ? null : rested;
        }

        return change;
    }
}
