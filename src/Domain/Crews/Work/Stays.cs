namespace Recovery.Domain;

/// <summary>The time for which a visiting crew is here.</summary>
/// <param name="From">Null once it has arrived.</param>
internal sealed record Stay(DateTimeOffset? From, DateTimeOffset? Until, bool IsOver);

/// <summary>Lets crews arrive and leave. A crew's own later report shows that it has come early, or stayed.</summary>
internal static class Stays
{
    /// <summary>A crew that leaves gives up its work, pinned or not.</summary>
    public static RecoveryState WithStaysAsOfNow(this RecoveryState state) =>
        !state.CrewsState.HasStays
            ? state
            : state.ChangeEachCrew(crew =>
                StayOf(state, crew) switch
                {
                    var stay when stay == crew.Stay => crew,
                    { IsOver: true } stay => crew with { Stay = stay, Holding = null },
                    var stay => crew with { Stay = stay },
                }
            );

    /// <summary>For the time between two events. A crew that has left may still be on its line.</summary>
    public static RecoveryState WithStaysEnded(this RecoveryState state)
    {
        foreach (var (crew, was) in state.WithStaysAsOfNow().CrewsState.ChangedSince(state.CrewsState))
        {
            var before = state;
            state = state.With(crew);
            if (crew is { Holding: null, Stay.Until: { } left } && was!.Holding is { Component: var job })
            {
                state = CrewsOnLine
                    .ArrivalsOf(before, was, left)
                    .Select(arrival => arrival with { Sites = JobSites.Of(before, job) })
                    .Aggregate(state, (known, arrival) => known.WithLineReport(crew.Id, arrival))
                    .WithTripsUpdated(before, new Stamp(left, new EventKey(EventKey.Planner, "")));
            }
        }

        return state;
    }

    /// <summary>Null if the report's times can be true of the crew.</summary>
    public static string? WhyImpossible(RecoveryState state, CrewAvailabilityChanged change, DateTimeOffset time)
    {
        var zone = state.Settings.TimeZone;
        var known = state.Crews.GetValueOrDefault(change.Crew)?.Stay;
        GivenTime Known(DateTimeOffset? instant) => new(instant is { } at ? WrittenTime.Of(at) : null);

        var merged = change.Details with
        {
            AvailableFrom = change.Details.AvailableFrom ?? Known(known?.From),
            AvailableUntil = change.Details.AvailableUntil ?? Known(known is { IsOver: false } ? known.Until : null),
        };
        var end = change.Details.AvailableUntil?.Time;
        return (change.Details.HasStay ? merged.WhyUnusable(zone) : null)
            ?? (end is null ? null : Waits.WhyUnusable("available_until", end.Value, time, zone));
    }

    private static Stay? StayOf(RecoveryState state, Crew crew)
    {
        var zone = state.Settings.TimeZone;
        var arrival = crew.Details.AvailableFrom;
        var from = arrival?.Value?.TryIn(zone);
        var until = crew.Details.AvailableUntil?.Value?.TryIn(zone);
        from = from > state.KnownTime && !(crew.LastSeenAt > arrival!.Stamp.Time) ? from : null;
        until = crew.Availability?.Stamp.Time > until ? null : until;
        return (from ?? until) is null ? null : new Stay(from, until, IsOver: until <= state.KnownTime);
    }
}
