using System.CommandLine;
using System.Text;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;
using Recovery.Scenarios;

namespace Recovery.Host;

internal sealed class ImportCommand : Command
{
    private readonly Terminal terminal;
    private readonly FileFormatFlags spelling = new();
    private readonly Option<bool> json = Flags.Json();
    private readonly Argument<string[]> files = new("FILE")
    {
        Description =
            "An OpenDSS master file (and its coordinates), a pandapower JSON file, a MATPOWER case, "
            + "an EPANET model, "
            + "CIM files, GIS layers (shapefile, GeoPackage, GeoJSON), PyPSA's or other node and link tables, "
            + "a folder or a zip of these, gilroy or storm",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private readonly Option<string> folder = new("--out")
    {
        Description = "The case folder to make",
        HelpName = "CASE",
        Required = true,
    };
    private readonly Option<bool> force = new("--force", "--overwrite")
    {
        Description = "Replace the components of a case that exists. Its other files stay",
    };
    private readonly Option<bool> add = new("--add")
    {
        Description = "Add the network to the case at --out. With --force it replaces the one of its name",
    };
    private readonly Option<string?> networkName = Flags.Text(
        "--network",
        "NAME",
        "The network that the files hold, such as water or telecom [default: power; water for EPANET]"
    );
    private readonly Option<string?> needs = Flags.Text(
        "--needs",
        "FILE",
        "A table of component, needs and perhaps backup_hours. With no network, it is added to the case"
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
    private readonly Option<string?> roads = Flags.Text(
        "--roads",
        "FILE",
        "A map of OpenStreetMap, which is cut to the network's area. With no network, it is added to the case"
    );
    private readonly Option<string?> report = Flags.Text(
        "--report",
        "FILE",
        "Write an HTML page that draws the network, and tells what may be wrong with it"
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

    public ImportCommand(Terminal terminal)
        : base("import", "Make a case from another tool's network")
    {
        this.terminal = terminal;
        Add(files);
        centre.Aliases.Add("--center");
        this.AddAll([
            folder,
            force,
            add,
            networkName,
            needs,
            unit,
            projection,
            centre,
            roads,
            report,
            byKw,
            remote,
            byType,
            columns,
            sources,
            layers,
            snap,
            json,
            .. spelling.Options,
        ]);
        SetAction(Run);
    }

    private void Run(ParseResult args)
    {
        var paths = args.GetValue(files) ?? [];
        var path = args.GetRequiredValue(folder);
        var target = new ImportTarget(path, spelling.Read(args), args.GetValue(force));
        if (paths.Length == 0 && args.GetValue(needs) is not null)
        {
            AddNeeds(args, target, path);
            return;
        }

        if (paths.Length == 0)
        {
            AddRoads(args, path);
            return;
        }

        var kept = Directory.Exists(path)
            ? Directory.GetFiles(path).Where(file => CaseFiles.NameFor(file) is not null).ToList()
            : [];
        var isAdded = args.GetValue(add);
        if (kept.Count > 0 && !isAdded && !args.GetValue(force))
        {
            throw new InvalidInputException(
                path,
                "There is a case here already. Choose another --out, or set --force to replace its components. "
                    + "To give it another network, set --add."
            );
        }

        using var page = OutputFile.At(args.GetValue(report));
        var builtIn = paths is [var only] && !File.Exists(only) ? BuiltInCase.Named(only)?.Usual : null;
        var imported = builtIn is null
            ? Imported.From(paths, OptionsIn(args))
            : Imported.Of(
                paths[0] == Gilroy.Name ? "the built-in reconstruction" : "the synthetic feeders",
                builtIn.Network
            );
        if (builtIn is not null && args.Has(networkName))
        {
            throw new InvalidInputException(networkName.Name, "A built-in network is of power. Leave the option out.");
        }

        var whole = isAdded ? target.With(imported.Network) : imported.Network;
        var name = imported.Network.Components[0].Lifeline.Network;
        whole = WithNeeds(args, whole, name, target.Warnings);
        var cut = args.GetValue(roads) is { } map
            ? RoadImport.Of(map, whole.Components.Select(part => part.Place))
            : null;
        target.Write(whole, mustFit: isAdded);
        if (cut is not null)
        {
            Write(cut, path);
        }

        if (builtIn is not null && !isAdded && !kept.Exists(file => CaseFiles.NameFor(file) == "case.json"))
        {
            OutputFile.Write(path, "case.json", output => CaseWriter.WriteSettings(output, builtIn.Settings));
        }

        List<string> warnings =
        [
            .. imported.Warnings.Where(warning => !isAdded || warning != CaseWarnings.OfNoPower(name)),
            .. target.Warnings,
            .. cut?.Warnings ?? [],
            .. kept.Where(file =>
                    !isAdded
                    && Path.GetFileName(file) != "components.csv"
                    && (cut is null || Path.GetFileName(file) != RoadFile.Name)
                )
                .Select(file => $"{file} is kept from the case that was here."),
        ];
        page?.Content.Write(Encoding.UTF8.GetBytes(PageOf(imported, warnings, path)));
        page?.Commit();
        if (args.GetValue(json))
        {
            terminal.WriteJson(
                new
                {
                    Case = path,
                    imported.Format,
                    Components = imported.Network.Components.Length,
                    imported.Network.Customers,
                    CustomersUnreachable = imported.Network.UnreachableCustomers,
                    imported.Read,
                    imported.Loops,
                    imported.Assumed,
                    imported.PassedOver,
                    Roads = cut?.Size,
                    ComponentsWithNeeds = whole.Dependents.Count,
                    Warnings = warnings,
                }
            );
            return;
        }

        if (imported.Trouble is { } trouble)
        {
            terminal.Warn(trouble);
            warnings.Remove(trouble);
        }

        Print(imported, whole, cut, path);
        warnings.ForEach(terminal.Warn);
    }

    private static string DescribeNeeds(Network network, string path) =>
        $"{path} has {Words.Count(network.Dependents.Count, "component")} with needs.";

    private Network WithNeeds(ParseResult args, Network network, string? added, List<string> warnings) =>
        args.GetValue(needs) is { } table
            ? new NeedsTable(network, added).Read(table, spelling.Read(args), warnings)
            : network;

    /// <summary>To a case that is there already.</summary>
    private void AddNeeds(ParseResult args, ImportTarget target, string path)
    {
        if (args.Has(roads) || args.Has(report))
        {
            throw new InvalidInputException(needs.Name, "With no network's FILE, leave out --roads and --report.");
        }

        var network = WithNeeds(args, target.Existing(), NetworkIn(args), target.Warnings);
        target.Write(network, mustFit: true);
        if (args.GetValue(json))
        {
            terminal.WriteJson(new { Case = path, ComponentsWithNeeds = network.Dependents.Count, target.Warnings });
            return;
        }

        terminal.WriteLine(DescribeNeeds(network, path));
        target.Warnings.ForEach(terminal.Warn);
    }

    /// <summary>To a case that is there already.</summary>
    private void AddRoads(ParseResult args, string path)
    {
        if (args.Has(report))
        {
            throw new InvalidInputException(report.Name, "This reports on an import. Name the network's FILE.");
        }

        var map = args.GetValue(roads)
            ?? throw new InvalidInputException("Name the network's FILE. To add roads to a case, give --roads.");
        if (File.Exists(Path.Combine(path, RoadFile.Name)) && !args.GetValue(force))
        {
            throw new InvalidInputException(path, "This case has roads already. Set --force to replace them.");
        }

        var opening = CaseFiles.ReadWithoutRoads(path, spelling.Read(args)).Case;
        var cut = RoadImport.Of(map, opening.Network.Components.Select(part => part.Place));
        Write(cut, path);
        if (args.GetValue(json))
        {
            terminal.WriteJson(new { Case = path, Roads = cut.Size, cut.Warnings });
            return;
        }

        terminal.WriteLine(cut.Describe(path));
        cut.Warnings.ForEach(terminal.Warn);
    }

    private static void Write(RoadImport cut, string path) =>
        OutputFile.Write(path, RoadFile.Name, output => OsmPbf.Write(output, cut.Map));

    private static string PageOf(Imported imported, List<string> warnings, string path) =>
        ImportPage.Write(
            $"The network of {Path.GetFileName(Path.TrimEndingDirectorySeparator(path))}",
            imported.Network,
            imported.Trouble is { } trouble ? [trouble, Counts(imported)] : [Counts(imported)],
            ("Assumed", imported.Assumed),
            ("Warnings", warnings.FindAll(warning => warning != imported.Trouble)),
            ("Passed over", imported.PassedOver.Count > 0 ? [string.Join(", ", PassedOver(imported))] : [])
        );

    private static IEnumerable<string> PassedOver(Imported imported) =>
        imported.PassedOver.Select(count => count.Value == 1 ? count.Key : $"{count.Key} ({count.Value:N0})");

    private static string Counts(Imported imported) =>
        $"Read {imported.Format}: "
        + $"{string.Join(", ", imported.Read.Select(count => $"{count.Key} {count.Value:N0}"))}, "
        + $"loops {imported.Loops:N0}.";

    private void Print(Imported imported, Network whole, RoadImport? cut, string path)
    {
        var network = imported.Network;
        terminal.WriteLine(Counts(imported));
        foreach (var assumption in imported.Assumed)
        {
            terminal.WriteLine($"Assumed: {assumption}");
        }

        if (imported.PassedOver.Count > 0)
        {
            terminal.WriteLine($"Passed over: {string.Join(", ", PassedOver(imported).Take(40))}.");
        }

        terminal.WriteLine(
            $"Wrote {Words.Count(network.Components.Length, "component")} with "
                + $"{Words.Count(network.Customers, "customer")} to {path}."
        );
        if (whole.Dependents.Count > 0)
        {
            terminal.WriteLine(DescribeNeeds(whole, path));
        }

        if (cut is not null)
        {
            terminal.WriteLine(cut.Describe(path));
        }

        var hazard = network.Components.Any(part => part.Place?.Lat is not null) ? "--shakemap grid.xml" : "--pga 0.3";
        var curves = whole.Components.All(part => part.Lifeline.IsPower) ? "" : " --fragility curves.csv";
        terminal.WriteLine($"Next: recovery damage {path} {hazard}{curves}");
    }

    private string? NetworkIn(ParseResult args)
    {
        var name = args.GetValue(networkName)?.ToLowerInvariant();
        var isWord = name is { Length: > 0 and <= 40 } && name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_');
        return name is null || isWord
            ? name
            : throw new InvalidInputException(networkName.Name, "Use one short word, such as water or telecom.");
    }

    private ImportOptions OptionsIn(ParseResult args) =>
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
            Spelling = spelling.Read(args),
        };
}
