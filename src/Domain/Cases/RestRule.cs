using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>
/// For crews with no shift: <paramref name="AfterHours"/> after it was sent to work, a crew rests for
/// <paramref name="Hours"/>. So long with no orders is a rest too.
/// </summary>
internal sealed record RestRule(double AfterHours, double Hours)
{
    public const string Key = "rest";

    private static readonly string[] Keys = ["after_hours", "hours"];

    /// <summary>The usual limit in storm work. An alert goes by it where the case has no rule.</summary>
    public static RestRule Usual { get; } = new(16, 8);

    public double CycleHours => AfterHours + Hours;

    public static RestRule Read(JsonRow row)
    {
        row.RefuseOtherThan(Keys, $"is not a setting of {Key}");
        const double Week = 168;
        var after = row.Number("after_hours", 2, Week) ?? Usual.AfterHours;
        return new(after, row.Number("hours", 0.25, Week) ?? Usual.Hours);
    }

    public JsonObject ToJson() => new JsonObject().With("after_hours", AfterHours).With("hours", Hours);
}
