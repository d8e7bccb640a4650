using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The formats of networks that are read: how each is told, and its reader.</summary>
internal static partial class NetworkFormats
{
    /// <summary>Files that are given together are read in the first of these that they fit.</summary>
    private static readonly Format[] All =
    [
        new("Shapefile", AnyFile(ShapefileLayer.Is), ReadLayers, Kind.Layer, ShapefileLayer.Is),
        new("GeoPackage", AnyFile(GeoPackageLayers.Is), ReadLayers, Kind.Layer, file => file.Extension == ".gpkg"),
        new("CIM", AnyFile(CimReader.Is), ReadCim, Kind.Cim, file => IsXml(file) && CimReader.Is(file)),
        new("GeoJSON", AreGeoJson, ReadGeoJson, Kind.Layer, GeoJsonLayer.Is),
        new("pandapower", AnyFile(file => file.IsJson), ReadPandapower, Kind.Pandapower, IsOfPandapower),
        new("EPANET", AnyFile(EpanetFile.Is), ReadEpanet, Kind.Epanet, EpanetFile.IsSurely),
        new("MATPOWER", AnyFile(MatpowerFile.Is), ReadMatpower, Kind.Matpower, IsOfMatpower),
        new("OpenDSS", AnyFile(DssScript.Is), ReadOpenDss, Kind.OpenDss, DssScript.DefinesCircuit),
        new("PyPSA", ArePypsa, ReadPypsa, Kind.Table, _ => false),
        new("node and link tables", _ => true, ReadTables, Kind.Table, _ => false),
    ];

    /// <summary>
    /// Of a folder's files, those of the first of these kinds that it has are read. A model may have maps beside it.
    /// </summary>
    private enum Kind
    {
        Cim,
        OpenDss,
        Matpower,
        Pandapower,
        Epanet,
        Layer,
        Table,
    }

    /// <summary>Any other table may hold anything.</summary>
    public static bool IsSurelyOfNetwork(InputFile file) =>
        (IsTable(file) && IsNamedForLinks(file)) || InFolderOrder().Any(kind => IsOf(kind, file));

    /// <summary>The files of a folder or an archive that hold its network. The builder is told of the others.</summary>
    /// <exception cref="InvalidInputException">None is of a format that is read.</exception>
    public static List<InputFile> Among(string where, List<InputFile> all, NetworkBuilder builder)
    {
        if (OfOneFormat(all) is not [_, ..] ofFormat)
        {
            all.ForEach(OtherFormats.Refuse);
            throw new InvalidInputException(where, "It has no network in a format that is read. Name the file itself.");
        }

        if (DssScript.DefinesCircuit(ofFormat[0]))
        {
            return [MasterAmong(where, ofFormat, builder)];
        }

        var hasShapes = ofFormat.Exists(ShapefileLayer.Is);
        var read = ofFormat.Union(all.Where(file => hasShapes && ShapefileLayer.IsCompanion(file))).ToList();
        foreach (var file in all.Except(read))
        {
            builder.PassOverTable(Words.Plain(Path.GetFileName(file.Path)), file.Stem);
        }

        return read;
    }

    /// <returns>The format's name.</returns>
    public static string ReadInto(NetworkBuilder builder, List<InputFile> files, ImportOptions options)
    {
        try
        {
            var given = new Given(files, builder, options);
            var format = All.First(each => each.Fits(given));
            if (format.Read != ReadLayers)
            {
                given.Layers.CheckAllFound();
            }

            format.Read(given);
            return format.Name;
        }
        catch (InvalidInputException)
        {
            files.ForEach(OtherFormats.Refuse);
            throw;
        }
    }

    private static List<InputFile> OfOneFormat(List<InputFile> all)
    {
        var tables = all.FindAll(file => IsTable(file) && !IsOfCase(file));
        var ofFormat = InFolderOrder()
            .Select(kind => all.FindAll(file => IsOf(kind, file)))
            .FirstOrDefault(found => found.Count > 0, []);

        // GeoJSON beside a table of links is more often a map of regions than the network.
        var mayBeMaps = ofFormat.TrueForAll(file => GeoJsonLayer.Is(file) && !IsNamedForLinks(file));
        return ofFormat.Count == 0 || (mayBeMaps && tables.Exists(IsNamedForLinks)) ? tables : ofFormat;
    }

    private static bool IsOfCase(InputFile file) =>
        CaseFiles.NameFor(file.Path) is not null || CaseFiles.HoldsEvents(file.Path);

    private static bool IsTable(InputFile file) => file.Extension is ".csv" or ".tsv" or ".xlsx";

    private static bool IsNamedForLinks(InputFile file) => LinksName().IsMatch(file.Stem);

    private static InputFile MasterAmong(string where, List<InputFile> circuits, NetworkBuilder builder)
    {
        var names = circuits.ConvertAll(file => Path.GetFileName(file.Path));
        if (circuits.Count > 1)
        {
            throw new InvalidInputException(where, $"Several files define a circuit. Give one: {Words.Few(names)}.");
        }

        builder.Assumed.Add($"{names[0]} is the master file, and only what it names is read.");
        return circuits[0];
    }

    private static IEnumerable<IGrouping<Kind, Format>> InFolderOrder() =>
        All.GroupBy(format => format.Kind).OrderBy(kind => kind.Key);

    private static bool IsOf(IEnumerable<Format> formats, InputFile file) => formats.Any(each => each.Claims(file));

    private static Predicate<Given> AnyFile(Predicate<InputFile> fits) => given => given.Files.Exists(fits);

    private static bool IsXml(InputFile file) => file.Extension is ".xml" or ".rdf";

    private static bool IsOfMatpower(InputFile file) => file.Extension == ".m" && MatpowerFile.Is(file);

    private static bool IsOfPandapower(InputFile file) =>
        file.Extension == ".json" && file.Head.Contains("pandapower", StringComparison.Ordinal);

    private static bool AreGeoJson(Given given) =>
        given.Files.Exists(file => file.IsJson)
        && given.Documents.TrueForAll(each => GeoJsonLayer.HasType(each.Path, each.Utf8));

    private static bool ArePypsa(Given given) => given.Options.Columns.Count == 0 && Pypsa.Is(given.Files);

    private static void ReadLayers(Given given)
    {
        var (files, builder, options) = given;
        var choice = given.Layers;
        List<GisLayer> LayersIn(InputFile file) =>
            file switch
            {
                _ when GeoPackageLayers.Is(file) => GeoPackageLayers.Read(file, choice, builder, options),
                _ when ShapefileLayer.IsCompanion(file) || !choice.Takes(file.Stem) => [],
                _ when ShapefileLayer.Is(file) => [ShapefileLayer.Read(file, files, builder, options)],
                { IsJson: true } =>
                [
                    GeoJsonLayer.Read(file.Path, LooseJson.Utf8Of(file, builder.Warnings.Add), builder),
                ],
                _ => throw new InvalidInputException(
                    file.Path,
                    "This is no GIS layer, as the others are. Leave it out."
                ),
            };

        var layers = files.SelectMany(LayersIn).ToList();
        choice.CheckAllFound();
        GisLayers.Read(layers, builder, options);
    }

    private static void ReadCim(Given given)
    {
        CimFeeder.Read(given.Files, given.Builder);
        SourcesAndLoads.TellOfSources(given.Builder, given.Options);
    }

    private static void ReadGeoJson(Given given)
    {
        given.Builder.ProjectionCode = Projection.CodeIn(given.Files[0].Head);
        var layers = given.Documents.ConvertAll(each => GeoJsonLayer.Read(each.Path, each.Utf8, given.Builder));
        GisLayers.Read(layers, given.Builder, given.Options);
    }

    private static void ReadPandapower(Given given)
    {
        given.RequireOneFile("Name one pandapower file, or GeoJSON files alone.");
        var (path, utf8) = given.Documents[0];
        Pandapower.Read((path, LimitedJson.Parse(utf8, path)), given.Builder);
    }

    private static void ReadMatpower(Given given)
    {
        given.RequireOneFile("Name one MATPOWER file alone.");
        Matpower.Read(given.Files[0], given.Builder);
    }

    private static void ReadEpanet(Given given)
    {
        given.RequireOneFile("Name one EPANET file alone.");
        given.Builder.Network = given.Options.Network ?? LifelineKinds.Water;
        if (given.Builder.Network == Lifeline.Power)
        {
            throw new InvalidInputException(given.Files[0].Path, "An EPANET model is no power network. Name another.");
        }

        new EpanetNetwork(new EpanetFile(given.Files[0]), given.Builder, given.Options).Read();
    }

    private static void ReadOpenDss(Given given) => DssFeeder.Read(given.Files, given.Builder);

    private static void ReadPypsa(Given given)
    {
        new Pypsa(given.Files, given.Builder).Read();
        SourcesAndLoads.TellOfSources(given.Builder, given.Options);
    }

    private static void ReadTables(Given given)
    {
        if (given.Files.Find(file => IsXml(file) && file.Head.StartsWith('<')) is { } xml)
        {
            throw new InvalidInputException(xml.Path, "This XML does not begin as CIM does. Export it as CIM RDF/XML.");
        }

        NodeTables.Read(given.Files, given.Builder, given.Options);
    }

    [GeneratedRegex("(?<![a-z])(lines?|links?|branch(es)?|edges?|arcs?)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex LinksName();

    /// <param name="Fits">For files that the user means to be the network, whatever their names.</param>
    /// <param name="Claims">For one file among others, which must leave no doubt.</param>
    private sealed record Format(
        string Name,
        Predicate<Given> Fits,
        Action<Given> Read,
        Kind Kind,
        Predicate<InputFile> Claims
    );

    private sealed record Given(List<InputFile> Files, NetworkBuilder Builder, ImportOptions Options)
    {
        public LayerChoice Layers { get; } = new(Options.Layers, Builder);

        /// <summary>The files as JSON. Reading one may give a warning, so it is done once.</summary>
        public List<(string Path, byte[] Utf8)> Documents =>
            field ??= Files.ConvertAll(file => (file.Path, LooseJson.Utf8Of(file, Builder.Warnings.Add)));

        public void RequireOneFile(string advice)
        {
            if (Files.Count > 1)
            {
                throw new InvalidInputException(Files[1].Path, advice);
            }
        }
    }
}
