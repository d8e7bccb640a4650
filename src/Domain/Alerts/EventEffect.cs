namespace Recovery.Domain;

/// <summary>Finds the events that are stored, but leave things otherwise than they say.</summary>
internal static class EventEffect
{
    /// <summary>Has the event done nothing of what it says? Its warnings tell why.</summary>
    public static bool IsNone(RecoveryState before, RecoveryState after, Entry entry) =>
        Overruling.IsOverruled(before, after, entry)
        || after.Redirected(entry.Event) switch
        {
            RoadChanged road => WhyNone(before, road) is not null,
            AssignmentAccepted e => after.Crews.GetValueOrDefault(e.Crew)?.Destination != e.Component,
            JobReopened e when after.OriginalOf(e.Component) is var id =>
                before.Jobs.ContainsKey(id) || !after.Jobs.ContainsKey(id),
            DamageReported or OutageReported => false,
            { Job: { } job } => !before.Jobs.ContainsKey(before.OriginalOf(job)),
            _ => false,
        };

    /// <summary>Null if it closes or opens some road.</summary>
    public static string? WhyNone(RecoveryState before, RoadChanged road)
    {
        if (before.Case.Roads is not { } map)
        {
            return "This recovery has no roads, so no drive changes. To keep crews from a job, block the job.";
        }

        var segments = map.SegmentsOf(road.Stretch);
        if (segments.Length == 0)
        {
            return $"The case's roads do not include {road.Stretch}, so no drive changes.";
        }

        var wasClosed = road.OnlyThis
            ? before.RoadClosures.HasClosure(road.Stretch)
            : segments.Any(before.RoadClosures.SegmentsIn(map).Contains);
        return road.IsClosed || wasClosed ? null : "That road was not closed.";
    }
}
