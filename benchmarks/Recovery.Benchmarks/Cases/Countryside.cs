using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>Cases in the field model: 1,200 poles on a 40 km square, a tenth of them damaged, and ten crews.</summary>
internal static class Countryside
{
    private const int Poles = 1200;

    /// <param name="ties">How many poles also link to their second nearest neighbour, which closes a loop.</param>
    public static Case Of(int ties, int seed = Poles)
    {
        var dice = new Dice(seed);
        var components = new List<Component>
        {
            new(new ComponentId("N0")) { IsSource = true, Place = Place.OnPlane(0, 0) },
        };
        var places = Enumerable
            .Range(1, Poles - 1)
            .Select(_ =>
                Place.OnPlane(
                    Math.Round(40 * (dice.NextShare() - 0.5), 3),
                    Math.Round(40 * (dice.NextShare() - 0.5), 3)
                )
            );
        foreach (var place in places.OrderBy(place => Place.KmBetween(place, components[0].Place)).ToList())
        {
            var links = components
                .OrderBy(other => Place.KmBetween(place, other.Place))
                .Take(dice.NextShare() * Poles < ties ? 2 : 1);
            components.Add(
                new Component(new ComponentId($"N{components.Count}"))
                {
                    ConnectsTo = [.. links.Select(other => other.Id)],
                    Customers = Math.Floor(-12 * Math.Log(dice.NextShare())),
                    Place = place,
                }
            );
        }

        var damage = components
            .Skip(1)
            .Where(_ => dice.NextShare() < 0.1)
            .Select(component => new Damage(component.Id, DamageState.Moderate, 1 << (int)(4 * dice.NextShare())));
        return new Case(
            new Settings { Sigma = 0.8 },
            new Network(components),
            [.. damage],
            [new CrewProfile(new CrewId("C1")) { Place = components[0].Place }]
        ).WithCrews(10);
    }

    /// <summary>
    /// The same jobs with no network between them, each with customers of its own: to a policy, tickets.
    /// </summary>
    public static Case AsTickets(int seed = Poles)
    {
        var radial = Of(0, seed);
        var dice = new Dice(seed).For("customers");
        var tickets = radial.Damage.Select(damage => new Component(damage.Component)
        {
            IsSource = true,
            Customers = Math.Ceiling(100 * WorkTimes.Factor(RepairTimes.Lognormal, 1.5, dice.NextShare())),
            Place = radial.Network.Find(damage.Component)!.Place,
        });
        return radial with { Network = new Network(tickets) };
    }
}
