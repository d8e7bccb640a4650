using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>The <c>hidden_damage</c> member of case.json.</summary>
/// <param name="PerKm">The expected faults on a km of line, before anything is reported.</param>
/// <param name="ReportShare">Of the customers who have no power, those who report it.</param>
/// <param name="ReportMinutes">The mean of their delay, which is exponential.</param>
/// <param name="FalseReportChance">That a customer reports while the network supplies them.</param>
internal sealed record HiddenDamageSettings(
    double PerKm = 0.05,
    double ReportShare = 0.3,
    double ReportMinutes = 30,
    double FalseReportChance = 0.001,
    double PatrolKmh = 5
)
{
    public const string Key = "hidden_damage";

    private const double MinutesInDay = 1440;

    private static readonly string[] Keys =
    [
        "per_km",
        "report_share",
        "report_minutes",
        "false_report_chance",
        "patrol_kmh",
    ];

    public static HiddenDamageSettings Default { get; } = new();

    public TimeSpan ReportDelay => TimeSpan.FromMinutes(ReportMinutes);

    public static HiddenDamageSettings Read(JsonRow row)
    {
        row.RefuseOtherThan(Keys, $"is not a setting of {Key}");
        var read = new HiddenDamageSettings(
            row.Number("per_km", 0, 100) ?? Default.PerKm,
            row.Number("report_share", 0, 1) ?? Default.ReportShare,
            row.Number("report_minutes", 0, MinutesInDay) ?? Default.ReportMinutes,
            row.Number("false_report_chance", 0, 1) ?? Default.FalseReportChance,
            row.Number("patrol_kmh", 0.1, 1000) ?? Default.PatrolKmh
        );
        if (read.ReportShare <= read.FalseReportChance)
        {
            row.Fault("report_share must be above false_report_chance, or a report would be no sign of an outage.");
        }

        return read;
    }

    /// <summary>Of the reports that will come, the share that has come so long after power was lost.</summary>
    public double ShareArrivedAfter(TimeSpan time) =>
        ReportMinutes == 0 ? 1 : 1 - Math.Exp(-Math.Max(0, time.TotalMinutes) / ReportMinutes);

    public JsonObject ToJson() =>
        new()
        {
            ["per_km"] = PerKm,
            ["report_share"] = ReportShare,
            ["report_minutes"] = ReportMinutes,
            ["false_report_chance"] = FalseReportChance,
            ["patrol_kmh"] = PatrolKmh,
        };
}
