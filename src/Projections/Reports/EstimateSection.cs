using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>How a replay's estimates held.</summary>
internal static class EstimateSection
{
    public static ReportSection Of(EstimatesHeld held)
    {
        var bands = TableOf(
            "Power should come within the 10th-to-90th band four times in five.",
            "Estimates",
            ("Each load's first", held.First),
            ("All", held.All)
        );
        string?[] lines =
        [
            bands.Rows.Count == 0 ? "The log has no restoration estimate whose outcome is known." : null,
            held.TellCustomers is { } told
                ? $"The time to tell customers changed {told.ChangesPerLoad:N1} times for each load. Power came after "
                    + $"the first such time for {100 * told.FirstMissed:N1}% of loads, "
                    + $"and after the last for {100 * told.LastMissed:N1}%."
                : null,
            held.ForecastCustomerHours is { } forecast
                ? $"The first plan forecast {forecast:N0} customer-hours for the damage known then."
                : null,
            held.FromField is { } field
                ? $"Against the crews' {Words.Count(field.Count, "estimate")}, "
                    + $"repairs ended {Math.Abs(field.MeanLateHours):N1} hours "
                    + $"{(field.MeanLateHours < 0 ? "early" : "late")} on average."
                : null,
        ];
        return new("Estimates", [.. lines.OfType<string>()], bands.Rows.Count == 0 ? [] : [bands], []);
    }

    public static ReportSection Of(BacktestScore backtest) =>
        new(
            "Backtest",
            [],
            [
                TableOf(
                    "Each timed repair, predicted at its start from what was known before it.",
                    "Predicted",
                    ("With learning", backtest.Learned),
                    ("By the table", backtest.Table)
                ),
            ],
            []
        );

    private static ReportTable TableOf(string caption, string subject, params (string Name, BandScore? Score)[] rows) =>
        new(
            caption,
            [subject, "Count", "Within", "Earlier", "Later", "Median error, hours"],
            [.. rows.Where(row => row.Score is not null).Select(row => RowOf(row.Name, row.Score!))]
        );

    private static string[] RowOf(string name, BandScore score) =>
        [
            name,
            $"{score.Count:N0}",
            $"{100 * score.Within:N1}%",
            $"{100 * score.Early:N1}%",
            $"{100 * score.Late:N1}%",
            $"{score.MedianErrorHours:N1}",
        ];
}
