using System.Text.Json;
using Recovery.Projections;

namespace Recovery.Tests;

/// <summary>The chances of hidden damage, held to a sum over every way in which a small tree can be damaged.</summary>
public sealed class BeliefTests
{
    private const double PerKm = 0.2;
    private const double Share = 0.3;
    private const double FalseChance = 0.01;
    private const double ChanceOfSilentTrip = 1e-9;
    private const double TripHour = 0.15;
    private const double Hour = 0.75;

    [Fact]
    public void The_chances_equal_brute_force_on_small_trees()
    {
        foreach (var seed in Enumerable.Range(1, 150))
        {
            var zones = RandomZones(new Random(seed));
            var story = StoryOf(zones, ReportsOf(zones));

            var belief = DamageBelief.Of(story.State)!;

            var network = story.State.Case.Network;
            var expected = BruteForce(zones);
            foreach (var zone in zones)
            {
                var own = network.Zones.BegunBy(network.IndexOf(new ComponentId($"D{zone.Number}")))!.Value;
                Assert.True(
                    Math.Abs(expected[zone.Number] - belief.DamageChances[own]) < 1e-6,
                    $"Seed {seed}, D{zone.Number}: {belief.DamageChances[own]}, not {expected[zone.Number]}\n"
                        + string.Join('\n', zones)
                );
            }
        }
    }

    [Fact]
    public void Reports_that_come_late_twice_or_out_of_order_give_the_same_belief()
    {
        foreach (var seed in Enumerable.Range(1, 60))
        {
            var random = new Random(seed);
            var zones = RandomZones(random);
            var zone = zones[random.Next(zones.Count)].Number;
            List<Sent> reports =
            [
                .. ReportsOf(zones),
                Sent.Of(0.2, "power.confirmed", $"L{random.Next(zones.Count)}"),
                Sent.Of(0.3, "power.confirmed", $"L{zone}", more: $"'meter': 'M{zone}-0'"),
                Sent.Of(0.4, "power.lost", $"L{zone}", more: $"'meter': 'M{zone}-0'"),
                Sent.Of(0.5, "patrol.completed", $"D{random.Next(zones.Count)}"),
            ];
            var repeats = reports.Where(sent => sent.Text("meter") is not null && random.Next(2) == 0);

            var inOrder = StoryOf(zones, reports.OrderBy(sent => sent.Hour));
            var muddled = StoryOf(zones, reports.Concat(repeats).OrderBy(_ => random.Next()));

            Assert.Equal(PredictionsView.Of(inOrder.State).Zones, PredictionsView.Of(muddled.State).Zones);
        }
    }

    /// <summary>With what a true draw of damage makes customers and devices report, so that it is possible.</summary>
    private static List<Zone> RandomZones(Random random)
    {
        var zones = new List<Zone>();
        var isDark = new List<bool>();
        for (var number = 0; number < 3 + random.Next(7); number++)
        {
            var parent = random.Next(-1, number);
            var isDamaged = random.Next(4) == 0;
            var isFed = parent < 0 || !isDark[parent];
            var isMonitored = random.Next(3) == 0;
            var customers = 1 + random.Next(8);
            isDark.Add(isDamaged || !isFed);
            var reports = Enumerable.Range(0, customers).Count(_ => random.NextDouble() < (isDark[^1] ? Share : 0.03));
            var hasTripped = isMonitored && isFed && isDamaged;
            zones.Add(new(number, parent, 0.2 + random.NextDouble(), customers, reports, isMonitored, hasTripped));
        }

        return zones;
    }

    private static List<Sent> ReportsOf(List<Zone> zones) =>
        [
            .. from zone in zones
            where zone.HasTripped
            select Sent.Of(TripHour, "device.tripped", $"D{zone.Number}"),
            .. from zone in zones
            from meter in Enumerable.Range(0, zone.Reports)
            select Sent.Of(0.1, "power.lost", $"L{zone.Number}", more: $"'meter': 'M{zone.Number}-{meter}'"),
        ];

    private static Story StoryOf(List<Zone> zones, IEnumerable<Sent> reports)
    {
        var components = zones.SelectMany(zone => new object[]
        {
            new
            {
                id = $"D{zone.Number}",
                connects_to = zone.Parent < 0 ? "S" : $"P{zone.Parent}",
                protection = true,
                monitored = zone.IsMonitored,
            },
            new { id = $"P{zone.Number}", connects_to = $"D{zone.Number}", length_km = zone.Km },
            new { id = $"L{zone.Number}", connects_to = $"P{zone.Number}", kind = "load", customers = zone.Customers },
        });
        var settings = new
        {
            learning = false,
            hidden_damage = new { per_km = PerKm, report_share = Share, false_report_chance = FalseChance },
        };
        var source = new { id = "S", source = true, monitored = true };
        var story = new Story("", "C1", settings, [source, .. components]);
        foreach (var sent in reports)
        {
            Assert.IsNotType<Refused>(story.When(sent.Hour, sent.Type, JsonSerializer.SerializeToElement(sent.Data)));
        }

        return story.At(Hour, "clock.advanced");
    }

    private static double[] BruteForce(List<Zone> zones)
    {
        // With no report, the storm is taken to have begun with the first trip.
        var hasOnlyTrips = zones.Exists(zone => zone.HasTripped) && zones.TrueForAll(zone => zone.Reports == 0);
        var arrived = 1 - Math.Exp(-(Hour - (hasOnlyTrips ? TripHour : 0)) / 0.5);
        var weights = new double[zones.Count];
        var total = 0.0;
        for (var damage = 0; damage < 1 << zones.Count; damage++)
        {
            bool IsDamaged(int zone) => ((damage >> zone) & 1) == 1;
            bool IsDark(int zone) => zone >= 0 && (IsDamaged(zone) || IsDark(zones[zone].Parent));
            double WeightOf(Zone zone)
            {
                var sound = Math.Exp(-PerKm * zone.Km);
                var chance = arrived * (IsDark(zone.Number) ? Share : FalseChance);
                var trips = zone.IsMonitored && IsDamaged(zone.Number) && !IsDark(zone.Parent);
                return (IsDamaged(zone.Number) ? 1 - sound : sound)
                    * Math.Pow(chance, zone.Reports)
                    * Math.Pow(1 - chance, zone.Customers - zone.Reports)
                    * (trips == zone.HasTripped ? 1 : trips ? ChanceOfSilentTrip : 0);
            }

            var weight = zones.Aggregate(1.0, (product, zone) => product * WeightOf(zone));
            total += weight;
            zones.ForEach(zone => weights[zone.Number] += IsDamaged(zone.Number) ? weight : 0);
        }

        return Array.ConvertAll(weights, weight => weight / total);
    }

    private sealed record Zone(
        int Number,
        int Parent,
        double Km,
        int Customers,
        int Reports,
        bool IsMonitored,
        bool HasTripped
    );
}
