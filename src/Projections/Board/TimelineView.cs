using Recovery.Domain;

namespace Recovery.Projections;

internal enum Activity
{
    Drive,
    Work,
    Switching,
    Patrol,
    Guard,
    Rest,

    /// <summary>The crew leaves its job to another at the end of its shift. It takes no time.</summary>
    Handover,
}

/// <param name="From">In hours from the timeline's time, and so below zero in the past.</param>
/// <param name="IsOrdered">False for a job that is only likely to come.</param>
internal sealed record TimelineBar(Activity Activity, double From, double To, ComponentId? Job, bool IsOrdered = true);

/// <summary>Each crew's day: what it has done, and what it is expected to do.</summary>
internal sealed record TimelineView(DateTimeOffset Time, Dictionary<string, List<TimelineBar>> Crews)
{
    public static TimelineView Of(RecoveryState state, ActivityLog activity, Func<CrewId, bool> isAsked)
    {
        var days = new CrewDays(state.WithLearnedWork(), activity);
        var asked = state.ListedCrews.Where(crew => isAsked(crew.Id));
        return new TimelineView(state.Now, asked.ToDictionary(crew => crew.Id.Value, days.Of));
    }
}
