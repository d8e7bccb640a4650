using Recovery.Domain;

namespace Recovery.History;

/// <summary>The time that crews have spent switching, on patrol and on guard.</summary>
internal sealed class DeviceTaskLog
{
    private readonly Dictionary<CrewId, DateTimeOffset> sentAt = [];
    private readonly List<CrewTime> ended = [];

    public void Add(Step step)
    {
        if (step is not ({ } before, var entry, var after))
        {
            return;
        }

        AddIfUnordered(before, entry);
        if (!before.IsClockSet)
        {
            // The first event of a recovery on event time may move its clock.
            sentAt.Keys.ToList().ForEach(id => sentAt[id] = entry.Time);
        }

        foreach (var (crew, was) in after.CrewsState.ChangedSince(before.CrewsState))
        {
            if (was?.DeviceTask is { } task && crew.DeviceTask?.Is(task.Component, task.Open, task.IsGuard) != true)
            {
                ended.AddRange(before.IsClockSet ? TimesOf(was, entry.Time) : []);
                sentAt.Remove(crew.Id);
            }

            if (crew.DeviceTask is { } next)
            {
                sentAt.TryAdd(crew.Id, next.LeftAt);
            }
        }
    }

    /// <summary>With the tasks that the log's end cuts short.</summary>
    public IEnumerable<CrewTime> Until(RecoveryState state, DateTimeOffset end) =>
        ended.Concat(sentAt.Keys.SelectMany(id => TimesOf(state.Crews[id], end)));

    /// <summary>A crew that no plan has sent has done the task in a time that the log does not show.</summary>
    private void AddIfUnordered(RecoveryState before, Entry entry)
    {
        if (
            entry.Event is (SwitchOperated or PatrolCompleted) and { CrewNamed: { } id, SwitchNamed: { } device }
            && before.Crews.GetValueOrDefault(id) is var crew
            && crew?.Destination is null
        )
        {
            var task = entry.Event is PatrolCompleted ? CrewTask.Patrol : CrewTask.Switching;
            ended.Add(new CrewTime(id, device, task, null, entry.Time, crew));
        }
    }

    private CrewTime[] TimesOf(Crew crew, DateTimeOffset time)
    {
        var task = crew.DeviceTask!;
        var kind = task switch
        {
            { IsGuard: true } => CrewTask.Guarding,
            { IsPatrol: true } => CrewTask.Patrol,
            _ => CrewTask.Switching,
        };
        var end = crew.Stay?.Until < time ? crew.Stay.Until.Value : time;
        return new CrewTime(crew.Id, task.Component, kind, task.ArrivesAt, end, crew).WithDriveFrom(sentAt[crew.Id]);
    }
}
