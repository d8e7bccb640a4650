using Recovery.Domain;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>
/// Ninety districts side by side, each a <c>storm</c> of its own, with its switches, ties and trees. They have about
/// 3,000 jobs, and share 500 crews in two shifts.
/// </summary>
internal static class LargeStorm
{
    private const int Districts = 90;
    private const int DistrictsInRow = 9;
    private const int Crews = 500;
    private const double WidthKm = 22;
    private const double HeightKm = 12;

    public static Case Of(int seed)
    {
        var districts = Enumerable
            .Range(0, Districts)
            .Select(number => Moved(SyntheticStorm.Draw((seed * Districts) + number), number))
            .ToList();
        return new Case(
            districts[0].Settings,
            new Network(districts.SelectMany(district => district.Network.Components)),
            [.. districts.SelectMany(district => district.Damage)],
            [.. Enumerable.Range(0, Crews).Select(crew => CrewOf(districts, crew))]
        );
    }

    /// <summary>Each district gives five or six crews, which go through its own in turn.</summary>
    private static CrewProfile CrewOf(List<Case> districts, int crew)
    {
        var own = districts[crew * Districts / Crews].Crews;
        return own[crew % own.Length];
    }

    private static Case Moved(Case district, int number)
    {
        ComponentId IdOf(ComponentId id) => new($"{number}-{id}");
        Place? PlaceOf(Place? place) =>
            place is { XKm: { } x, YKm: { } y }
                ? Place.OnPlane(x + (WidthKm * (number % DistrictsInRow)), y + (HeightKm * (number / DistrictsInRow)))
                : null;

        var components = district.Network.Components.Select(part =>
            part with
            {
                Id = IdOf(part.Id),
                ConnectsTo = [.. part.ConnectsTo.Select(IdOf)],
                Place = PlaceOf(part.Place),
            }
        );
        var damage = district.Damage.Select(each =>
            each with
            {
                Component = IdOf(each.Component),
                Details = each.Details.After is { } after
                    ? each.Details with
                    {
                        After = new IdSet([.. after.Ids.Select(IdOf)]),
                    }
                    : each.Details,
            }
        );
        var crews = district.Crews.Select(crew =>
            crew with
            {
                Id = new CrewId($"{number}-{crew.Id}"),
                Place = PlaceOf(crew.Place),
            }
        );
        return new Case(district.Settings, new Network(components), [.. damage], [.. crews]);
    }
}
