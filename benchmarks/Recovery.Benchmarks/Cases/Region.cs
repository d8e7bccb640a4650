using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// Large radial cases in the paper's model: feeders of 300 spans from one source, with three spans in five damaged.
/// </summary>
internal static class Region
{
    private const int SpansInFeeder = 300;

    /// <param name="seed">Null for the one case of that size that the speed is measured on.</param>
    public static Case Of(int damaged, int crews, int? seed = null)
    {
        var dice = new Dice(seed ?? damaged);
        var components = new List<Component> { new(IdOf(0)) { IsSource = true } };
        for (var number = 1; number <= damaged * 5 / 3; number++)
        {
            // Mostly the line goes on; now and then a lateral branches off an earlier span.
            var place = (number - 1) % SpansInFeeder;
            var above =
                place == 0 ? 0
                : dice.NextShare() < 0.9 ? number - 1
                : number - 1 - (int)(dice.NextShare() * place);
            components.Add(
                new Component(IdOf(number))
                {
                    ConnectsTo = [IdOf(above)],
                    Customers = dice.NextShare() < 0.15 ? Math.Ceiling(-400 * Math.Log(dice.NextShare())) : 0,
                }
            );
        }

        var damage = components
            .Skip(1)
            .OrderBy(_ => dice.NextShare())
            .Take(damaged)
            .Select(component => new Damage(
                component.Id,
                dice.NextShare() < 0.4 ? DamageState.Minor : DamageState.Moderate
            ));
        return new Case(Settings.PaperModel, new Network(components), [.. damage], []).WithCrews(crews);
    }

    private static ComponentId IdOf(int number) => new($"N{number}");
}
