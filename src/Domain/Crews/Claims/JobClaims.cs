using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>
/// One crew's latest pin, start and refusal of one job. A pin and a start are both claims on the job.
/// </summary>
internal sealed record JobClaims
{
    public static JobClaims None { get; } = new();

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Stamp? Pin { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Stamp? Start { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Stamp? Refusal { get; init; }

    /// <summary>When that refusal runs out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? RefusalEnd { get; init; }

    [JsonIgnore]
    public Stamp? LatestClaim => Stamp.Latest(Pin, Start);

    public JobClaims After(RecoveryEvent happened, Stamp stamp, TimeZoneInfo? zone) =>
        happened switch
        {
            AssignmentPinned => this with { Pin = Stamp.Latest(Pin, stamp) },
            RepairStarted => this with { Start = Stamp.Latest(Start, stamp) },
            AssignmentDeclined e when Stamp.IsLater(stamp, Refusal) => this with
            {
                Refusal = stamp,
                RefusalEnd = Refusals.EndOf(e, stamp.Time, zone),
            },
            _ => this,
        };
}
