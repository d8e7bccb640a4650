using System.Globalization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>An imported network on one page, so that it can be checked before it is trusted.</summary>
internal static class ImportPage
{
    private const int MaxRows = 50;

    /// <param name="notes">Lists of sentences, each with its heading.</param>
    public static string Write(
        string title,
        Network network,
        IReadOnlyList<string> summary,
        params IEnumerable<(string Heading, IReadOnlyList<string> Lines)> notes
    )
    {
        var islands = NetworkIslands.Of(network);
        return Html.Page(
            title,
            [
                .. summary.Select(Html.Paragraph),
                Html.Drawing("The network", NetworkDrawing.Of(network, islands)),
                Html.Paragraph(NetworkDrawing.Legend),
                .. Section("Islands", [], IslandTable(network, islands)),
                .. Section("Loops", LoopLines(network, islands)),
                .. Section("Unreachable customers", [], UnreachableTable(network)),
                .. Section("Load flow", FlowLines(network)),
                .. notes.SelectMany(note => Section(note.Heading, note.Lines)),
            ]
        );
    }

    private static List<string> Section(string heading, IReadOnlyList<string> lines, ReportTable? table = null)
    {
        List<string> content =
            table?.Rows.Count > 0
                ? [Html.Table(table.CutTo(MaxRows, "the others are smaller"))]
                : [.. lines.DefaultIfEmpty("None.").Select(Html.Paragraph)];
        return [Html.Heading(heading), .. content];
    }

    private static ReportTable IslandTable(Network network, List<Island> islands)
    {
        var rows =
            from island in islands
            let parts = island.Members.ConvertAll(member => network.Components[member.Index])
            let customers = parts.Sum(part => part.Customers)
            orderby customers descending, parts.Count descending
            select (string[])
                [
                    parts[0].Id.Value,
                    Words.Number(parts.Count(part => part.IsSource)),
                    Words.Number(parts.Count),
                    Words.Number(customers),
                    Words.Number(island.LoopsAt.Count),
                ];
        return new ReportTable(
            $"{Words.Count(islands.Count, "island")}, with every switch in its normal state.",
            ["Island of", "Sources", "Components", "Customers", "Loops"],
            [.. rows]
        );
    }

    private static List<string> LoopLines(Network network, List<Island> islands)
    {
        var ids = islands.SelectMany(island => island.LoopsAt, (_, at) => network.Components[at].Id.Value).ToList();
        return ids.Count == 0
            ? []
            : [$"{Words.Count(ids.Count, "loop")}, through {Words.Few(ids)}. In a radial feeder, a tie may be closed."];
    }

    private static ReportTable UnreachableTable(Network network)
    {
        var rows =
            from part in network.Components.Index()
            where part.Item.Customers > network.CustomersAt(part.Index)
            orderby part.Item.Customers descending
            select (string[])[part.Item.Id.Value, Words.Number(part.Item.Customers)];
        return new ReportTable("No path joins these to a source.", ["Component", "Customers"], [.. rows]);
    }

    private static List<string> FlowLines(Network network)
    {
        var opened = new RecoveryOpened(new Case(new Settings(), network, [], []));
        var entry = new Entry(new RecoveryId("import"), 1, default, DateTimeOffset.UnixEpoch, null, opened);
        var flow = FlowView.Of(Evolution.Follow(null, entry));
        var outcome = flow.Converged
            ? string.Create(
                CultureInfo.InvariantCulture,
                $"It converges, with {flow.LoadKw:N0} kW of load. "
                    + $"The lowest voltage is {flow.MinVoltagePu:0.000} per unit."
            )
            : "It is not solved.";
        return [outcome, .. flow.Unsolved.Take(MaxRows)];
    }
}
