namespace Recovery.Projections;

/// <summary>A line of a chart.</summary>
/// <param name="IsStepped">Each value holds until the next, as a count does.</param>
public sealed record ReportLine(string Name, double[] Across, double[] Up, bool IsStepped = false);

public sealed record ReportFigure(
    string Heading,
    string Explanation,
    string Across,
    string Up,
    IReadOnlyList<ReportLine> Lines
);

/// <summary>A part of a report. Each of its members may be empty.</summary>
public sealed record ReportSection(
    string Heading,
    IReadOnlyList<string> Paragraphs,
    IReadOnlyList<ReportTable> Tables,
    IReadOnlyList<ReportFigure> Figures
)
{
    /// <summary>Each table with a file name from the heading, such as <c>the-outage-2.csv</c>.</summary>
    internal IEnumerable<(string FileName, ReportTable Table)> NamedTables
    {
        get
        {
            var words = Heading.ToLowerInvariant().Split(' ').TakeWhile(word => word.All(char.IsAsciiLetter));
            var stem = string.Join('-', words);
            return Tables.Select((table, index) => (index == 0 ? $"{stem}.csv" : $"{stem}-{index + 1}.csv", table));
        }
    }
}

/// <summary>One past recovery on one page.</summary>
public static class AfterActionPage
{
    /// <summary>More points than a chart has pixels only make the page heavy.</summary>
    private const int MaxPoints = 1500;

    /// <summary>A browser lays out a longer table slowly, and nobody reads it.</summary>
    private const int MaxRows = 1000;

    public static string Write(string title, IEnumerable<ReportSection> sections) => Write(title, sections, null);

    /// <param name="csvOf">Gives each table a link that saves all of it; null for none.</param>
    internal static string Write(string title, IEnumerable<ReportSection> sections, Func<ReportTable, byte[]>? csvOf)
    {
        IEnumerable<string> TableWithLink((string FileName, ReportTable Table) named) =>
            csvOf is null
                ? [Html.Table(named.Table)]
                :
                [
                    Html.Table(named.Table.CutTo(MaxRows, "the CSV has all")),
                    Html.Download("Save as CSV", named.FileName, csvOf(named.Table)),
                ];

        return Html.Page(
            $"After action: {title}",
            sections.SelectMany(section =>
                (string[])
                    [
                        Html.Heading(section.Heading),
                        .. section.Paragraphs.Select(Html.Paragraph),
                        .. section.NamedTables.SelectMany(TableWithLink),
                        .. section.Figures.Select(Draw),
                    ]
            )
        );
    }

    private static string Draw(ReportFigure figure)
    {
        using var chart = new Chart(figure.Across, figure.Up);
        foreach (var line in figure.Lines.Where(line => line.Up.Length > 0))
        {
            // Of each chunk the highest point stays, so that no peak is lost.
            var kept = Enumerable
                .Range(0, line.Up.Length)
                .Chunk(1 + (line.Up.Length / MaxPoints))
                .Select(chunk => chunk.MaxBy(index => line.Up[index]))
                .Append(line.Up.Length - 1)
                .ToList();
            chart.AddLine(
                line.Name,
                [.. kept.Select(index => line.Across[index])],
                [.. kept.Select(index => line.Up[index])],
                isStepped: line.IsStepped
            );
        }

        return Html.Figure(figure.Heading, figure.Explanation, chart, level: 3);
    }
}
