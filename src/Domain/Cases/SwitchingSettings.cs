using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>The <c>switching</c> member of case.json.</summary>
/// <param name="ManualMinutes">At the switch, after the drive.</param>
/// <param name="ColdLoadFactor">
/// Multiplies load that has long been dark, when it gets power and for a while after.
/// </param>
/// <param name="MaxClosingRisk">The chance of hidden damage above which a closing waits for a patrol.</param>
internal sealed record SwitchingSettings(
    double RemoteMinutes = 2,
    double ManualMinutes = 20,
    double MinVoltagePu = 0.9,
    double ColdLoadFactor = 1,
    double MaxClosingRisk = 0.1
)
{
    private const double MinutesInDay = 1440;

    private static readonly string[] Keys =
    [
        "remote_minutes",
        "manual_minutes",
        "min_voltage_pu",
        "cold_load_factor",
        "max_closing_risk",
    ];

    public static SwitchingSettings Default { get; } = new();

    public bool CountsColdLoad => ColdLoadFactor > 1;

    public static SwitchingSettings Read(JsonRow row)
    {
        row.RefuseOtherThan(Keys, "is not a setting of switching");
        return new SwitchingSettings(
            row.Number("remote_minutes", 0, MinutesInDay) ?? Default.RemoteMinutes,
            row.Number("manual_minutes", 0, MinutesInDay) ?? Default.ManualMinutes,
            row.Number("min_voltage_pu", 0, 1.1) ?? Default.MinVoltagePu,
            row.Number("cold_load_factor", 1, 10) ?? Default.ColdLoadFactor,
            row.Number("max_closing_risk", 0, 1) ?? Default.MaxClosingRisk
        );
    }

    public double HoursFor(SwitchKind? kind) => (kind == SwitchKind.Remote ? RemoteMinutes : ManualMinutes) / 60;

    /// <summary>
    /// Later keys are left out at their defaults, so that openings stored without them keep their fingerprints.
    /// </summary>
    public JsonObject ToJson() =>
        new JsonObject
        {
            ["remote_minutes"] = RemoteMinutes,
            ["manual_minutes"] = ManualMinutes,
            ["min_voltage_pu"] = MinVoltagePu,
        }
            .With("cold_load_factor", CountsColdLoad ? ColdLoadFactor : null)
            .With("max_closing_risk", MaxClosingRisk == Default.MaxClosingRisk ? null : MaxClosingRisk);
}
