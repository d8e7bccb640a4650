using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>Random faults on public networks, which are read from the files that their makers publish.</summary>
internal static class FaultedFeeders
{
    private const double KwOfCustomer = 5;

    /// <summary>Each load has a customer for every 5 kW.</summary>
    public static Network Read(string path, bool remote = false) =>
        new(
            Imported
                .From([path], new ImportOptions { RemoteSwitches = remote })
                .Network.Components.Select(part =>
                    part with
                    {
                        Customers = Math.Round((part.Equipment.Kw ?? 0) / KwOfCustomer),
                    }
                )
        );

    /// <summary>One crew, fixed work of 2 to 6 hours, and switching that takes no time.</summary>
    public static Case WithInstantSwitching(Network network, int seed)
    {
        var dice = new Dice(seed).For("faults");
        var settings = new Settings
        {
            RepairTimes = RepairTimes.Fixed,
            TravelKmh = 0,
            Switching = new SwitchingSettings(RemoteMinutes: 0),
        };
        var lines = network.Components.Where(part => part is { Kind: Kinds.Distribution, IsOpen: false });
        return new Case(settings, network, [.. Faults(lines, 4 + (seed % 3), dice)], []).WithCrews(1);
    }

    /// <summary>
    /// Faults on primary lines, lognormal work, and a crew at the source for every four faults, or six of many.
    /// </summary>
    public static Case WithManualSwitching(Network network, int faults, int seed)
    {
        var lines = network.Components.Where(part =>
            part is { IsOpen: false, Equipment: { Switch: null, ROhm: not null, Kv: > 1 and < 60 } }
        );
        var damage = Faults(
            lines.Where(part => part.Id.Value.StartsWith("Line", StringComparison.Ordinal)),
            faults,
            new Dice(seed).For("faults")
        );
        var crew = new CrewProfile(new CrewId("C1")) { Place = network.Components[network.Sources[0]].Place };
        return new Case(new Settings(), network, [.. damage], [crew]).WithCrews(faults / (faults > 30 ? 6 : 4));
    }

    private static IEnumerable<Damage> Faults(IEnumerable<Component> lines, int count, Dice dice)
    {
        var all = lines.ToArray();
        dice.Shuffle<Component>(all, count);
        return all.Take(count).Select(line => new Damage(line.Id, DamageState.Moderate, 2 + dice.NextBelow(5)));
    }
}
