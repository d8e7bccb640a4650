using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>An event about a job, as its job remembers it.</summary>
[JsonConverter(typeof(JobEventJson))]
internal sealed record JobEvent(Stamp Stamp, RecoveryEvent Event) : IComparable<JobEvent>
{
    /// <summary>Is it a report whose assessment outdates no estimate, as in the first format?</summary>
    public bool KeepsEstimate { get; init; }

    /// <summary>
    /// Before the third format, a report on a duplicate overwrote its original, and a completion kept a reopening from
    /// reaching the cancellation before it.
    /// </summary>
    public bool IsOfThirdFormat { get; init; }

    /// <summary>The id that the event names. A merger may pass the event on to another.</summary>
    public ComponentId Job => Event.Job!.Value;

    /// <summary>Within one instant a job is reported, changed, ended and reopened, in that order.</summary>
    private int Rank =>
        Event switch
        {
            DamageReported or OutageReported => 0,
            JobMerged => 2,
            RepairCompleted or JobCancelled => 3,
            JobReopened => 4,
            _ => 1,
        };

    public static JobEvent Of(Entry entry) =>
        new(Stamp.Of(entry), entry.EventAsMeant)
        {
            KeepsEstimate = entry is { Format.MergesFields: false, Event: DamageReported or OutageReported },
            IsOfThirdFormat = entry.Format.AddsLateWord,
        };

    public static JobEvent Of(Damage damage) => new(Stamp.Opening, new DamageReported(damage));

    public int CompareTo(JobEvent? other) =>
        Stamp.Time == other!.Stamp.Time && Rank != other.Rank
            ? Rank.CompareTo(other.Rank)
            : Stamp.CompareTo(other.Stamp);
}
