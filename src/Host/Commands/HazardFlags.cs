using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Scenarios;

namespace Recovery.Host;

/// <summary>The options that describe a hazard.</summary>
internal sealed class HazardFlags
{
    private readonly Option<string?> shakeMap = Flags.Text("--shakemap", "FILE", "A USGS ShakeMap's grid.xml");
    private readonly Option<double?> magnitude = Flags.Number<double>(
        "--magnitude",
        "A scenario earthquake by ASK14, with --epicentre, --fault or --distance-km",
        3,
        8.5
    );
    private readonly Option<string?> fault = Flags.Text(
        "--fault",
        "LAT,LON;LAT,LON...",
        "The trace of the rupture [default for gilroy: the San Andreas]"
    );
    private readonly Option<string?> epicentre = Flags.Text("--epicentre", "LAT,LON", "A rupture at one point");
    private readonly Option<double?> distance = Flags.Number<double>(
        "--distance-km",
        "From the rupture to every component alike",
        0,
        300
    );
    private readonly Option<double?> vs30 = Flags.Number<double>(
        "--vs30",
        $"The ground's shear-wave speed in m/s [default: {ScenarioQuake.UsualVs30}]",
        150,
        1500
    );
    private readonly Option<bool> medianEvent = new("--median-event")
    {
        Description = "An earthquake of average strength for its magnitude, whatever the seed",
    };
    private readonly Option<double?> pga = Flags.Number<double>(
        "--pga",
        "The same peak ground acceleration everywhere, in g",
        0,
        5
    );
    private readonly Option<string?> wind = Flags.Text(
        WindDamage.Option,
        "SPEED|FILE",
        "One gust speed, as in 80mph or 35m/s, or a table of lat,lon,gust_mph. It needs --fragility"
    );
    private readonly Option<double?> share = Flags.Number<double>(
        "--share",
        "Damage this share of the components, from 0 to 1",
        0,
        1
    );
    private readonly Option<DamageState?> state = Flags.Keyword<DamageState>(
        "--state",
        "The damage that --share does [default: moderate]"
    );

    public HazardFlags() => epicentre.Aliases.Add("--epicenter");

    public Option[] Options =>
        [shakeMap, magnitude, fault, epicentre, distance, vs30, medianEvent, pga, wind, share, state];

    /// <summary>Null for another hazard.</summary>
    public string? WindIn(ParseResult args) => args.GetValue(wind);

    /// <returns>The hazard in words, a hit for each component, and the components whose shaking is not known.</returns>
    public (string Hazard, IReadOnlyList<Hit> Hits, List<ComponentId> Unknown) Draw(
        ParseResult args,
        Network network,
        bool isGilroy,
        Fragilities curves,
        long seed
    )
    {
        if (args.GetValue(share) is { } part)
        {
            return (
                $"A share of {part} of the components that can be damaged",
                DamageDraw.OfShare(network, part, args.GetValue(state) ?? DamageState.Moderate, curves, seed),
                []
            );
        }

        var map = args.GetValue(shakeMap) is { } path ? ShakeMap.Read(path) : null;
        var (hazard, shaking) = ShakingIn(args, map, isGilroy, seed);
        var hits = DamageDraw.FromShaking(network, shaking, curves, seed);
        return hits.Any(hit => hit.PgaG is not null)
            ? (hazard, hits, [.. hits.Where(hit => hit.PgaG is null).Select(hit => hit.Component)])
            : throw new InvalidInputException(WhyNoShaking(network, map));
    }

    /// <exception cref="InvalidInputException">The options name no hazard, or do not go together.</exception>
    public void Check(ParseResult args)
    {
        if (new Option[] { shakeMap, magnitude, pga, wind, share }.Count(args.Has) != 1)
        {
            throw new InvalidInputException(
                "Give one hazard: --shakemap FILE, --magnitude M, --pga G, --wind SPEED or --share S."
            );
        }

        if (
            new Option[] { fault, epicentre, distance, vs30, medianEvent, state }.FirstOrDefault(option =>
                args.Has(option) && !args.Has(option == state ? share : magnitude)
            ) is
            { } stray
        )
        {
            throw new InvalidInputException(
                stray.Name,
                $"This goes with {(stray == state ? share : magnitude).Name}. Leave it out."
            );
        }
    }

    private (string Hazard, Func<Component, double?> PgaGAt) ShakingIn(
        ParseResult args,
        ShakeMap? map,
        bool isGilroy,
        long seed
    )
    {
        if (map is not null)
        {
            return (map.Title, component => component.Place is { } place ? map.PgaGAt(place) : null);
        }

        if (args.GetValue(pga) is { } uniform)
        {
            return ($"A uniform shaking of {uniform} g", _ => uniform);
        }

        return ($"A magnitude {args.GetValue(magnitude)} earthquake by ASK14", QuakeIn(args, isGilroy).Shaking(seed));
    }

    private static string WhyNoShaking(Network network, ShakeMap? map) =>
        map is null
        || network.Components.FirstOrDefault(part => part.Place?.Lat is not null)
            is not { Place: { Lat: { } lat, Lon: { } lon } } first
            ? "The case has no latitudes and longitudes. Import it with --projection or --centre, or use --pga, "
                + "--share, or --magnitude with --distance-km."
            : $"Every component is outside the grid, which covers {map.Extent}: "
                + $"{Words.Few([.. network.Components.Select(part => part.Id.Value)])}. "
                + $"{first.Id} is at latitude {lat}, longitude {lon}. "
                + (
                    map.PgaGAt(Place.OnGlobe(lon, lat)) is null
                        ? "Use the ShakeMap of this region."
                        : "They look swapped: exchange them."
                );

    private ScenarioQuake QuakeIn(ParseResult args, bool isGilroy)
    {
        var trace = (args.GetValue(fault) ?? args.GetValue(epicentre))
            ?.Split(';')
            .Select(point => Flags.PlaceIn(args.GetValue(fault) is null ? epicentre.Name : fault.Name, point))
            .ToList();
        var ways = new object?[] { args.GetValue(fault), args.GetValue(epicentre), args.GetValue(distance) }.Count(
            way => way is not null
        );
        return ways == 1 || (ways == 0 && isGilroy)
            ? new ScenarioQuake(
                args.GetValue(magnitude)!.Value,
                trace ?? Gilroy.Fault,
                args.GetValue(distance),
                args.GetValue(vs30) ?? ScenarioQuake.UsualVs30
            )
            {
                IsMedianEvent = args.GetValue(medianEvent),
            }
            : throw new InvalidInputException(
                magnitude.Name,
                "Say where the earthquake is, with one of --epicentre LAT,LON, --fault or --distance-km."
            );
    }
}
