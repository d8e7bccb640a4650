using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// What snapshots of every format have. They are in users' databases, so no member of this or of its parts may change.
/// </summary>
internal abstract record SnapshotBase
{
    public required RecoveryId Id { get; init; }

    /// <summary>As in <c>recovery.opened</c>.</summary>
    public required Case Case { get; init; }

    public required long Position { get; init; }

    public required long Epoch { get; init; }

    /// <summary>The latest epoch that brought anything unexpected.</summary>
    public required long NewsEpoch { get; init; }

    public required DateTimeOffset Now { get; init; }

    public required DateTimeOffset Start { get; init; }

    public required bool IsClockSet { get; init; }

    public required bool IsClosed { get; init; }

    public required double CustomerHoursSoFar { get; init; }

    public required Dictionary<CrewId, StoredCrew> Crews { get; init; }

    /// <summary>Work on open jobs by crews that have since left them.</summary>
    public required Dictionary<ComponentId, List<StoredWorkPeriod>> Spells { get; init; }

    /// <summary>True for open.</summary>
    public required Dictionary<ComponentId, StoredFact<bool>> Switches { get; init; }

    /// <summary>By source, and then by id.</summary>
    public required Dictionary<string, Dictionary<string, StoredReceipt>> Receipts { get; init; }

    /// <summary>As in <c>plan.issued</c>.</summary>
    public required Plan? Plan { get; init; }

    /// <summary>As in <c>estimates.issued</c>.</summary>
    public required Estimates? Estimates { get; init; }
}
