using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>Cases in the paper's model that are small enough to solve exactly: 11 of 16 components damaged.</summary>
internal static class Village
{
    private const int Components = 16;
    private const int Damaged = 11;

    /// <param name="ties">How many components have a second link, which closes a loop.</param>
    public static Case Of(int seed, int ties)
    {
        var dice = new Dice(seed);
        int Below(int bound) => (int)(dice.NextShare() * bound);
        static ComponentId IdOf(int number) => new($"N{number}");

        List<Component> components = [new(IdOf(0)) { IsSource = true }];
        for (var number = 1; number < Components; number++)
        {
            var upstream = IdOf(Math.Max(0, number - 1 - Below(4)));
            components.Add(
                new Component(IdOf(number))
                {
                    ConnectsTo = number < Components - ties ? [upstream] : [upstream, IdOf(Below(number))],
                    Customers = Below(2) * (1 + Below(1000)),
                }
            );
        }

        double[] hours = [12, 24, 24, 48];
        var damage = components
            .OrderBy(_ => dice.NextShare())
            .Take(Damaged)
            .Select(part => new Damage(part.Id, DamageState.Moderate, hours[Below(hours.Length)]));
        return new Case(Settings.PaperModel, new Network(components), [.. damage], []).WithCrews(2 + Below(2));
    }
}
