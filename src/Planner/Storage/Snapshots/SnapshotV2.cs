using System.Diagnostics.CodeAnalysis;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// A snapshot of format 2: that of format 1, and the pins, starts and refusals that decide who holds which job.
/// </summary>
internal sealed record SnapshotV2 : SnapshotV1
{
    public SnapshotV2() { }

    /// <summary>The migration. Entries of format 1 leave no claims, so there are none.</summary>
    [SetsRequiredMembers]
    public SnapshotV2(SnapshotV1 earlier)
        : base(earlier)
    {
        CrewClaims = [];
        JobClaims = [];
        LastBlocks = [];
        UnmatchedByHolder = [];
    }

    public required Dictionary<CrewId, StoredCrewClaims> CrewClaims { get; init; }

    public required Dictionary<ComponentId, Dictionary<CrewId, StoredJobClaims>> JobClaims { get; init; }

    /// <summary>Each job's latest block, even if it has been lifted.</summary>
    public required Dictionary<ComponentId, StoredStamp> LastBlocks { get; init; }

    /// <summary>The unknown jobs that each token's holder has reported on.</summary>
    public required Dictionary<string, List<ComponentId>> UnmatchedByHolder { get; init; }
}
