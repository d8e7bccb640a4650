namespace Recovery.Tests;

/// <summary>Generated cases in the paper's model.</summary>
internal static class Towns
{
    /// <param name="ties">Extra links, which make a mesh of the tree.</param>
    public static Case Random(int seed, int components, int crews, Objective objective = Objective.Outage, int ties = 0)
    {
        var random = new Random(seed);
        static ComponentId IdOf(int number) => new($"N{number}");
        var parts = Enumerable
            .Range(0, components)
            .Select(number => new Component(IdOf(number))
            {
                IsSource = number == 0,
                ConnectsTo =
                    number == 0
                        ? []
                        :
                        [
                            IdOf(Math.Max(0, number - 1 - random.Next(4))),
                            .. number >= components - ties ? [IdOf(random.Next(number))] : Array.Empty<ComponentId>(),
                        ],
                Customers = random.Next(2) * random.Next(1, 500),
                Priority = random.Next(8) == 0 ? 3 : 1,
                Place = Place.OnPlane(random.NextDouble(), random.NextDouble()),
            })
            .ToList();
        var damage = parts
            .Where(_ => random.Next(10) < 7)
            .Select(part => new Damage(part.Id, DamageState.Minor, random.Next(1, 30)))
            .ToList();
        return new Case(
            Settings.PaperModel with
            {
                Objective = objective,
                Clock = Clock.Event,
                Start = Story.Start,
            },
            new Network(parts),
            [.. damage],
            []
        ).WithCrews(crews);
    }
}
