using Recovery.Scenarios;

namespace Recovery.Tests;

public class GilroyTests
{
    private static readonly Case Default = Gilroy.Draw(Gilroy.DefaultSeed);

    [Fact]
    public void The_network_has_the_papers_counts_and_spans_of_about_100_m()
    {
        var network = Default.Network;
        var spansKm = network
            .Components.SelectMany(part =>
                part.ConnectsTo.Select(link => Place.KmBetween(part.Place, network.Find(link)!.Place))
            )
            .ToList();

        Assert.Equal(
            (327, 36, 47_905, 0),
            (
                network.Components.Length,
                network.Components.Count(part => part.Customers > 0),
                network.Customers,
                network.UnreachableCustomers
            )
        );
        Assert.Equal(326, spansKm.Count);
        Assert.All(spansKm, km => Assert.InRange(km, 0.09, 0.12));
        Assert.Equal(
            Place.OnGlobe(37.007263, -121.557244),
            network.Components.Single(part => part.Kind == Kinds.Substation).Place
        );
    }

    [Fact]
    public void The_fault_passes_downtown_at_the_known_distance() =>
        Assert.Equal(11.6, GilroyFacts.SanAndreas.KmFrom(Place.OnGlobe(37.0058, -121.5683)), 0.2);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_mean_damaged_share_is_near_the_papers(bool medianEvent) =>
        Assert.InRange(Enumerable.Range(1, 1000).Average(seed => ShareOf(Gilroy.Draw(seed, medianEvent))), 0.50, 0.65);

    [Fact]
    public void The_default_seed_is_the_first_within_two_points_of_the_papers_share()
    {
        Assert.Equal(
            Gilroy.DefaultSeed,
            Enumerable.Range(1, 100).First(seed => Math.Abs(ShareOf(Gilroy.Draw(seed)) - 0.6) <= 0.02)
        );
        Assert.Equal(Math.Round(0.15 * Default.Damage.Length, MidpointRounding.AwayFromZero), Default.Crews.Length);
    }

    [Fact]
    public void Neighbours_are_damaged_together_more_than_distant_spans()
    {
        var draws = Enumerable
            .Range(1, 400)
            .Select(seed =>
                Gilroy.Draw(seed, medianEvent: true).Damage.Select(damage => damage.Component.Value).ToHashSet()
            )
            .ToList();
        int Alike(string one, string other) => draws.Count(damaged => damaged.Contains(one) == damaged.Contains(other));

        Assert.True(Alike("L1", "L2") > Alike("L1", "L322") + 50);
    }

    private static double ShareOf(Case opening) => (double)opening.Damage.Length / opening.Network.Components.Length;
}
