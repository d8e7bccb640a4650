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
    private readonly Option<string[]> wind = new(WindForecast.Option)
    {
        Description =
            "Gusts, as in 80mph, 35m/s or 60-80mph, or a table of them by place or area. Repeat it for an ensemble",
        HelpName = "SPEED|FILE",
    };
    private readonly Option<string?> fragility = Flags.Text(
        "--fragility",
        "FILE",
        "A table of kind,state,median_g,beta or kind,hazus [default: Hazus by kind]. For wind, median_mph or median_ms"
    );
    private readonly Option<string?> history = Flags.Text(
        "--history",
        "FILE",
        "For wind, in place of --fragility: past storms, as a table of gust_mph,jobs and perhaps area"
    );
    private readonly Option<bool> anchored = new("--anchored")
    {
        Description = "Take Hazus's curves for equipment that is anchored against earthquakes",
    };
    private readonly Option<double?> share = Flags.Number<double>(
        "--share",
        "Damage this share of the components, from 0 to 1",
        0,
        1
    );
    private readonly Option<DamageState?> state = Flags.Keyword<DamageState>(
        "--state",
        "The damage that --share, --history or damage_chance does [default: moderate]"
    );

    /// <param name="isOptional">May the command be given no hazard? One --wind then takes many files, too.</param>
    public HazardFlags(bool isOptional = false)
    {
        epicentre.Aliases.Add("--epicenter");
        wind.AllowMultipleArgumentsPerToken = isOptional;
    }

    public Option[] Options => [.. Hazards, .. OfQuake, state, fragility, history, anchored];

    private Option[] Hazards => [shakeMap, magnitude, pga, wind, share];

    private Option[] OfQuake => [fault, epicentre, distance, vs30, medianEvent];

    public bool HasHazard(ParseResult args) => Hazards.Any(args.Has);

    public bool IsWind(ParseResult args) => args.Has(wind);

    /// <summary>For a command that was given no hazard. Null if the case has no chances either.</summary>
    public Hazard? OfChances(ParseResult args, Network network)
    {
        Refuse(args, OfQuake, magnitude.Name);
        Refuse(args, [fragility, history, anchored], $"a hazard, such as {wind.Name}");
        return Hazard.OfChances(network, StateIn(args));
    }

    /// <exception cref="InvalidInputException">The options name no hazard, or do not go together.</exception>
    public Hazard Read(ParseResult args, Network network, bool isGilroy, Spelling spelling, Action<string> warn)
    {
        Check(args);
        if (IsWind(args))
        {
            var forecast = new WindForecast(args.GetValue(wind)!, network, spelling, warn);
            var damage = new WindDamage(forecast, network, spelling, warn);
            return args.GetValue(history) is { } storms
                ? damage.ByHistory(storms, StateIn(args))
                : damage.ByCurves(args.GetValue(fragility)!);
        }

        var curves = ReadCurves(args, network, spelling);
        if (args.GetValue(share) is { } part)
        {
            return new Hazard(
                $"A share of {part} of the components that can be damaged",
                seed => DamageDraw.OfShare(network, part, StateIn(args), curves, seed),
                curves.NameFor
            );
        }

        var map = args.GetValue(shakeMap) is { } path ? ShakeMap.Read(path) : null;
        var (title, shaking) = ShakingIn(args, map, isGilroy);
        var first = shaking(1);
        return network.Components.Any(component => first(component) is not null)
            ? new Hazard(title, seed => DamageDraw.FromShaking(network, shaking(seed), curves, seed), curves.NameFor)
            : throw new InvalidInputException(WhyNoShaking(network, map));
    }

    private static void Refuse(ParseResult args, Option[] options, string goesWith)
    {
        if (options.FirstOrDefault(args.Has) is { } stray)
        {
            throw new InvalidInputException(stray.Name, $"This goes with {goesWith}. Leave it out.");
        }
    }

    private void Check(ParseResult args)
    {
        if (Hazards.Count(args.Has) != 1)
        {
            throw new InvalidInputException(
                "Give one hazard: --shakemap FILE, --magnitude M, --pga G, --wind SPEED or --share S."
            );
        }

        Refuse(args, args.Has(magnitude) ? [] : OfQuake, magnitude.Name);
        Refuse(args, args.Has(share) || args.Has(history) ? [] : [state], share.Name);
        Refuse(args, [IsWind(args) ? anchored : history], IsWind(args) ? "an earthquake" : wind.Name);
        if (IsWind(args) && args.Has(history) == args.Has(fragility))
        {
            throw new InvalidInputException(
                wind.Name,
                "No curves are built in for wind. Give yours with --fragility: a table of kind,state,median_mph,beta. "
                    + "Or give past storms with --history, but not both."
            );
        }
    }

    private DamageState StateIn(ParseResult args) => args.GetValue(state) ?? DamageState.Moderate;

    private Fragilities ReadCurves(ParseResult args, Network network, Spelling spelling)
    {
        var faults = new Faults();
        var rows = args.GetValue(fragility) is { } path
            ? Table.Read(path, TextFile.ReadBytes(path), Columns.Fragility, spelling).Rows(faults)
            : [];
        return Fragilities.Read(rows, network, args.GetValue(anchored), faults);
    }

    /// <returns>The hazard in words, and for a seed the shaking at each component.</returns>
    private (string Title, Func<long, Func<Component, double?>> PgaGAt) ShakingIn(
        ParseResult args,
        ShakeMap? map,
        bool isGilroy
    )
    {
        if (map is not null)
        {
            return (map.Title, _ => component => component.Place is { } place ? map.PgaGAt(place) : null);
        }

        if (args.GetValue(pga) is { } uniform)
        {
            return ($"A uniform shaking of {uniform} g", _ => _ => uniform);
        }

        return ($"A magnitude {args.GetValue(magnitude)} earthquake by ASK14", QuakeIn(args, isGilroy).Shaking);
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
