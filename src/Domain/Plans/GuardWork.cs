namespace Recovery.Domain;

/// <summary>
/// A guard keeps people away from a wire down until a line crew reports its start there. No line crew is then taken off
/// its work for the wire. Guards follow from the state alone, so every policy posts the same ones.
/// </summary>
internal static class GuardWork
{
    /// <summary>Also an assignment's <c>task</c>.</summary>
    public const string Skill = "guard";

    /// <summary>A guard that would come later than a line crew by more than this relieves nobody.</summary>
    private const double HoursLaterAtMost = 0.25;

    public static Crew? GuardOf(RecoveryState state, ComponentId job) =>
        state.Crews.Values.FirstOrDefault(crew => crew.DeviceTask is { IsGuard: true } task && task.Component == job);

    public static bool IsNeededAt(RecoveryState state, ComponentId id) =>
        state.Jobs.GetValueOrDefault(id) is { Details.WireDown: true }
        && !state.IsClosed
        && !state.CrewsOn(id).Any(crew => crew.Holding!.IsStarted && state.IsOnDuty(crew));

    /// <summary>Each posted guard's wire. Guards stay where they are, and the oldest wire is next.</summary>
    public static Dictionary<CrewId, Job> Posts(RecoveryState state)
    {
        var posts = new Dictionary<CrewId, Job>();
        var wires = state.JobsState.Dangerous.Where(id => state.Jobs[id].Details.WireDown).ToList();
        var guards = wires.Count == 0 ? [] : state.Crews.Values.Where(crew => IsFree(state, crew)).ToList();
        if (guards.Count == 0)
        {
            return posts;
        }

        wires.RemoveAll(id => !IsNeededAt(state, id));
        foreach (var guard in guards)
        {
            if (guard.DeviceTask is { IsGuard: true } task && wires.Remove(task.Component))
            {
                posts[guard.Id] = state.Jobs[task.Component];
            }
        }

        foreach (var job in wires.OrderBy(id => state.OrderOf(id).OpenedAt).Select(id => state.Jobs[id]))
        {
            var nearest = guards
                .Where(guard => !posts.ContainsKey(guard.Id) && MayGo(state, guard, job))
                .MinBy(guard => state.DriveHours(guard, job));
            if (nearest is not null && IsInTime(state, nearest, job))
            {
                posts[nearest.Id] = job;
            }
        }

        return posts;
    }

    /// <summary>For planning: the posted guards can do nothing else, and their wires can wait.</summary>
    public static RecoveryState WithGuardsPosted(RecoveryState state) =>
        Posts(state)
            .Aggregate(state, (next, post) =>
                (next with { Jobs = next.Jobs.SetItem(post.Value.Id, Guarded(state, post.Value)) }).ChangeCrew(
                    post.Key,
                    guard => guard with { Availability = null, DeviceTask = null }
                )
            );

    public static Assignment AssignmentOf(RecoveryState state, Crew guard, Job job)
    {
        var isKept = guard.DeviceTask is { IsGuard: true } task && task.Component == job.Id;
        var reason =
            Fitting.DangersText(wireDown: true, job.Details.Hazard)
            + "Keep people away from it until a line crew takes over. Treat it as live, and do not touch it.";
        var since = isKept ? guard.DeviceTask!.SinceEpoch : state.Epoch;
        return new Assignment(guard.Id, job.Id, reason, since, job.Place) { Task = Skill };
    }

    /// <summary>Null unless a guard reports work on the wire that it guards.</summary>
    public static string? WhyImpossible(RecoveryState state, RecoveryEvent happened) =>
        happened is RepairStarted or RepairCompleted
        && happened.CrewNamed is { } crew
        && state.Crews.GetValueOrDefault(crew)?.DeviceTask is { IsGuard: true } task
        && task.Component == happened.Job
            ? $"{crew} guards {task.Component}, and repairs nothing. It answers its orders with assignment.accepted."
            : null;

    /// <summary>A wire down comes before a patrol.</summary>
    private static bool IsFree(RecoveryState state, Crew crew) =>
        crew is { IsGuard: true, Holding: null, DeviceTask: null or { Open: null } } && state.IsOnShift(crew);

    private static bool MayGo(RecoveryState state, Crew guard, Job job) =>
        !guard.Declined.Contains(job.Id) && state.CanReach(guard, job.Place);

    private static bool IsInTime(RecoveryState state, Crew guard, Job job)
    {
        var hours = state.DriveHours(guard, job) - HoursLaterAtMost;
        return job.IsOnHold
            || !state.Crews.Values.Any(crew =>
                state.IsOnShift(crew) && crew.MayTake(job) && state.DriveHours(crew, job) < hours
            );
    }

    /// <summary>
    /// A ticket's wire on a known line is live, or keeps that line dead, so the next free crew still goes there. A job
    /// that is urgent in its own right stays so.
    /// </summary>
    private static Job Guarded(RecoveryState state, Job job) =>
        state.OrderOf(job.Id).Fields.Urgent
            ? job
            : job with
            {
                IsGuarded = true,
                Urgent = job.Ticket is not null && JobSites.ComponentsOf(state, job.Id).Length > 0,
            };
}
