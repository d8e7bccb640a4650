using System.Net;

namespace Recovery.Projections;

/// <summary>The parts of a report: one page, with no script and nothing to fetch. All text is escaped here.</summary>
internal static class Html
{
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private const string BodyStyle =
        "body { font: 16px/1.5 system-ui, sans-serif; color: #1d2630; background: #fff; max-width: 62rem; "
        + "margin: 2rem auto; padding: 0 1rem; }";

    private const string Style = """
        h1 { font-size: 1.6rem; margin-bottom: .25rem; }
        h2 { font-size: 1.15rem; margin: 2.25rem 0 .25rem; }
        p, caption { color: #4a5663; margin: .25rem 0; }
        .table { overflow-x: auto; margin: 1.5rem 0; }
        table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
        caption { text-align: left; padding-bottom: .4rem; }
        th, td { padding: .4rem .6rem; text-align: right; border-bottom: 1px solid #dde2e8; white-space: nowrap; }
        thead th { border-bottom: 2px solid #1d2630; white-space: normal; vertical-align: bottom; }
        tr > :first-child { text-align: left; }
        .text th, .text td { text-align: left; white-space: normal; }
        .words { text-align: left; white-space: normal; min-width: 8.5rem; overflow-wrap: anywhere; }
        .download { display: block; margin: -1.1rem 0 1.5rem; font-size: .85rem; }
        @media print { .download { display: none; } }
        h3 { font-size: 1rem; margin: 1.5rem 0 0; }
        p { overflow-wrap: anywhere; }
        img { width: 100%; height: auto; }
        """;

    public static string Page(string title, params IEnumerable<string> parts) =>
        $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <title>{Text(title)}</title>
            <style>
            {BodyStyle}
            {Style}
            </style>
            </head>
            <body>
            <h1>{Text(title)}</h1>
            {string.Join('\n', parts)}
            </body>
            </html>

            """;

    public static string Heading(string text, int level = 2) => $"<h{level}>{Text(text)}</h{level}>";

    public static string Paragraph(string text) => $"<p>{Text(text)}</p>";

    public static string Table(ReportTable table)
    {
        var headings = string.Concat(
            table.Headings.Select(
                (heading, column) => $"<th scope=\"col\"{ClassOf(table, column)}>{Text(heading)}</th>"
            )
        );
        return $"<div class=\"table{(table.IsText ? " text" : "")}\"><table><caption>{Text(table.Caption)}</caption>\n"
            + $"<thead><tr>{headings}</tr></thead>\n<tbody>\n"
            + $"{string.Concat(table.Rows.Select(cells => Row(table, cells)))}</tbody></table></div>";
    }

    public static string Figure(string heading, string explanation, Chart chart, int level = 2) =>
        $"{Heading(heading, level)}\n{Paragraph(explanation)}\n<img "
        + $"alt=\"{Text(heading)}\" src=\"{chart.ToDataUrl()}\">";

    public static string Drawing(string description, string svg) =>
        $"<img alt=\"{Text(description)}\" "
        + $"src=\"data:image/svg+xml;base64,{Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes(svg))}\">";

    public static string Download(string text, string fileName, byte[] csv) =>
        $"<a class=\"download\" download=\"{Text(fileName)}\" "
        + $"href=\"data:text/csv;base64,{Convert.ToBase64String(csv)}\">{Text(text)}</a>";

    private static string ClassOf(ReportTable table, int column) =>
        column > 0 && !table.IsText && table.IsTextAt(column) ? " class=\"words\"" : "";

    private static string Row(ReportTable table, string[] cells)
    {
        var values = string.Concat(
            cells.Select((cell, column) => $"<td{ClassOf(table, column)}>{Text(cell)}</td>").Skip(1)
        );
        return $"<tr><th scope=\"row\">{Text(cells[0])}</th>{values}</tr>\n";
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);
}
