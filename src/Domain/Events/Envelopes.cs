using System.Globalization;

namespace Recovery.Domain;

/// <summary>What makes an event the same event: its source and id.</summary>
public readonly record struct EventKey(string Source, string Id)
{
    /// <summary>The source of an event that names none.</summary>
    public const string Field = "field";

    /// <summary>The source of Recovery's own plans, assignments and clock ticks.</summary>
    public const string Planner = "recovery/planner";

    /// <summary>A key that is the same however often the event at that position of the journal is sent.</summary>
    public static EventKey OfPlanner(RecoveryId recovery, string what, long position) =>
        new(Planner, string.Create(CultureInfo.InvariantCulture, $"{recovery}/{what}/{position}"));
}

/// <summary>An event as it arrives: well formed, but not yet judged against its recovery.</summary>
/// <param name="Time">Null for the time of receipt.</param>
public sealed record Report(RecoveryId Recovery, EventKey Key, WrittenTime? Time, RecoveryEvent Event)
{
    /// <summary>Who sent it, by a token that was checked. An event cannot say this of itself.</summary>
    public string? By { get; init; }

    /// <summary>Did it come with a crew's token? Such a sender may name only so many unknown jobs.</summary>
    internal bool IsFromCrew { get; init; }

    /// <summary>What its reader passed over or cut short; null if nothing.</summary>
    internal string? Warning { get; init; }

    /// <summary>Null for a report that applies whatever has happened since its sender looked.</summary>
    internal Condition? Condition { get; init; }

    /// <summary>Is it part of one request with the report before it, so that a failed condition stops both?</summary>
    internal bool FollowsPrevious { get; init; }

    /// <summary>Opens a recovery. Opening it again with the same case is a duplicate.</summary>
    public static Report Opening(RecoveryId recovery, Case opening) =>
        new(recovery, new EventKey(EventKey.Field, $"{recovery}/opened"), null, new RecoveryOpened(opening));
}

/// <summary>An event as the journal holds it.</summary>
/// <param name="Sequence">Its position in the recovery's journal, from 1.</param>
/// <param name="Time">When it happened.</param>
/// <param name="Recorded">When it arrived by the wall clock. Null on event time, unless it came without a time.</param>
public sealed record Entry(
    RecoveryId Recovery,
    long Sequence,
    EventKey Key,
    DateTimeOffset Time,
    DateTimeOffset? Recorded,
    RecoveryEvent Event
)
{
    /// <inheritdoc cref="Report.By"/>
    public string? By { get; init; }

    internal EntryFormat Format { get; init; } = EntryFormat.Three;

    /// <summary>The event that says today what this entry said when it was stored.</summary>
    internal RecoveryEvent EventAsMeant => Format.MergesFields ? Event : FirstFormat.Meaning(Event);

    /// <summary>One entry for many that were all decided in the same state.</summary>
    internal static Entry InPlaceOf(List<Entry> entries, RecoveryEvent batch, DateTimeOffset latest, Clock clock)
    {
        var isDated = clock == Clock.Event && entries.Exists(entry => entry.Recorded is null);
        return entries[0] with
        {
            Time = latest,
            Recorded = isDated ? null : entries[0].Recorded!.Value.AddTicks(entries.Count),
            Event = batch,
        };
    }
}
