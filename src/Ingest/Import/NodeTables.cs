using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A network as a table of nodes and a table of the links between them, in files or in the sheets of a workbook.</summary>
internal static class NodeTables
{
    public static void Read(List<InputFile> files, Draft draft, ImportOptions options)
    {
        var (nodeTables, linkTables) = Sort(files, draft, options);

        var nodes = new Dictionary<string, (Part Part, Row Row)>();
        foreach (var row in nodeTables.SelectMany(table => table.Rows(draft.Faults)))
        {
            var node = draft.Add(Attributes.PartOf(row, Composed(row.Id("id")), isNode: true, "nodes"));
            node.Spot = SpotIn(row, draft);
            if (node.Id.Length > 0 && !nodes.TryAdd(node.Id, (node, row)))
            {
                row.Bad<string>("id", $"already stands at {nodes[node.Id].Row.Where}. Keep one of the two rows.");
            }
        }

        Part? End(Row row, string column) =>
            Composed(row.Id(column)) is not { Length: > 0 } id ? null
            // A program that kept the ids as numbers writes 7 as 7.0.
            : nodes.TryGetValue(id, out var node) || (id is [.., '.', '0'] && nodes.TryGetValue(id[..^2], out node)) ? node.Part
            : nodeTables.Count == 0 ? (nodes[id] = (draft.Add(new Part(id, "nodes", Kinds.Bus) { IsNode = true }), row)).Part
            : row.Bad<Part>(column, "is not a node. Add it to the nodes, or correct the id.");

        var links = new List<Part>();
        foreach (var row in linkTables.SelectMany(table => table.Rows(draft.Faults)))
        {
            links.Add(
                draft.Add(Attributes.PartOf(row, row.OptionalId("id") ?? $"{row.Text("from")} to {row.Text("to")}", isNode: false, "links"))
            );
            links[^1].Links.AddRange(new[] { End(row, "from"), End(row, "to") }.OfType<Part>());
        }

        if (links.Exists(link => nodes.ContainsKey(link.Id)))
        {
            links.ForEach(link => link.Id = $"Link.{link.Id}");
            draft.Assumed.Add($"Links and nodes share ids, so links are named as in {links[0].Id}.");
        }

        Attributes.FindSources(draft, [.. nodes.Values], options);
    }

    /// <summary>A table with a from and a to holds links.</summary>
    private static (List<Table> Nodes, List<Table> Links) Sort(List<InputFile> files, Draft draft, ImportOptions options)
    {
        var (columns, nodes, links) = (Attributes.For(options), new List<Table>(), new List<Table>());
        foreach (var file in files)
        {
            var sheets = Sheet.AllOf(file.Path, file.Bytes, options.Spelling, draft.Warnings.Add).GroupBy(sheet => sheet.Name).ToList();
            foreach (var sheet in sheets)
            {
                Table? As(Columns kind) => Table.Find(sheet, kind, options.Spelling, []);

                var table = As(columns.Links) is { } found && found.Headings.ContainsKey("to") ? found : As(columns.Nodes);
                if (table is not null)
                {
                    (table.Headings.ContainsKey("to") ? links : nodes).Add(table);
                    Attributes.Explain(draft, sheet.Key, table.Headings, table.OtherHeadings);
                }
                else if (sheets.Count > 1)
                {
                    draft.PassOver(sheet.Key);
                }
                else
                {
                    draft.Faults.Add(
                        sheet.Key,
                        "No column is known as a node's id, or as a link's from and to. Name them, as in --column id=Asset or --column from=A --column to=B."
                    );
                }
            }
        }

        draft.Faults.ThrowIfAny();
        Attributes.CheckChosen(options, [.. nodes.Concat(links).SelectMany(table => table.Headings.Values.Concat(table.OtherHeadings))]);
        return links.Count > 0
            ? (nodes, links)
            : throw new InvalidInputException(
                files[0].Path,
                "No table holds links. Add that file, or name its columns with --column from=HEADING --column to=HEADING."
            );
    }

    /// <summary>An accent may be stored with its letter or after it. U+FFFE is the one character that cannot be normalized.</summary>
    private static string Composed(string id) => id.Replace('\uFFFE', '?').Normalize();

    private static Spot? SpotIn(Row row, Draft draft)
    {
        foreach (
            var (across, up, unit) in new (string, string, CoordinateUnit?)[]
            {
                ("lon", "lat", CoordinateUnit.Degrees),
                ("x_km", "y_km", CoordinateUnit.Km),
                ("x", "y", null),
            }
        )
        {
            if (row.Number(across, -1e9) is { } x && row.Number(up, -1e9) is { } y)
            {
                draft.Unit ??= unit;
                return new Spot(x, y);
            }
        }

        return null;
    }
}
