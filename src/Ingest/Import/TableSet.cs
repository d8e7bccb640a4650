using Recovery.Domain;

namespace Recovery.Ingest;

/// <param name="Name">Of its file or its sheet.</param>
internal sealed record NamedTable(string Name, Table Table);

/// <summary>The tables of a network, by what they hold.</summary>
/// <param name="Attached">Of loads, generators or sources, which each name their node.</param>
/// <param name="Places">Of the nodes' coordinates alone.</param>
internal sealed record TableSet(List<Table> Nodes, List<Table> Links, List<NamedTable> Attached, List<Table> Places)
{
    public SimBench Types { get; private init; } = new((_, _) => null);

    /// <summary>A table with a from and a to holds links.</summary>
    /// <exception cref="InvalidInputException">A table is of no known kind, or none holds links.</exception>
    public static TableSet Of(List<InputFile> files, NetworkBuilder builder, ImportOptions options)
    {
        var columns = ColumnMeanings.For(options);
        var found = new List<Found>();
        var byName = new Dictionary<string, Func<Columns, Table?>>(StringComparer.OrdinalIgnoreCase);
        foreach (var file in files)
        {
            var sheets = Sheet
                .AllOf(file.Path, file.Bytes, options.Spelling, builder.Warnings.Add, SingleQuotes.Doubled)
                .GroupBy(sheet => sheet.Name)
                .ToList();
            foreach (var sheet in sheets)
            {
                Table? As(Columns kind) => Table.Find(sheet, kind, options.Spelling, []);

                var name = sheets.Count > 1 ? sheet.Key.Split(", sheet ")[^1].Trim('\'') : file.Stem;
                byName[name] = As;
                var atNodes = TypeWords.IsOfThingsAtNodes(name) ? As(ColumnMeanings.AtNodes(columns.Nodes)) : null;
                var links = As(columns.Links);
                if ((HoldsLinks(links) ? links : As(columns.Nodes) ?? atNodes) is { } table)
                {
                    found.Add(new Found(sheet.Key, name, table, atNodes));
                }
                else if (sheets.Count > 1 || TypeWords.IsOfCatalogue(name))
                {
                    builder.PassOverTable(sheet.Key, name);
                }
                else
                {
                    builder.Faults.Add(
                        sheet.Key,
                        "No column is known as a node's id, or as a link's from and to. "
                            + $"Name them, as in {builder.Wording.Columns("id=Asset")} "
                            + $"or {builder.Wording.Columns("from=A", "to=B")}."
                    );
                }
            }
        }

        builder.Faults.ThrowIfAny();
        ColumnMeanings.CheckChosen(
            options,
            [.. found.SelectMany(each => each.Table.Headings.Values.Concat(each.Table.OtherHeadings))]
        );
        var types = new SimBench((name, kind) => byName.GetValueOrDefault(name)?.Invoke(kind));
        var set = Sorted(found.FindAll(each => !types.Reads(each.Name)), builder) with { Types = types };
        return set.Links.Count > 0
            ? set
            : throw new InvalidInputException(
                files[0].Path,
                "No table holds links. Add that file, or name its columns with "
                    + $"{builder.Wording.Columns("from=HEADING", "to=HEADING")}."
            );
    }

    private static TableSet Sorted(List<Found> found, NetworkBuilder builder)
    {
        var places = found.FindAll(each =>
            TypeWords.IsOfPlaces(each.Name) && !SaysMoreThanIds(each.Table) && !each.Table.Headings.ContainsKey("kind")
        );
        found = WithoutUnrelated([.. found.Except(places)], builder);
        var others = found.FindAll(each => !HoldsLinks(each.Table));
        var ofNodes = others.FindAll(each => each.AtNodes is null && !each.Table.Headings.ContainsKey("at"));
        var nodeIds = new Lazy<HashSet<string?>>(() => [.. ofNodes.SelectMany(each => Values(each.Table, "id"))]);
        var hasNodeTable = others.Exists(each => !each.Table.Headings.ContainsKey("at"));
        Table? AsAttached(Found each)
        {
            if (each.Table.Headings.ContainsKey("at"))
            {
                return each.AtNodes ?? (hasNodeTable ? each.Table : null);
            }

            // Its ids are those of another table's nodes, so they say where each row stands.
            var repeatsNodes = each.AtNodes is { } table && Values(table, "at").All(nodeIds.Value.Contains);
            return repeatsNodes ? each.AtNodes : null;
        }

        var set = new TableSet([], [], [], places.ConvertAll(each => each.Table));
        places.ForEach(each =>
            ColumnMeanings.Explain(builder, each.Where, each.Table.Headings, each.Table.OtherHeadings)
        );
        foreach (var each in found)
        {
            var attached = HoldsLinks(each.Table) ? null : AsAttached(each);
            var table = attached ?? each.Table;
            ColumnMeanings.Explain(builder, each.Where, table.Headings, table.OtherHeadings);
            if (attached is null)
            {
                (HoldsLinks(table) ? set.Links : set.Nodes).Add(table);
            }
            else
            {
                set.Attached.Add(new NamedTable(each.Name, table));
            }
        }

        return set;
    }

    /// <summary>A list of types or of sites has ids too. No link names them, and it has no load.</summary>
    private static List<Found> WithoutUnrelated(List<Found> found, NetworkBuilder builder)
    {
        var ofIds = found.FindAll(each => each.AtNodes is null && !SaysMoreThanIds(each.Table));
        if (ofIds.Count == 0 || found.Count(each => !HoldsLinks(each.Table)) < 2)
        {
            return found;
        }

        var links = found.Select(each => each.Table).Where(HoldsLinks);
        var named = links.SelectMany(table => Values(table, "from").Concat(Values(table, "to"))).ToHashSet();
        bool IsNamed(Found each) => !HoldsLinks(each.Table) && Values(each.Table, "id").Any(named.Contains);

        var unrelated = found.Exists(IsNamed) ? ofIds.FindAll(each => !IsNamed(each)) : [];
        unrelated.ForEach(each => builder.Warnings.Add($"{each.Where} is not read: no link names any of its ids."));
        return [.. found.Except(unrelated)];
    }

    private static bool SaysMoreThanIds(Table table) =>
        table.Headings.Keys.Any(column => column is "to" or "at" or "customers" or "kw" or "mw" or "source");

    private static bool HoldsLinks(Table? table) => table?.Headings.ContainsKey("to") == true;

    private static IEnumerable<string?> Values(Table table, string column) =>
        table.Rows(new Faults()).Select(row => row.Text(column));

    /// <param name="AtNodes">It again, read as things at nodes, if its name suggests that.</param>
    private sealed record Found(string Where, string Name, Table Table, Table? AtNodes);
}
