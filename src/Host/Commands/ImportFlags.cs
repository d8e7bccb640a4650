using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Host;

/// <summary>The options of <c>import</c> that say how another tool's files are read.</summary>
internal sealed class ImportFlags
{
    private readonly Option<string?> networkName = Flags.Text(
        "--network",
        "NAME",
        "The network that the files hold, such as water or telecom [default: power; water for EPANET]"
    );
    private readonly Option<CoordinateUnit?> unit = Flags.Keyword<CoordinateUnit>(
        "--coordinate-unit",
        "The unit of x and y [default: told from the lines' lengths]"
    );
    private readonly Option<string?> projection = Flags.Text(
        "--projection",
        "FILE",
        "A .prj file that turns x and y into latitude and longitude"
    );
    private readonly Option<string?> centre = Flags.Text(
        "--centre",
        "LAT,LON",
        "With no projection: where the middle of the network lies"
    );
    private readonly Option<bool> byKw = new("--weigh-by-kw")
    {
        Description = "Weigh each load by its kW, not by its customers alone",
    };
    private readonly Option<bool> remote = new("--remote-switches")
    {
        Description = "Take every switch to be worked from the control room [default: manual, unless the file says]",
    };
    private readonly Option<bool> byType = new("--devices-by-type")
    {
        Description = "Tables and GIS layers: a type or a layer named fuse, recloser, breaker or switch is that device",
    };
    private readonly Option<string[]> columns = Flags.Columns("Name a column or property, as in customers=Meters");
    private readonly Option<string[]> sources = new("--source")
    {
        Description = "An id or a type at which power enters. May be repeated",
        HelpName = "NAME",
    };
    private readonly Option<string[]> layers = new("--layer")
    {
        Description = "A layer to read of a GeoPackage or of several shapefiles. May be repeated [default: all]",
        HelpName = "NAME",
    };
    private readonly Option<double?> snap = Flags.Number<double>(
        "--snap-metres",
        "GIS layers: things this near to each other are joined [default: 1]",
        0,
        1000
    );

    public ImportFlags() => centre.Aliases.Add("--center");

    public Option[] Options =>
        [networkName, unit, projection, centre, byKw, remote, byType, columns, sources, layers, snap];

    public string? NetworkIn(ParseResult args)
    {
        var name = args.GetValue(networkName)?.ToLowerInvariant();
        var isWord = name is { Length: > 0 and <= 40 } && name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_');
        return name is null || isWord
            ? name
            : throw new InvalidInputException(networkName.Name, "Use one short word, such as water or telecom.");
    }

    public ImportOptions Read(ParseResult args, Spelling spelling) =>
        new()
        {
            Network = NetworkIn(args),
            Unit = args.GetValue(unit),
            Projection =
                args.GetValue(projection) is { } file
                && (args.GetValue(centre) is not null || args.GetValue(unit) is not null)
                    ? throw new InvalidInputException(
                        file,
                        "A projection states the unit and the place. Leave out --coordinate-unit and --centre."
                    )
                    : args.GetValue(projection),
            Centre = args.GetValue(centre) is { } place ? Flags.PlaceIn(centre.Name, place) : null,
            WeighByKw = args.GetValue(byKw),
            RemoteSwitches = args.GetValue(remote),
            DevicesByType = args.GetValue(byType),
            Columns = args.HeadingsBy(columns),
            Sources = args.GetValue(sources) ?? [],
            Layers = args.GetValue(layers) ?? [],
            SnapMetres = args.GetValue(snap) ?? 1,
            Spelling = spelling,
        };
}
