using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Compiling the engine takes several times as long as a decision. A toy decision on another core gets it done while a
/// process starts.
/// </summary>
public static class WarmUp
{
    public static void Begin() =>
        Task.Run(() =>
        {
            var parts = Enumerable
                .Range(0, 6)
                .Select(number => new Component(new ComponentId($"N{number}"))
                {
                    IsSource = number == 0,
                    ConnectsTo = [new ComponentId($"N{number / 2}")],
                    Customers = number,
                    Place = Place.OnPlane(number, 0),
                })
                .ToList();
            var toy = new Case(
                new Settings(),
                new Network(parts),
                [.. parts.Select(part => new Damage(part.Id, DamageState.Minor))],
                []
            ).WithCrews(2);
            var opened = new Entry(
                new RecoveryId("toy"),
                1,
                new EventKey("", ""),
                DateTimeOffset.UnixEpoch,
                null,
                new RecoveryOpened(toy)
            );
            new Policy(new PolicyOptions { Budget = 4096, Threads = 1 }).Rank(Evolution.Evolve(null, opened));
        });
}
