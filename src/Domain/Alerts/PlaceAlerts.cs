using System.Globalization;

namespace Recovery.Domain;

/// <summary>The alerts on places that are too far from the others, and on tickets that are too near.</summary>
internal static class PlaceAlerts
{
    /// <summary>About one span of line.</summary>
    private const double SamePlaceKm = 0.05;

    /// <summary>Two counts of one outage differ by at most this share of the greater.</summary>
    private const double SimilarShare = 0.2;

    /// <summary>
    /// Each ticket is held against so many others, which bounds the work where thousands share a place.
    /// </summary>
    private const int NeighboursTried = 32;

    public static IEnumerable<Alert> Of(RecoveryState state)
    {
        var places = new DoubtfulPlaces(state);
        var jobs = state.Jobs.Values.Where(job => job.Place is not null).ToLookup(places.IsDoubtful);
        var crews = state.Crews.Values.Where(crew => crew.IsAvailable && places.IsDoubtful(crew));
        return jobs[true]
            .Select(job => Far(state, job))
            .Concat(crews.Select(Far))
            .Concat(Duplicates(state, jobs[false]));
    }

    public static Alert Far(RecoveryState state, Job job) =>
        new(
            AlertKind.FarPlace,
            state.OrderOf(job.Id).PlaceGivenAt ?? state.OrderOf(job.Id).OpenedAt!.Value,
            $"{FarText(job.Id.Value, job.Place!)} Until it is corrected, the job gets the median drive."
        )
        {
            Component = job.Id,
        };

    public static Alert Far(Crew crew) =>
        new(
            AlertKind.FarPlace,
            crew.KnownPlace!.Stamp.Time,
            $"{FarText(crew.Id.Value, crew.Place!)} The crew is taken to be there."
        )
        {
            Crew = crew.Id,
        };

    private static string FarText(string id, Place place) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{id} is at {place.Lat ?? place.XKm}, {place.Lon ?? place.YKm}, "
                + $"over {DoubtfulPlaces.FarKm} km from every other place."
        );

    private static IEnumerable<Alert> Duplicates(RecoveryState state, IEnumerable<Job> jobs)
    {
        static double North(Job job) => job.Place!.Lat * Place.KmPerDegree ?? job.Place.YKm!.Value;
        var tickets = jobs.Where(job => job.Ticket is { Customers: > 0 })
            .OrderBy(North)
            .ThenBy(job => job.Ticket!.Customers)
            .ToList();
        var offered = new HashSet<ComponentId>();
        for (var index = 0; index < tickets.Count; index++)
        {
            var ticket = tickets[index];
            var twin = tickets
                .Skip(index + 1)
                .Take(NeighboursTried)
                .TakeWhile(other => North(other) - North(ticket) <= SamePlaceKm)
                .FirstOrDefault(other => LookLikeOne(ticket, other));
            if (twin is null)
            {
                continue;
            }

            var pair = new[] { ticket.Id, twin.Id }.OrderBy(id => (state.OrderOf(id).OpenedAt, id)).ToList();
            if (offered.Add(pair[1]))
            {
                var text =
                    $"{pair[1]} has the place of {pair[0]} and a similar count of customers. "
                    + "If they are one outage, merge it.";
                yield return new Alert(AlertKind.PossibleDuplicate, state.OrderOf(pair[1]).OpenedAt!.Value, text)
                {
                    Component = pair[1],
                    Into = pair[0],
                };
            }
        }
    }

    private static bool LookLikeOne(Job one, Job other)
    {
        var customers = new[] { one.Ticket!.Customers, other.Ticket!.Customers };
        return (one.Place!.Lat is null) == (other.Place!.Lat is null)
            && Place.KmBetween(one.Place, other.Place) <= SamePlaceKm
            && customers.Min() >= (1 - SimilarShare) * customers.Max()
            && !one.Details.Linked.Contains(other.Id)
            && !other.Details.Linked.Contains(one.Id);
    }
}
