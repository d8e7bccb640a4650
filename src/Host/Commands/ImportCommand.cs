using System.CommandLine;
using System.Text;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Scenarios;

namespace Recovery.Host;

internal sealed class ImportCommand : Command
{
    private readonly Terminal terminal;
    private readonly FileFormatFlags spelling = new();
    private readonly ImportFlags reading = new();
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
    private readonly Option<string?> needs = Flags.Text(
        "--needs",
        "FILE",
        "A table of component, needs and perhaps backup_hours. With no network, it is added to the case"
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

    public ImportCommand(Terminal terminal)
        : base("import", "Make a case from another tool's network")
    {
        this.terminal = terminal;
        Add(files);
        this.AddAll([folder, force, add, needs, roads, report, .. reading.Options, json, .. spelling.Options]);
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
            ? Imported.From(paths, reading.Read(args, spelling.Read(args)))
            : Imported.Of(
                paths[0] == Gilroy.Name ? "the built-in reconstruction" : "the synthetic feeders",
                builtIn.Network
            );
        if (builtIn is not null && reading.NetworkIn(args) is not null)
        {
            throw new InvalidInputException("--network", "A built-in network is of power. Leave the option out.");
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
        var summary = new ImportSummary(imported, path);
        page?.Content.Write(Encoding.UTF8.GetBytes(summary.Page(warnings)));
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

        summary.Print(terminal, whole, cut);
        warnings.ForEach(terminal.Warn);
    }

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

        var network = WithNeeds(args, target.Existing(), reading.NetworkIn(args), target.Warnings);
        target.Write(network, mustFit: true);
        if (args.GetValue(json))
        {
            terminal.WriteJson(new { Case = path, ComponentsWithNeeds = network.Dependents.Count, target.Warnings });
            return;
        }

        terminal.WriteLine(ImportSummary.OfNeeds(network, path));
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
}
