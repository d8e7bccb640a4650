using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>
/// A past storm whose damage had to be found. Other patrols would have found it at other times, and other repairs would
/// have brought other reports. So all that was found fell at the first sign of the storm, and the rest is drawn anew.
/// </summary>
internal sealed class HiddenPast
{
    private readonly RecoveryState past;
    private readonly List<ScheduledEvent> found;

    /// <param name="events">Those that the what-if would keep if nothing were hidden.</param>
    public HiddenPast(RecoveryState past, List<ScheduledEvent> events)
    {
        this.past = past;
        var known = past.Case.Damage.Select(damage => damage.Component);
        found = [.. events.Where(item => item is { Event: DamageReported, OpensJob: true }).ExceptBy(known, JobOf)];
        var hiddenJobs = found.Select(JobOf).ToHashSet();
        OtherEvents = events.FindAll(item =>
            item.Event is not (DeviceTripped or PatrolCompleted or SwitchOperated)
            && !(item.Event.Job is { } job && hiddenJobs.Contains(job))
        );
    }

    public List<ScheduledEvent> OtherEvents { get; }

    /// <summary>The work of the hidden damage, where the log shows it.</summary>
    public Dictionary<ComponentId, double> Hours =>
        found.Where(item => item.WorkHours is not null).ToDictionary(JobOf, item => item.WorkHours!.Value);

    public Case Opening(Case opening) =>
        opening with
        {
            Settings = opening.Settings with { HiddenDamage = past.HiddenDamage },
        };

    public void HideIn(Field field, long seed)
    {
        var firstTrip = past.SwitchesState.FirstTripAt();
        var signs = found.Select(item => (DateTimeOffset?)item.Time).Append(firstTrip);
        var first = signs.Append(past.PowerReports.FirstLostAt).Min();
        var damage = found.Select(item => ((DamageReported)item.Event).Damage);
        field.Hide(damage, Progress.Later(past.Start, first), seed, countsAsLog: true);
    }

    private static ComponentId JobOf(ScheduledEvent item) => item.Event.Job!.Value;
}
