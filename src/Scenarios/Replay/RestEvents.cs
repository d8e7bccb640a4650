using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>Takes simulated crews off duty while the real ones rested.</summary>
internal static class RestEvents
{
    /// <summary>A repair that ends as the rest begins must not be left a moment short.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    /// <param name="arrivals">
    /// The log's own events. One that only gives a resting crew's place must not wake it.
    /// </param>
    public static IEnumerable<ScheduledEvent> With(List<ScheduledEvent> arrivals, List<Rest> rests)
    {
        var restsOf = rests.ToLookup(rest => rest.Crew);
        var changesOf = arrivals
            .Where(item => item.Event is CrewAvailabilityChanged)
            .ToLookup(item => ((CrewAvailabilityChanged)item.Event).Crew);
        ScheduledEvent Resting(ScheduledEvent item) =>
            item.Event is CrewAvailabilityChanged change
            && restsOf[change.Crew].Any(rest => rest.From + Grace <= item.Time && item.Time < rest.To)
                ? item with
                {
                    Event = change with { Available = false },
                }
                : item;
        bool IsOnDutyAfter(Rest rest) =>
            changesOf[rest.Crew].Where(item => item.Time <= rest.To).MaxBy(item => item.Time)?.Event
                is not CrewAvailabilityChanged { Available: false };

        return
        [
            .. arrivals.Select(Resting),
            .. rests.Select(rest => Change(rest.Crew, rest.From + Grace, isAvailable: false)),
            .. rests.Where(IsOnDutyAfter).Select(rest => Change(rest.Crew, rest.To, isAvailable: true)),
        ];
    }

    private static ScheduledEvent Change(CrewId crew, DateTimeOffset time, bool isAvailable) =>
        new(time, time, new CrewAvailabilityChanged(crew, isAvailable, null, null), OpensJob: false);
}
