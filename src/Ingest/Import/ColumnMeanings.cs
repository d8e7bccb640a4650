using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What the columns of node and link tables, and the properties of features, are usually called.</summary>
internal static class ColumnMeanings
{
    private const int ShapefileHeadingLength = 10;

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
        ["mw"] = "loadmw mwload demandmw pmw peakmw pd pset pload",
        ["kvar"] = "loadkvar kvarload demandkvar qkvar",
        ["mvar"] = "loadmvar mvarload demandmvar qmvar qd qset qload",
        ["kv"] = "voltagekv vnkv basekv nominalkv kvll vnom vmr",
        ["voltage"] = "tags.voltage volts",
        ["r_ohm"] = "rohms resistanceohm resistanceohms",
        ["x_ohm"] = "xohms reactanceohm reactanceohms",
        ["rating_kva"] = "ratedkva capacitykva",
        ["phases"] = "phase phasing",
        [ComponentRows.PhaseDesignation] = "phasesnormal",
        ["open"] = "isopen normallyopen",
        ["normal_state"] = "normalstatus normalposition normalpos",
        ["normal_position_b"] = "normalpo1",
        ["normal_position_c"] = "normalpo2",
        ["status"] = "state switchstate closed inservice enabled cond brstatus",
        ["under_construction"] = "disused abandoned proposed",
        ["from"] =
            "fromnode frombus fromid startnode start source sourcenode node0 node1 bus0 bus1 fbus fnode nodea "
            + "origin upstream vid1 nodehv hvbus",
        ["to"] =
            "tonode tobus toid endnode end target targetnode node1 node2 bus1 bus2 tbus tnode nodeb "
            + "destination downstream vid2 nodelv lvbus",
        ["at"] = "bus atbus node",
        ["place_id"] = "coordid",
        ["lon"] = "long",
        ["x"] = "xcoord coordx easting east pointx",
        ["y"] = "ycoord coordy northing north pointy",
    }.ToDictionary(entry => entry.Key, entry => entry.Value.Split(' '));

    private static readonly string[] ElectricalNumbers = [.. Equipment.Numbers.Except(["kw"]), "mvar"];

    private static readonly string[] OptionalInBoth =
        [.. Equipment.Texts, "voltage", ComponentRows.PhaseDesignation, .. StateWords.OtherColumns];

    private static readonly Columns Nodes = new(
        "id",
        ["kind", "source", "open", "status"],
        ["customers", "priority", "kw", "mw", "lat", "lon", "x_km", "y_km", "x", "y"]
    )
    {
        Synonyms = Synonyms,
        Optional = [.. OptionalInBoth, "at", "place_id", ComponentRows.Control],
        OptionalNumbers = ElectricalNumbers,
    };

    private static readonly Columns Links = new(
        "from",
        ["to", "id", "kind", "open", "status"],
        ["customers", "priority", "kw", "mw"]
    )
    {
        Optional = OptionalInBoth,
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
                options.Spelling.Wording.Name("column"),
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
                    + $"To change that, set {builder.Wording.Columns("MEANING=HEADING")}."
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
                options.Spelling.Wording.Name("column"),
                $"No file has the heading {Words.Quote(missing)}. {Words.Suggest(missing, headings)}"
            );
        }
    }
}
