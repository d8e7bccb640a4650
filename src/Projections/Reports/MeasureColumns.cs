using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A recovery's measures as the columns of a table.</summary>
internal static class MeasureColumns
{
    public static string[] Headings(Settings settings) =>
        ["Customer-hours>", $"Hours to {settings.Threshold * 100:0.#}%>", "Hours to 100%>", "Benefit>"];

    public static string[] Of(Measures measures) =>
        [
            $"{measures.CustomerHours:N0}",
            Hours(measures.HoursToThreshold),
            Hours(measures.HoursToFull),
            $"{measures.Benefit:N0}",
        ];

    public static string Hours(double? hours) => hours is null ? "never" : $"{hours:N1}";
}
