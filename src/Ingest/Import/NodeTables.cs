using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// A network as a table of nodes and a table of the links between them, in files or in the sheets of a workbook.
/// </summary>
internal static class NodeTables
{
    public static void Read(List<InputFile> files, NetworkBuilder builder, ImportOptions options)
    {
        var tables = TableSet.Of(files, builder, options);
        var (nodeTables, linkTables, attached, placeTables) = tables;
        var places = new Dictionary<string, FilePoint?>();
        foreach (var row in placeTables.SelectMany(table => table.Rows(builder.Faults)))
        {
            places[Composed(row.Id("id"))] = PointIn(row, builder);
        }

        var nodes = new Dictionary<string, (ImportedComponent Part, Row Row)>();
        foreach (var row in nodeTables.SelectMany(table => table.Rows(builder.Faults)))
        {
            var node = builder.Add(ComponentRows.PartOf(row, Composed(row.Id("id")), isNode: true, "nodes"));
            node.Point = PointIn(row, builder) ?? places.GetValueOrDefault(row.Text("place_id") ?? node.Id);
            if (node.Id.Length > 0 && !nodes.TryAdd(node.Id, (node, row)))
            {
                row.Bad<string>("id", $"already stands at {nodes[node.Id].Row.Where}. Keep one of the two rows.");
            }
        }

        ImportedComponent? End(Row row, string column)
        {
            if (Composed(row.Id(column)) is not { Length: > 0 } id)
            {
                return null;
            }

            // A program that kept the ids as numbers writes 7 as 7.0.
            if (nodes.TryGetValue(id, out var node) || (id is [.., '.', '0'] && nodes.TryGetValue(id[..^2], out node)))
            {
                return node.Part;
            }

            if (nodeTables.Count == 0)
            {
                var implied = builder.Add(new ImportedComponent(id, "nodes", Kinds.Bus) { IsNode = true });
                implied.Point = places.GetValueOrDefault(id);
                nodes[id] = (implied, row);
                return implied;
            }

            return row.Bad<ImportedComponent>(
                column,
                "is not a node. Add it to the nodes, or correct the id. If the nodes' ids are in another column, "
                    + $"set {builder.Wording.Columns("id=HEADING")}."
            );
        }

        var links = new List<ImportedComponent>();
        foreach (var row in linkTables.SelectMany(table => table.Rows(builder.Faults)))
        {
            links.Add(
                builder.Add(
                    ComponentRows.PartOf(
                        row,
                        row.OptionalId("id") ?? $"{row.Text("from")} to {row.Text("to")}",
                        isNode: false,
                        "links"
                    )
                )
            );
            links[^1].Links.AddRange(new[] { End(row, "from"), End(row, "to") }.OfType<ImportedComponent>());
        }

        VoltageKinds.Resolve(builder);
        tables.Types.DescribeLinks(links, builder);
        builder.NameApart(links, nodes.ContainsKey);
        var others = new List<(ImportedComponent Part, Row Row)>();
        var atNodes = from each in attached from row in each.Table.Rows(builder.Faults) select (each.Name, row);
        foreach (var (group, row) in atNodes)
        {
            var id = Composed(row.OptionalId("id") ?? $"{group} at {row.Text("at")}");
            var part = builder.Add(ComponentRows.PartOf(row, id, isNode: true, "at nodes", group));
            part.Id = nodes.ContainsKey(part.Id) ? $"{part.Id} ({part.Kind})" : part.Id;
            part.Links.AddRange(End(row, "at") is { } bus ? [bus] : []);
            part.Point = PointIn(row, builder) ?? part.Links.FirstOrDefault()?.Point;
            others.Add((part, row));
            if (part.Kw is null && (TypeWords.IsOfOtherDemand(group) || ComponentRows.IsSetExchange(row, group)))
            {
                builder.MarkUnread($"the power in {Words.Quote(group)}", part);
            }
        }

        Device.GiveByType(builder, options);
        ComponentRows.FindSources(builder, [.. nodes.Values, .. others], options);
        tables.Types.DescribeSources(builder);
    }

    /// <summary>
    /// An accent may be stored with its letter or after it. U+FFFE is the one character that cannot be normalized.
    /// </summary>
    private static string Composed(string id) => id.Replace('\uFFFE', '?').Normalize();

    private static FilePoint? PointIn(Row row, NetworkBuilder builder)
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
                builder.Unit ??= unit;
                return new FilePoint(x, y);
            }
        }

        return null;
    }
}
