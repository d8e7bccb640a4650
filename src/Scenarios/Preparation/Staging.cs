using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>
/// Shares visiting crews out among the yards, in step with the work that lies nearest to each. The utility's own crews
/// count at the yard that is nearest to them.
/// </summary>
internal sealed class Staging
{
    public const string Home = "home";

    private readonly List<Yard> yards;
    private readonly double[] hoursNear;
    private readonly int[] ownCrews;

    /// <param name="jobs">Those of all scenarios.</param>
    public Staging(IReadOnlyList<Yard> offered, IReadOnlyList<CrewProfile> own, IEnumerable<Job> jobs)
    {
        HomePlace = own.Select(crew => crew.Place).OfType<Place>().CountBy(place => place).ToList() is [_, ..] places
            ? places.MaxBy(place => place.Value).Key
            : null;
        yards = [.. offered, .. HomePlace is null ? [] : new[] { new Yard(Home, HomePlace, int.MaxValue) }];
        hoursNear = new double[yards.Count];
        ownCrews = new int[yards.Count];
        foreach (var job in jobs.Where(job => offered.Count > 0 && job.Place is not null))
        {
            hoursNear[NearestTo(job.Place!)] += job.ExpectedHours * job.CrewsNeeded;
        }

        foreach (var place in own.Select(crew => crew.Place).OfType<Place>())
        {
            ownCrews[NearestTo(place)]++;
        }
    }

    /// <summary>Where most of the utility's own crews are; null if they have no places.</summary>
    public Place? HomePlace { get; }

    /// <summary>A yard for each of so many crews, by Sainte-Laguë's method. Null once no yard has room.</summary>
    public IEnumerable<Yard?> YardsFor(int crews)
    {
        var staged = new int[yards.Count];
        for (var crew = 0; crew < crews; crew++)
        {
            var best = Enumerable
                .Range(0, yards.Count)
                .Where(yard => staged[yard] < yards[yard].Room)
                .OrderByDescending(yard => hoursNear[yard] / (ownCrews[yard] + staged[yard] + 0.5))
                .FirstOrDefault(-1);
            if (best >= 0)
            {
                staged[best]++;
            }

            yield return yards.ElementAtOrDefault(best);
        }
    }

    private int NearestTo(Place place) => yards.Index().MinBy(yard => Place.KmBetween(place, yard.Item.Place)).Index;
}
