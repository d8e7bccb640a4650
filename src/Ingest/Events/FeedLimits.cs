using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What another system may not do, however it is connected.</summary>
internal static class FeedLimits
{
    private const JobField Dangers = JobField.WireDown | JobField.Hazard;

    /// <summary>
    /// A system that says "no wire down" in every row does not know of one that a crew has found since. So only people
    /// end a danger.
    /// </summary>
    public static RecoveryEvent WithoutAllClear(RecoveryEvent happened) =>
        happened switch
        {
            OutageReported e => e with { Cleared = e.Cleared & ~Dangers },
            DamageReported e => e with { Cleared = e.Cleared & ~Dangers },
            JobAmended e => e with { Fields = e.Fields with { Cleared = e.Fields.Cleared & ~Dangers } },
            _ => happened,
        };
}
