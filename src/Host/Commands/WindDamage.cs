using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Scenarios;

namespace Recovery.Host;

/// <summary>Damage from gusts, by the user's own curves. None are built in.</summary>
internal sealed class WindDamage(Fragilities curves, double msPerUnit, Spelling spelling)
{
    public const string Option = "--wind";

    private const string Median = "median";

    private static readonly Columns Known = new("kind", ["state"], [Median, "beta"])
    {
        Synonyms = WindSpeed.HeadingsOf(Median, Median, "mediangust"),
    };

    public Fragilities Curves => curves;

    public static WindDamage Read(string? path, Network network, Spelling spelling, Action<string> warn)
    {
        if (path is null)
        {
            throw new InvalidInputException(
                Option,
                "No curves are built in for wind. Give yours with --fragility: a table of kind,state,median_mph,beta."
            );
        }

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

        return new WindDamage(curves, unit, spelling);
    }

    /// <param name="wind">A speed, or the path of a table.</param>
    /// <inheritdoc cref="HazardFlags.Draw"/>
    public (string Hazard, IReadOnlyList<Hit> Hits, List<ComponentId> Unknown) Draw(
        string wind,
        Network network,
        long seed,
        Action<string> warn
    )
    {
        var uniform = File.Exists(wind) ? null : WindSpeed.Parse(Option, wind);
        var table = uniform is null ? GustTable.Read(wind, spelling, warn) : null;
        var gusts = network.Components.ToDictionary(part => part.Id, part => uniform ?? table!.At(part.Place));
        if (gusts.Values.Max() is not { } strongest)
        {
            throw new InvalidInputException(
                wind,
                $"No component is within {GustTable.ReachKm} km of a gust. Check that the table has places of the "
                    + "same kind as the case, and that longitudes have their sign."
            );
        }

        var hits = DamageDraw.FromShaking(network, part => gusts[part.Id] / msPerUnit, curves, seed);
        return (
            table is null
                ? $"Gusts of {strongest:0.#} m/s"
                : $"Gusts of {gusts.Values.Min():0.#} to {strongest:0.#} m/s",
            [.. hits.Select(hit => hit with { PgaG = null, GustMs = Rounded(gusts[hit.Component]) })],
            [.. gusts.Where(gust => gust.Value is null).Select(gust => gust.Key)]
        );
    }

    private static double? Rounded(double? speed) => speed is { } known ? Math.Round(known, 1) : null;
}
