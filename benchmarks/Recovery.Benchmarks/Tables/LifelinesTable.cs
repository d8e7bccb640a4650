using System.Collections.Immutable;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>What planning power and water together gains over planning them apart, in Shelby County.</summary>
internal sealed class LifelinesTable(string powerFolder, string waterFolder, int firstSeed, int count)
{
    private const int PowerCrews = 6;
    private const int WaterCrews = 4;

    /// <summary>Assumed for this table, and fitted to nothing.</summary>
    private const string WaterCurves = """
        kind,state,median_g,beta
        pipe,moderate,0.5,0.6
        pump,minor,0.15,0.6
        pump,moderate,0.3,0.6
        pump,extensive,0.7,0.6
        tank,minor,0.2,0.6
        tank,moderate,0.4,0.6
        tank,extensive,0.7,0.6
        """;

    private static readonly ScenarioQuake Quake = new(7.5, [Place.OnGlobe(35.3, -90.1)], null, ScenarioQuake.UsualVs30)
    {
        IsMedianEvent = true,
    };

    public void Print()
    {
        var county = County();
        var faults = new Faults();
        var curves = Table.Read("curves", System.Text.Encoding.UTF8.GetBytes(WaterCurves), Columns.Fragility);
        var fragilities = Fragilities.Read(curves.Rows(faults), county.Network, anchored: false, faults);
        var cases = Enumerable.Range(firstSeed, count).Select(seed => Shaken(county, fragilities, seed)).ToList();
        Console.WriteLine($"{count} earthquakes, with {cases.Average(each => each.DamagedCount):0} jobs on average.");

        List<Measures> Run(string policy, bool isApart) =>
            [.. cases.AsParallel().AsOrdered().Select((each, at) => Recover(each, firstSeed + at, policy, isApart))];

        var together = Run(Policy.Default, isApart: false);
        Markdown.Head("Planning", "Million customer-hours", "`adaptive` together, below it", "In power", "In water");
        PrintRow("`adaptive` together", together, together);
        PrintRow("`adaptive` apart", Run(Policy.Default, isApart: true), together);
        PrintRow("`ratio-travel` apart", Run("ratio-travel", isApart: true), together);
        foreach (var rule in new[] { "ratio-travel", "ratio", "most-customers", "nearest" })
        {
            PrintRow($"`{rule}` together", Run(rule, isApart: false), together);
        }
    }

    private static void PrintRow(string name, List<Measures> own, List<Measures> together)
    {
        string Below(Func<Measures, Measures> part) =>
            own == together
                ? ""
                : Markdown.Below(
                    together.ConvertAll(each => part(each).CustomerHours),
                    own.ConvertAll(each => part(each).CustomerHours)
                );

        Markdown.Row(
            name,
            $"{own.Average(each => each.CustomerHours) / 1e6:0.0}",
            Below(all => all),
            Below(all => all.Networks![Lifeline.Power]),
            Below(all => all.Networks![LifelineKinds.Water])
        );
    }

    /// <summary>
    /// Without the needs the networks share neither crews nor customers, so one ranking of both is each utility's own.
    /// The field keeps the needs.
    /// </summary>
    private static Measures Recover(Case opening, int seed, string name, bool isApart)
    {
        var field = Recoveries.FieldOf(opening, seed);
        var policy = new Policy(new PolicyOptions { Name = name, Seed = seed, Threads = 1, Forecasts = false });
        var withoutNeeds = new Network(
            opening.Network.Components.Select(part => part with { Lifeline = new Lifeline(part.Lifeline.Network) })
        );
        do
        {
            var state = field.State;
            var seen = isApart ? state with { Case = state.Case with { Network = withoutNeeds } } : state;
            if (state.NeedsPlan)
            {
                field.Follow(Fitting.Fit(seen, policy.Rank(seen), 0));
            }
        } while (field.Advance().Count > 0);

        return field.State.Jobs.IsEmpty ? field.Measure() : throw new InvalidOperationException("Jobs were left.");
    }

    private static Case Shaken(Case county, Fragilities fragilities, int seed) =>
        county with
        {
            Damage =
            [
                .. DamageDraw
                    .FromShaking(county.Network, Quake.Shaking(seed), fragilities, seed)
                    .Where(hit => hit.State != DamageState.None)
                    .Select(hit => new Damage(hit.Component, hit.State)),
            ],
        };

    private static IEnumerable<CrewProfile> Crews(string skill, int crews) =>
        Enumerable
            .Range(1, crews)
            .Select(number => new CrewProfile(new CrewId($"{skill}{number}")) { Skills = [skill] });

    private Case County()
    {
        var power = Imported.From([$"{powerFolder}/PowerNodes.csv", $"{powerFolder}/PowerArcs.csv"], new());
        var water = Imported.From(
            [$"{waterFolder}/WaterNodes.csv", $"{waterFolder}/WaterArcs.csv"],
            new() { Network = LifelineKinds.Water, Sources = ["Pumping Station", "Storage Tank"] }
        );
        var both = NetworkAddition.Of(power.Network, water.Network, []);
        var network = new NeedsTable(both, LifelineKinds.Water).Read($"{waterFolder}/Interdep.csv", new(), []);
        var settings = CaseFiles.Read("", [("case.json", () => KindSettings.For(network, null, [])!)]).Case.Settings;
        var skills = network
            .Components.DistinctBy(part => part.Kind)
            .ToImmutableSortedDictionary(part => part.Kind, part => part.Lifeline.Network, StringComparer.Ordinal);
        return new Case(
            settings with { Skills = skills },
            network,
            [],
            [.. Crews(Lifeline.Power, PowerCrews), .. Crews(LifelineKinds.Water, WaterCrews)]
        );
    }
}
