using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Host;

/// <summary>Damage from gusts, by the user's own curves or past storms. No curves are built in.</summary>
internal sealed class WindDamage(WindForecast forecast, Network network, Spelling spelling, Action<string> warn)
{
    /// <summary>A forecast may be this many times the strongest past storm before that is worth a warning.</summary>
    private const double LeewayOfFit = 1.1;

    private const string Median = "median";

    private static readonly Columns Known = new("kind", ["state"], [Median, "beta"])
    {
        Synonyms = WindSpeed.HeadingsOf(Median, Median, "mediangust"),
    };

    private static readonly Columns History = new("jobs", ["area"], ["jobs", GustTable.Gust])
    {
        Synonyms = new Dictionary<string, string[]>(WindSpeed.HeadingsOf(GustTable.Gust, GustTable.Headings))
        {
            ["jobs"] = ["numberofjobs", "jobcount", "faults", "tickets", "outages", "incidents"],
            ["area"] = ["district", "region"],
        },
    };

    public Hazard ByHistory(string path, DamageState state)
    {
        var table = WindSpeed.TableAt(path, History, GustTable.Gust, spelling, "gust_mph,jobs", warn);
        var unit = WindSpeed.UnitOf(table, path, GustTable.Gust);
        var areas = network.Components.Select(part => part.Area).OfType<string>().Distinct().ToList();
        var faults = new Faults();
        PastStorm StormIn(Row row)
        {
            var area = Areas.Read(row);
            if (area is not null && !areas.Contains(area, Areas.Comparer))
            {
                var cure = areas.Count == 0 ? "Give components.csv a column 'area'." : Words.Suggest(area, areas);
                row.Bad<string>("area", $"is not in the network. {cure}");
            }

            var gust = row.Number(GustTable.Gust, 1, WindSpeed.Fastest / unit) ?? row.Missing(GustTable.Gust, 1.0);
            return new PastStorm(unit * gust, row.Number("jobs") ?? row.Missing("jobs", 0.0), area);
        }

        var storms = table.Rows(faults).Select(StormIn).ToList();
        faults.ThrowIfAny();
        var curve = new StormCurve(path, storms, network);
        if (storms.Max(storm => storm.GustMs) is var strongest && forecast.Strongest > LeewayOfFit * strongest)
        {
            warn($"No past storm had gusts over {strongest:0.#} m/s. Beyond that, the curve is a guess.");
        }

        IReadOnlyList<Hit> Hits(double?[] gusts, long seed)
        {
            var chanceOf = curve.Draw(new Dice(seed).For("curve"));
            return DamageDraw.ByChance(network, (_, at) => gusts[at] is { } ms ? chanceOf(at, ms) : null, state, seed);
        }

        var lines = network.Components.Where(part => !ZoneTree.IsPoint(part)).Select(part => part.Kind).ToHashSet();
        return HazardOf(Hits, kind => lines.Contains(kind) ? "the past storms" : null) with { Fitted = curve };
    }

    public Hazard ByCurves(string path)
    {
        var table = WindSpeed.TableAt(path, Known, Median, spelling, "kind,state,median_mph,beta", warn);
        var unit = WindSpeed.UnitOf(table, path, Median);
        var faults = new Faults();
        var curves = Fragilities.ReadForWind(table.Rows(faults), network, faults);
        var kinds = network.Components.Select(part => part.Kind).Distinct().ToList();
        if (kinds.TrueForAll(kind => curves.NameFor(kind) is null))
        {
            throw new InvalidInputException(path, $"It has no curve for any kind in the network: {Words.Few(kinds)}.");
        }

        var stated = table.Rows(faults).Select(row => row.Id("kind").ToLowerInvariant());
        if (stated.Except(kinds).ToList() is [_, ..] unused)
        {
            warn($"{path} has curves for kinds that the network lacks: {Words.Few(unused)}.");
        }

        IReadOnlyList<Hit> Hits(double?[] gusts, long seed) =>
            DamageDraw.FromShaking(network, part => gusts[network.IndexOf(part.Id)] / unit, curves, seed);
        return HazardOf(Hits, curves.NameFor);
    }

    private static double? Rounded(double? speed) => speed is { } known ? Math.Round(known, 1) : null;

    private Hazard HazardOf(Func<double?[], long, IReadOnlyList<Hit>> hitsBy, Func<string, string?> curveOf)
    {
        IReadOnlyList<Hit> Draw(long seed)
        {
            var gusts = forecast.Draw(seed);
            return [.. hitsBy(gusts, seed).Zip(gusts, (hit, gust) => hit with { PgaG = null, GustMs = Rounded(gust) })];
        }

        return new Hazard(forecast.Title, Draw, curveOf);
    }
}
