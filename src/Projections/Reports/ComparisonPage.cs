using System.Globalization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>One policy's recoveries, in the order of the scenarios.</summary>
public sealed record ReportSeries(string Name, IReadOnlyList<Measures> Recoveries, bool IsBound);

/// <param name="Customers">The customer base of each scenario.</param>
public sealed record ComparisonReport(
    string Title,
    string Setting,
    double Threshold,
    IReadOnlyList<ReportTable> Tables,
    IReadOnlyList<double> Customers,
    IReadOnlyList<ReportSeries> Series
);

/// <summary>Policies side by side: the tables, and the paper's two kinds of figure.</summary>
public static class ComparisonPage
{
    private const int CurvePoints = 300;

    public static string Write(ComparisonReport report)
    {
        var share = (report.Threshold * 100).ToString("0.#", CultureInfo.InvariantCulture) + "%";
        using var averages = MovingAverages(report, share);
        using var curves = RecoveryCurves(report);
        return Html.Page(
            $"Policies compared: {report.Title}",
            [
                Html.Paragraph(report.Setting),
                .. report.Tables.Select(Html.Table),
                Html.Figure(
                    $"Days until {share} of customers have power",
                    "The cumulative moving average, as scenarios are added. "
                        + "A line ends at a scenario that never reaches the share.",
                    averages
                ),
                Html.Figure(
                    "Mean recovery curves",
                    "The share of customers with power, averaged over the scenarios, until nine in ten have ended.",
                    curves
                ),
            ]
        );
    }

    private static Chart MovingAverages(ComparisonReport report, string share)
    {
        var chart = new Chart("Scenarios", $"Mean days to {share}");
        foreach (var series in report.Series)
        {
            var sum = 0.0;
            var means = new List<double>();
            foreach (var measures in series.Recoveries.TakeWhile(measures => measures.HoursToThreshold is not null))
            {
                sum += measures.HoursToThreshold!.Value / 24;
                means.Add(sum / (means.Count + 1));
            }

            chart.AddLine(series.Name, [.. means.Select((_, index) => index + 1.0)], [.. means], series.IsBound);
        }

        return chart;
    }

    private static Chart RecoveryCurves(ComparisonReport report)
    {
        // One scenario with a wrecked substation would squeeze all the others against the axis.
        var lastHour = report.Series.Max(series =>
            series
                .Recoveries.Select(measures => measures.Curve[^1].Hours)
                .Order()
                .ElementAt(series.Recoveries.Count * 9 / 10)
        );
        var hours = Enumerable
            .Range(0, CurvePoints + 1)
            .Select(point => Math.Max(1, lastHour) * 1.02 * point / CurvePoints)
            .ToList();
        var chart = new Chart("Days since the start", "Customers with power, %");
        foreach (var series in report.Series)
        {
            double PercentAt(double hour) =>
                series
                    .Recoveries.Zip(report.Customers, (measures, all) =>
                        all == 0 ? 100 : 100 * (1 - (measures.CustomersOutAt(hour) / all))
                    )
                    .Average();
            chart.AddLine(
                series.Name,
                [.. hours.Select(hour => hour / 24)],
                [.. hours.Select(PercentAt)],
                series.IsBound
            );
        }

        return chart;
    }
}
