using System.Globalization;
using Recovery.History;

namespace Recovery.Projections;

/// <summary>Each day's hours, cost and materials, as a claim for disaster aid asks for them.</summary>
internal sealed class DailySheets(ReplayView view)
{
    private static readonly CrewTask[] Tasks = Enum.GetValues<CrewTask>();

    private static readonly string[] Totals =
    [
        "Hours",
        .. Tasks.Select(task => $"{task} hours"),
        "Tasks of unknown hours",
        "Cost",
        "Known part of the cost",
        "Materials",
    ];

    /// <summary>None for a log that shows no crew, no hours and no materials.</summary>
    public ReportSection[] All()
    {
        var lines = view.Records is null ? SheetLine.AllOf(view.Audit, view.Clock) : [];
        if (lines.TrueForAll(line => line is { Crew: RecordText.Unknown, Hours: null, Materials: [] }))
        {
            return [];
        }

        return
        [
            Sheet("company", lines, ["Company"], line => (line.Company, null)),
            Sheet("crew", lines, ["Company", "Crew"], line => (line.Company, line.Crew)),
            Sheet("job", lines, ["Job", "Company"], line => (line.Job, line.Company)),
            .. lines.Exists(line => line.Materials.Count > 0) ? new[] { Materials(lines) } : [],
        ];
    }

    private static string TextOf(DateOnly day) => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>Of the values that are known; unknown if there are some, and none of them is.</summary>
    private static string SumOf(List<double?> values) =>
        values.Count > 0 && values.TrueForAll(value => value is null) ? RecordText.Unknown : $"{values.Sum():N2}";

    private static string[] TotalsOf(List<SheetLine> lines)
    {
        var work = lines.FindAll(line => line.Task is not null);
        var costs = work.ConvertAll(line => line.Cost);
        return
        [
            SumOf(work.ConvertAll(line => line.Hours)),
            .. Tasks.Select(task => SumOf([.. work.Where(line => line.Task == task).Select(line => line.Hours)])),
            $"{work.Count(line => line.Hours is null):N0}",
            costs.Contains(null) ? RecordText.Unknown : SumOf(costs),
            SumOf(costs),
            RecordText.Of(lines.SelectMany(line => line.Materials)),
        ];
    }

    private ReportSection Sheet(
        string subject,
        List<SheetLine> lines,
        string[] headings,
        Func<SheetLine, (string First, string? Second)> namesOf
    )
    {
        var rows = lines
            .GroupBy(line => (line.Day, Names: namesOf(line)))
            .OrderBy(group => group.Key.Day)
            .ThenBy(group => group.Key.Names.First, StringComparer.Ordinal)
            .ThenBy(group => group.Key.Names.Second, StringComparer.Ordinal)
            .Select(group =>
                (string[])
                    [
                        TextOf(group.Key.Day),
                        .. new[] { group.Key.Names.First, group.Key.Names.Second }.OfType<string>(),
                        .. TotalsOf([.. group]),
                    ]
            );
        var caption = $"Days are those of {view.Clock.Zone}. The cost is that of the hours, without materials.";
        var table = new ReportTable(caption, ["Day", .. headings, .. Totals], [.. rows])
        {
            BeginsWithDay = true,
            TextColumns = 1 + headings.Length,
            LastTextColumns = 1,
        };
        return new($"Daily sheet by {subject}", [], [table], []);
    }

    private ReportSection Materials(List<SheetLine> lines)
    {
        var rows =
            from line in lines
            from used in line.Materials
            orderby line.Day
            select (string[])
                [TextOf(line.Day), line.Company, line.Crew, line.Job, used.Item, $"{used.Quantity:#,0.######}"];
        var caption = $"On the day that each job ended, in {view.Clock.Zone}.";
        var table = new ReportTable(caption, ["Day", "Company", "Crew", "Job", "Item", "Quantity"], [.. rows])
        {
            BeginsWithDay = true,
            TextColumns = 5,
        };
        return new("Materials", [], [table], []);
    }
}
