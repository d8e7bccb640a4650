using Recovery.Domain;

namespace Recovery.Scenarios;

/// <param name="Yard">Null for one of the utility's own, and for one that no yard has room for.</param>
internal sealed record StagedCrew(CrewProfile Profile, bool IsVisiting, Yard? Yard = null);

/// <summary>One way to meet the storm: the utility's own crews, and those that it asks for.</summary>
internal sealed record CrewOption(IReadOnlyList<StagedCrew> Crews, IReadOnlyList<Offer> Offers)
{
    public string Name =>
        Offers.Count == 0
            ? Words.Count(Crews.Count, "crew")
            : $"{Words.Count(Crews.Count, "crew")} with {string.Join(", ", Offers.Select(Describe))}";

    /// <summary>The case's first crews, and more like them at their mean cost.</summary>
    public static CrewOption Of(Case opening, int count)
    {
        var own = opening.Crews.Select(crew => crew.Id).ToHashSet();
        var cost = new CrewDetails { HourlyCost = opening.Crews.Average(crew => crew.Details.HourlyCost) };
        var crews = opening.WithCrews(count).Crews.Select(crew =>
            own.Contains(crew.Id) ? new StagedCrew(crew, false) : new StagedCrew(crew with { Details = cost }, true)
        );
        return new CrewOption([.. crews], []);
    }

    /// <param name="opening">With its start.</param>
    public static CrewOption Of(Case opening, IReadOnlyList<Offer> offers)
    {
        var crews = opening.Crews.Select(crew => new StagedCrew(crew, IsVisiting: false)).ToList();
        var taken = opening.Crews.Select(crew => crew.Id).ToHashSet();
        foreach (var offer in offers.OrderBy(offer => offer.ArrivalHours))
        {
            var arrival = WrittenTime.Of(opening.Settings.Start!.Value.AddHours(offer.ArrivalHours));
            var details = new CrewDetails
            {
                Company = offer.Company,
                HourlyCost = offer.HourlyCost,
                AvailableFrom = offer.ArrivalHours > 0 ? new GivenTime(arrival) : null,
            };
            var name = Words.Cut(offer.Company, TextLimits.Id / 2);
            var ids = Enumerable.InfiniteSequence(1, 1).Select(number => new CrewId($"{name}-{number}"));
            crews.AddRange(
                from id in ids.Where(taken.Add).Take(offer.Crews)
                let profile = new CrewProfile(id) { Skills = offer.Skills, Shift = offer.Shift, Details = details }
                select new StagedCrew(profile, IsVisiting: true)
            );
        }

        return new CrewOption(crews, offers);
    }

    public CrewOption StagedBy(Staging staging)
    {
        var yards = new Queue<Yard?>(staging.YardsFor(Crews.Count(crew => crew.IsVisiting)));
        return this with { Crews = [.. Crews.Select(crew => crew.IsVisiting ? At(crew, yards.Dequeue()) : crew)] };
    }

    public CrewOption AllAt(Yard yard) =>
        this with
        {
            Crews = [.. Crews.Select(crew => crew.IsVisiting ? At(crew, yard) : crew)],
        };

    /// <summary>Its crews, with the visiting ones arriving so much later.</summary>
    public IEnumerable<CrewProfile> Later(TimeSpan delay) =>
        from crew in Crews
        let details = crew.Profile.Details
        let arrival = crew.IsVisiting ? details.AvailableFrom?.Time?.TryIn(null) + delay : null
        select arrival is { } time
            ? crew.Profile with { Details = details with { AvailableFrom = new(WrittenTime.Of(time)) } }
            : crew.Profile;

    private static StagedCrew At(StagedCrew crew, Yard? yard) =>
        yard is null ? crew : crew with { Yard = yard, Profile = crew.Profile with { Place = yard.Place } };

    private static string Describe(Offer offer) => $"{offer.Company} ({offer.Crews})";
}
