using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// Cases in which drives outweigh work. Every job has customers of its own, and all crews leave one yard.
/// </summary>
internal static class RoutingCases
{
    private const int VillageJobs = 150;

    private static readonly Place Yard = Place.OnPlane(0, 0);

    /// <summary>150 short jobs in 14 villages on a 60 km square, eight crews, and lognormal work.</summary>
    public static Case Villages(int seed) => Villages(seed, VillageJobs);

    /// <summary>With crews in proportion to the jobs.</summary>
    public static Case Villages(int seed, int count)
    {
        var dice = new Dice(seed).For("villages");
        double Between(double low, double high) => low + ((high - low) * dice.NextShare());
        double[] hours = [0.25, 0.5, 0.5, 1];
        var centres = Enumerable.Range(0, 14).Select(_ => (X: Between(-30, 30), Y: Between(-30, 30))).ToList();
        var jobs =
            from number in Enumerable.Range(0, count)
            let centre = centres[(int)Between(0, centres.Count)]
            let place = Place.OnPlane(centre.X + Between(-2, 2), centre.Y + Between(-2, 2))
            select (place, Math.Floor(Between(1, 40)), hours[(int)Between(0, hours.Length)]);
        return Of(new Settings { Sigma = 0.5 }, [.. jobs], crews: 8 * count / VillageJobs);
    }

    /// <summary>One crew rests for half a minute a day, and one job of four seconds comes after another such.</summary>
    public static Case WithInertFeatures(Case opening)
    {
        ComponentId[] ids = [new("first"), new("second")];
        var first = new Damage(ids[0], DamageState.Minor, 0.001);
        var second = first with { Component = ids[1], Details = new JobDetails { After = new IdSet([ids[0]]) } };
        return opening with
        {
            Network = new Network([.. opening.Network.Components, .. ids.Select(id => new Component(id))]),
            Damage = [.. opening.Damage, first, second],
            Crews = [opening.Crews[0] with { Shift = new Shift(TimeOnly.MinValue, 23.99) }, .. opening.Crews[1..]],
        };
    }

    /// <summary>
    /// The k-travelling-repairman problem on a square: one customer at each job, and next to no work.
    /// </summary>
    public static Case Repairmen(int seed, int jobs, int crews)
    {
        var dice = new Dice(seed).For("repairmen");
        double Coordinate() => 70 * (dice.NextShare() - 0.5);
        var sites = Enumerable.Range(0, jobs).Select(_ => (Place.OnPlane(Coordinate(), Coordinate()), 1.0, 1e-4));
        return Of(new Settings { RepairTimes = RepairTimes.Fixed, TravelKmh = 1, Detour = 1 }, [.. sites], crews);
    }

    private static Case Of(Settings settings, List<(Place Place, double Customers, double Hours)> jobs, int crews)
    {
        static ComponentId IdOf(int index) => new($"J{index + 1}");
        var components = jobs.Select(
            (job, index) => new Component(IdOf(index)) { IsSource = true, Customers = job.Customers, Place = job.Place }
        );
        var damage = jobs.Select((job, index) => new Damage(IdOf(index), DamageState.Moderate, job.Hours));
        var first = new CrewProfile(new CrewId("C1")) { Place = Yard };
        return new Case(settings, new Network(components), [.. damage], [first]).WithCrews(crews);
    }
}
