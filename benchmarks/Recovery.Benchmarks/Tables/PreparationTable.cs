using System.Diagnostics;
using Recovery.Domain;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>Does what <c>prepare</c> recommends come true, what does staging gain, and how long does it take?</summary>
internal static class PreparationTable
{
    /// <summary>The storms that check a recommendation begin here, so that none of them went into it.</summary>
    private const int FreshSeeds = 100_000;

    /// <summary>So short a loss does not undo the target. Returning switches to normal causes many.</summary>
    private const double MomentaryHours = 5 / 60.0;

    private static readonly Yard[] Yards =
    [
        .. Enumerable.Range(1, 3).Select(yard => new Yard($"Yard {yard}", Place.OnPlane(85 * yard, 20), Room: 100)),
    ];

    public static void PrintPromises(int firstSeed, int storms)
    {
        var territory = Territory.Of(towns: 20, hasFuses: true);
        var hidden = territory with { Settings = territory.Settings with { HiddenDamage = new(PerKm: 0.1) } };
        int[] counts = [.. Enumerable.Range(6, 25)];
        (string Name, PreparationQuestion Question)[] cases =
        [
            ("Territory", Ask(territory, 24, counts, firstSeed)),
            ("Territory, with hidden damage", Ask(hidden, 24, counts, firstSeed)),
            (
                "`storm`, with switching",
                Ask(SyntheticStorm.Draw(1), 20, counts, firstSeed) with
                {
                    DamageFor = seed => SyntheticStorm.Draw(seed).Damage,
                    Yards = [],
                }
            ),
        ];
        Markdown.Head("Case", "Crews", "Chance given", "Met in fresh storms", "Staging saves", "Chance from home");
        foreach (var (name, question) in cases)
        {
            var preparation = new Preparation(question, _ => { }, CancellationToken.None);
            var view = new PreparationView("", preparation);
            var best = preparation.Recommended!;
            var met = Enumerable
                .Range(FreshSeeds + firstSeed, storms)
                .AsParallel()
                .Select(seed => (double?)(HoursToTarget(question, best.Option, seed) <= question.Target.Hours ? 1 : 0));
            var saved = view.Staging?.CustomerHoursSaved;
            Markdown.Row(
                name,
                $"{best.Option.Crews.Count}",
                $"{100 * best.Chance:0.0}%",
                Markdown.Percent(Interval.Of(met)!, whole: 1),
                saved is null ? "" : Markdown.Percent(saved, view.Recommended!.CustomerHours!.Value + saved.Mean),
                view.Staging is null ? "" : $"{100 * view.Staging.ChanceFromHome:0.0}%"
            );
        }
    }

    public static void PrintSpeed()
    {
        Markdown.Head("Network", "Components", "Median jobs", "Seconds");
        foreach (var hasFuses in new[] { false, true })
        {
            var territory = Territory.Of(towns: 500, hasFuses);
            var began = Stopwatch.StartNew();
            var question = Ask(territory, 72, [.. Enumerable.Range(1, 10).Select(count => 20 * count)], firstSeed: 1);
            var view = new PreparationView("", new Preparation(question, _ => { }, CancellationToken.None));
            var components = $"{territory.Network.Components.Length:N0}";
            var seconds = $"{began.Elapsed.TotalSeconds:0}";
            Markdown.Row(hasFuses ? "With fuses" : "Plain", components, $"{view.Jobs.P50:N0}", seconds);
        }
    }

    /// <summary>A storm damages 1% to 3% of the spans.</summary>
    private static PreparationQuestion Ask(Case opening, double hours, int[] counts, int firstSeed)
    {
        IReadOnlyList<Hit> Draw(long seed)
        {
            var chance = double.Lerp(0.01, 0.03, new Dice(seed).For("wind").NextShare());
            double? ChanceOf(Component part, int _) => ZoneTree.IsPoint(part) || part.IsSource ? 0 : chance;
            return DamageDraw.ByChance(opening.Network, ChanceOf, DamageState.Moderate, seed);
        }

        var target = new RestorationTarget(0.9, hours, 0.8);
        return new PreparationQuestion(opening, new Hazard("", Draw, _ => null).DamageFor, target)
        {
            Scenarios = 200,
            Policy = new PolicyOptions { Seed = firstSeed },
            Counts = counts,
            Yards = Yards,
        };
    }

    /// <summary>As <c>simulate</c> runs it.</summary>
    private static double HoursToTarget(PreparationQuestion question, CrewOption option, int seed)
    {
        var opening = question.Case with
        {
            Damage = [.. question.DamageFor(seed)],
            Crews = [.. option.Crews.Select(crew => crew.Profile)],
        };
        var truth = Truth.Draw(opening.Settings, seed);
        var outAtFirst = new Field(new RecoveryId("known"), opening, truth).State.CountCustomersOut();
        var isHidden = opening.Settings.HiddenDamage is not null;
        var field = new Field(new RecoveryId("fresh"), opening, truth.Hidden(isHidden ? seed : null));
        var policy = new Policy(new PolicyOptions { Seed = seed, Threads = 1, Forecasts = false });
        var curve = ClosedLoop.Run(field, policy).Measures.Curve;
        var allowed = (1 - question.Target.Share) * outAtFirst;
        var met = 0.0;
        var lostAt = default(double?);
        foreach (var (hours, customersOut) in curve)
        {
            if (customersOut > allowed)
            {
                lostAt ??= hours;
            }
            else
            {
                met = hours - lostAt > MomentaryHours ? hours : met;
                lostAt = null;
            }
        }

        return lostAt is null ? met : double.PositiveInfinity;
    }
}
