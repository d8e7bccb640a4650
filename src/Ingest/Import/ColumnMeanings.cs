using System.Globalization;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// What the columns of node and link tables, and the properties of GeoJSON features, are usually called, and what they
/// say.
/// </summary>
internal static class ColumnMeanings
{
    private const int ShapefileHeadingLength = 10;
    private const string PhaseDesignation = "phase_designation";

    /// <summary>By ArcFM's codes, from 1.</summary>
    private static readonly string[] DesignatedPhases = ["C", "B", "BC", "A", "AC", "AB", "ABC"];

    private static readonly Dictionary<string, string[]> Synonyms = new Dictionary<string, string>
    {
        ["id"] =
            "nodenwid linknwid nodeid busid linkid lineid edgeid branchid arcid assetid facilityid osmid @id "
            + "vid lid transformerid name node bus busi busname nodename ref label objectid fid guid uid uuid "
            + "number no",
        ["kind"] =
            "tags.power type nodetype linktype arctype linetype edgetype bustype assettype class category power "
            + "utilfcltyc typ",
        ["source"] = "issource slack isslack indpnode",
        ["customers"] =
            "numcust numcustomers ncustomers customercount custcount cust customersserved "
            + "meters consumers population pop people households",
        ["kw"] = "loadkw kwload demandkw pkw peakkw",
        ["mw"] = "loadmw mwload demandmw pmw peakmw pd pset",
        ["kvar"] = "loadkvar kvarload demandkvar qkvar",
        ["kv"] = "voltagekv vnkv basekv nominalkv kvll vnom",
        ["voltage"] = "tags.voltage volts",
        ["r_ohm"] = "rohms resistanceohm resistanceohms",
        ["x_ohm"] = "xohms reactanceohm reactanceohms",
        ["rating_kva"] = "ratedkva capacitykva",
        ["phases"] = "phase phasing",
        [PhaseDesignation] = "phasesnormal",
        ["open"] = "isopen normallyopen",
        ["normal_state"] = "normalstatus normalposition normalpos",
        ["normal_position_b"] = "normalpo1",
        ["normal_position_c"] = "normalpo2",
        ["status"] = "state switchstate closed inservice enabled cond",
        ["from"] =
            "fromnode frombus fromid startnode start source sourcenode node0 node1 bus0 bus1 fbus fnode nodea "
            + "origin upstream vid1 nodehv hvbus",
        ["to"] =
            "tonode tobus toid endnode end target targetnode node1 node2 bus1 bus2 tbus tnode nodeb "
            + "destination downstream vid2 nodelv lvbus",
        ["at"] = "bus atbus node",
        ["lon"] = "long",
        ["x"] = "xcoord coordx easting east pointx",
        ["y"] = "ycoord coordy northing north pointy",
    }.ToDictionary(entry => entry.Key, entry => entry.Value.Split(' '));

    private static readonly string[] ElectricalNumbers = [.. Equipment.Numbers.Except(["kw"])];

    private static readonly Columns Nodes = new(
        "id",
        ["kind", "source", "open", "status"],
        ["customers", "priority", "kw", "mw", "lat", "lon", "x_km", "y_km", "x", "y"]
    )
    {
        Synonyms = Synonyms,
        Optional = [.. Equipment.Texts, "voltage", "at", PhaseDesignation, .. StateWords.OtherColumns],
        OptionalNumbers = ElectricalNumbers,
    };

    private static readonly Columns Links = new(
        "from",
        ["to", "id", "kind", "open", "status"],
        ["customers", "priority", "kw", "mw"]
    )
    {
        Optional = [.. Equipment.Texts, "voltage", PhaseDesignation, .. StateWords.OtherColumns],
        OptionalNumbers = ElectricalNumbers,
        Synonyms = new Dictionary<string, string[]>(Synonyms)
        {
            ["id"] = [.. Synonyms["id"].Except(["node", "bus", "nodeid", "busid"])],
        },
    };

    /// <summary>For a table of loads or generators, in which a bus's id is not the row's own.</summary>
    public static Columns AtNodes(Columns nodes) =>
        nodes with
        {
            Key = "at",
            Texts = ["id", .. nodes.Texts],
            Optional = [.. nodes.Optional.Except(["at"])],
            Chosen = nodes.Chosen.Where(choice => choice.Key != "id").ToDictionary(),
            Synonyms = new Dictionary<string, string[]>(Synonyms)
            {
                ["id"] = ["loadid", "genuid", "name", "uid"],
                ["at"] = [.. Synonyms["at"], "busid", "nodeid", "busname", "nodename", "busi"],
            },
        };

    /// <exception cref="InvalidInputException">An option names a meaning that there is not.</exception>
    public static (Columns Nodes, Columns Links) For(ImportOptions options)
    {
        // A link's own id and kind may be named apart from a node's.
        var known = Nodes.All.Union(Links.All).Concat(["link_id", "link_kind"]).ToList();
        if (options.Columns.Keys.FirstOrDefault(meaning => !known.Contains(meaning)) is { } unknown)
        {
            throw new InvalidInputException(
                "--column",
                $"{Words.Quote(unknown)} is not something that a column can mean. {Words.Suggest(unknown, known)}"
            );
        }

        var ofLinks = options
            .Columns.OrderBy(choice => choice.Key.StartsWith("link_", StringComparison.Ordinal))
            .GroupBy(choice => choice.Key.Replace("link_", "", StringComparison.Ordinal))
            .ToDictionary(choices => choices.Key, choices => choices.Last().Value);
        return (Nodes with { Chosen = options.Columns }, Links with { Chosen = ofLinks });
    }

    /// <summary>A shapefile cuts its headings to ten letters, as in <c>num_custom</c>.</summary>
    public static string InFull(string heading, Columns columns)
    {
        var letters = Columns.LettersOf(heading);
        var known = columns.All.Concat(columns.Synonyms.Values.SelectMany(synonyms => synonyms)).ToList();
        var isChosen = columns.Chosen.Values.Any(chosen => Columns.LettersOf(chosen) == letters);
        var whole = known
            .Where(name => Columns.LettersOf(name).StartsWith(letters, StringComparison.Ordinal))
            .MinBy(name => name.Length);
        return heading.Length == ShapefileHeadingLength && !isChosen ? whole ?? heading : heading;
    }

    /// <summary>Says which headings were read as what, and which were not read.</summary>
    public static void Explain(
        NetworkBuilder builder,
        string where,
        IEnumerable<KeyValuePair<string, string>> read,
        IEnumerable<string> others
    )
    {
        if (
            read.Where(column => Columns.LettersOf(column.Key) != Columns.LettersOf(column.Value))
                .Select(column => $"{Words.Quote(column.Value)} is {column.Key}")
                .ToList()
            is [_, ..] guesses
        )
        {
            builder.Assumed.Add(
                $"{Path.GetFileName(where)}: {string.Join(", ", guesses)}. "
                    + "To change that, set --column MEANING=HEADING."
            );
        }

        foreach (var heading in others)
        {
            builder.PassOver($"column {Words.Quote(heading)}");
        }
    }

    /// <exception cref="InvalidInputException">An option names a heading that no file has.</exception>
    public static void CheckChosen(ImportOptions options, IReadOnlyCollection<string> headings)
    {
        if (
            options.Columns.Values.FirstOrDefault(chosen =>
                chosen.Length > 0 && !headings.Any(heading => Columns.LettersOf(heading) == Columns.LettersOf(chosen))
            ) is
            { } missing
        )
        {
            throw new InvalidInputException(
                "--column",
                $"No file has the heading {Words.Quote(missing)}. {Words.Suggest(missing, headings)}"
            );
        }
    }

    /// <param name="group">The name of its table or layer, where that may tell what it is.</param>
    public static ImportedComponent PartOf(Row row, string id, bool isNode, string element, string? group = null)
    {
        var type = row.Text("kind");
        var customers = row.Number("customers");
        var kw = TypeWords.IsOfGeneration(group)
            ? null
            : row.Number("kw", -1e9) ?? (1000 * row.Number("mw", -1e6, 1e6));
        var kind = TypeWords.KindOf(type, group, isNode, hasDemand: customers > 0 || kw > 0);
        return new ImportedComponent(id, element, kind)
        {
            Type = type ?? group,
            NamedDevice = TypeWords.DeviceOf(type) ?? TypeWords.DeviceOf(group),
            IsNamedTransformer = TypeWords.IsTransformer(type) || TypeWords.IsTransformer(group),
            IsNode = isNode,
            IsLoad = kind == Kinds.Load || kw > 0,
            IsOpen = StateWords.IsOpen(row),
            UnknownState = StateWords.UnknownIn(row),
            Customers = customers,
            Kw = kw,
            Voltage = HighestIn(row.Text("voltage")),
            Priority = row.Number("priority") ?? 1,
            Equipment = EquipmentIn(row),
        };
    }

    /// <summary>In a GIS layer "source" is more often where the data came from.</summary>
    public static bool IsFlaggedAsSource(Row row) =>
        row.Text("source")?.ToUpperInvariant() is "TRUE" or "YES" or "Y" or "T" or "X" or "1" or "1.0";

    /// <summary>By a flag where the file has one; else by the node's type.</summary>
    public static void FindSources(
        NetworkBuilder builder,
        IReadOnlyList<(ImportedComponent Part, Row Row)> nodes,
        ImportOptions options
    )
    {
        var flagged = nodes.Where(node => IsFlaggedAsSource(node.Row)).Select(node => node.Part).ToList();
        var typed =
            flagged.Count > 0
                ? []
                : nodes.Select(node => node.Part).Where(part => TypeWords.IsSource(part.Type)).ToList();
        var substations = nodes.Select(node => node.Part).Where(part => part.Kind == Kinds.Substation).ToList();
        if (flagged.Count + typed.Count == 0 && substations.Count == 1)
        {
            typed = substations;
        }

        flagged.Concat(typed).ToList().ForEach(part => part.IsSource = true);
        if (typed.Count > 0 && options.Sources.Count == 0)
        {
            builder.Assumed.Add(
                $"Power enters at each {Words.Few([.. typed.Select(part => Words.Quote(part.Type!)).Distinct()])}. "
                    + "To change that, set --source."
            );
        }

        if (
            builder
                .Parts.Where(part => part.Type is not null)
                .Select(part => $"{Words.Quote(part.Type!)} is {part.Kind}")
                .Distinct()
                .ToList()
            is [_, ..] kinds
        )
        {
            builder.Assumed.Add($"Kinds: {Words.Few(kinds)}.");
        }

        if (builder.Parts.Select(part => part.UnknownState).OfType<string>().Distinct().ToList() is [_, ..] states)
        {
            builder.Assumed.Add($"These states are taken for closed: {Words.Few(states.ConvertAll(Words.Quote))}.");
        }
    }

    private static Equipment EquipmentIn(Row row)
    {
        var equipment = Equipment.Read(row);
        if (equipment.Phases is not null || row.Text(PhaseDesignation) is not { } text)
        {
            return equipment;
        }

        var letters = text is [>= '1' and <= '7' and var code] ? DesignatedPhases[code - '1'] : text;
        var named = new NamedValues(row.Where, [("phases", letters)], row.Faults);
        return equipment with { Phases = Equipment.Read(named).Phases };
    }

    /// <summary>OpenStreetMap lists a line's circuits, as in 110000;20000.</summary>
    private static double? HighestIn(string? voltages) =>
        voltages
            ?.Split(';')
            .Max(text =>
                double.TryParse(text, CultureInfo.InvariantCulture, out var value) && value > 0 ? value : (double?)null
            );
}
